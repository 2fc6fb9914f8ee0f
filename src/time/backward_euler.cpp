#include <algorithm>
#include <cmath>
#include <vector>

#include "time/stepper.hpp"

namespace seepline::time {
namespace {

/// Less than this share of a step is left to rounding, and not taken as a step of its own.
constexpr double last_sliver = 1e-9;

class BackwardEuler final : public Stepper {
 public:
  BackwardEuler(Ode& ode, double step)
      : ode_(ode), step_(step), residual_(ode.size()), weights_(ode.size()) {}

  void start(std::span<const double> state, double from, double until) override {
    state_.assign(state.begin(), state.end());
    until_ = until;
    time_ = from;
    steps_ = std::floor(from / step_ + last_sliver);
  }
  double step() override {
    before_ = state_;
    started_ = time_;
    time_ = ++steps_ * step_;
    const bool is_last = time_ > until_ - last_sliver * step_;
    if (is_last) time_ = until_;
    const double length = is_last || started_ != (steps_ - 1) * step_ ? time_ - started_ : step_;
    // A front in a steep isotherm advances by one node in each round.
    const std::size_t most_rounds = 100 + state_.size();
    for (std::size_t round = 0; round < most_rounds; ++round) {
      if (!ode_.find_variables(time_, state_) || !ode_.rates(ode_.variables(), residual_)) break;
      for (std::size_t i = 0; i < state_.size(); ++i)
        residual_[i] = state_[i] - before_[i] - length * residual_[i];
      const Ode::Switching switching = ode_.limit_step(residual_, ode_.solve_newton(length, residual_));
      ode_.error_weights(state_, weights_);
      const double damping = round > 8 && round % 2 == 1 ? 0.5 : 1;  // breaks the cycles of a limiter
      bool has_converged = damping == 1 && switching != Ode::Switching::held;
      for (std::size_t i = 0; i < state_.size(); ++i) {
        state_[i] -= damping * residual_[i];
        has_converged &= std::abs(residual_[i]) * weights_[i] < 1;
      }
      // A second round clears the rounding errors of so long a step, which would show in the mass balance.
      if (has_converged || (ode_.is_linear() && round > 0)) return time_;
    }
    throw StepFailure("the iteration does not converge with so long a time_step");
  }
  std::span<const double> state() const override { return state_; }
  void interpolate(double time, std::span<double> state) override {
    const double share = (time - started_) / (time_ - started_);
    for (std::size_t i = 0; i < state.size(); ++i) state[i] = before_[i] + share * (state_[i] - before_[i]);
  }
  int order() const override { return 0; }

 private:
  Ode& ode_;
  double step_;
  double until_ = 0;
  double steps_ = 0;
  double started_ = 0;
  double time_ = 0;
  std::vector<double> state_;
  std::vector<double> before_;
  std::vector<double> residual_;
  std::vector<double> weights_;
};

}  // namespace

std::unique_ptr<Stepper> make_backward_euler(Ode& ode, double step) {
  return std::make_unique<BackwardEuler>(ode, step);
}

}  // namespace seepline::time
