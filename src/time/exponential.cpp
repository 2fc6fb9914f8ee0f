/// With du/dt = A u + b, a step h multiplies by exp(hA). That is expanded in the powers of
/// T = I − (I − γhA)⁻¹, with Laguerre's polynomials as coefficients:
///
///   exp(θhA) = I + Σ (Lₙ − Lₙ₋₁)(θ/γ) Tⁿ
///
/// Each term costs one solve with the same factors and adds one order. Nothing is carried from step to step.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "support/kernels.hpp"
#include "time/stepper.hpp"

namespace seepline::time {
namespace {

constexpr std::size_t terms = 8;
/// 1/γ is this root of L₈, which makes the step L-stable.
constexpr double root = 4.2667001702876588;

constexpr double safety = 0.9;
constexpr double least_factor = 0.1;
constexpr double most_factor = 6;
constexpr int most_tries = 40;

/// Callers find peaks and crossings on a polynomial through the steps, so each is handed out in k parts. A
/// parabola then errs by about 5 / k³ of the third term, and a quintic by 140 / k⁶ of the sixth. Such errors
/// do not add up, so they may be ten times a step's.
constexpr double parabola_share = 0.5;
constexpr double quintic_share = 14;
constexpr double most_parts = 12;
constexpr int order_of_parts = 5;
/// A step that is less than this share of the time is not worth parting.
constexpr double instant = 1e-9;

std::array<double, terms> coefficients(double x) {
  std::array<double, terms> made{};
  double before = 0;
  double own = 1;
  for (std::size_t i = 0; i < terms; ++i) {
    const auto n = static_cast<double>(i);
    const double next = ((2 * n + 1 - x) * own - n * before) / (n + 1);
    made[i] = next - own;
    before = own;
    own = next;
  }
  return made;
}

class Exponential final : public Stepper {
 public:
  Exponential(Ode& ode, double first_step)
      : ode_(ode), rates_(ode.size()), weights_(ode.size()), first_(first_step) {
    terms_.fill(std::vector<double>(ode.size()));
  }

  void start(std::span<const double> state, double from, double until) override {
    state_.assign(state.begin(), state.end());
    began_ = from_ = to_ = from;
    until_ = until;
    parts_ = part_ = handed_out_ = 0;
    next_ = first_;
  }
  double step() override {
    if (part_ == parts_) take_step();
    const double time = ++part_ == parts_ ? to_ : std::lerp(from_, to_, static_cast<double>(part_) / parts_);
    interpolate(time, state_);
    ++handed_out_;
    return time;
  }
  std::span<const double> state() const override { return state_; }
  void interpolate(double time, std::span<double> state) override {
    const std::array<double, terms> factors =
        coefficients(time < to_ ? root * (time - from_) / (to_ - from_) : root);
    std::ranges::copy(base_, state.begin());
    for (std::size_t n = 0; n < terms; ++n)
      add_multiple(state.size(), factors[n], terms_[n].data(), state.data());
  }
  int order() const override { return order_of_parts; }

 private:
  void take_step() {
    base_ = state_;
    from_ = to_;
    if (!ode_.find_variables(from_, base_) || !ode_.rates(ode_.variables(), rates_))
      throw StepFailure("the rates cannot be evaluated");
    for (int tries = 0; tries < most_tries; ++tries) {
      const double count = std::ceil((until_ - from_) / next_);
      const double step = (until_ - from_) / std::max(count, 1.0);
      to_ = count > 1 ? from_ + step : until_;
      const double error = expand(step);
      next_ = step * std::clamp(safety * std::pow(error, -1.0 / terms), least_factor, most_factor);
      // What a second try does not mend is stiff, and its error hardly falls until the step resolves it.
      if (error > 1 && tries > 1) next_ = least_factor * step;
      if (error > 1) continue;
      if (from_ == began_) first_ = next_;
      part_ = 0;
      parts_ = step > instant * to_ ? parts_needed() : 1;
      return;
    }
    throw StepFailure("its steps have shrunk to nothing");
  }

  /// The first parts of a stretch can bear only a parabola.
  int parts_needed() {
    const double needed = handed_out_ < order_of_parts ? std::cbrt(parabola_share * norm(terms_[2]))
                                                       : std::pow(quintic_share * norm(terms_[5]), 1.0 / 6);
    return static_cast<int>(std::clamp(std::ceil(needed), 2.0, most_parts));
  }

  /// Returns the last term over the error that is allowed. It does not fade for the stiffest parts of the
  /// solution, so it holds within the step too.
  double expand(double step) {
    const double gamma = step / root;
    std::ranges::transform(rates_, terms_[0].begin(), [=](double rate) { return -gamma * rate; });
    ode_.solve_newton(gamma, terms_[0]);
    for (std::size_t n = 1; n < terms; ++n) {
      terms_[n] = terms_[n - 1];
      ode_.solve_newton(gamma, terms_[n]);
      std::ranges::transform(terms_[n - 1], terms_[n], terms_[n].begin(), std::minus());
    }
    ode_.find_variables(from_ + step, base_);  // the weights depend on the time
    ode_.error_weights(base_, weights_);
    return std::abs(coefficients(root).back()) * norm(terms_.back());
  }

  double norm(const std::vector<double>& values) {
    weighted_ = values;
    multiply(values.size(), weights_.data(), weighted_.data());
    return largest_magnitude(values.size(), weighted_.data());
  }

  Ode& ode_;
  std::vector<double> state_;
  std::vector<double> base_;  ///< at `from_`
  std::vector<double> rates_;
  std::vector<double> weights_;
  std::vector<double> weighted_;
  std::array<std::vector<double>, terms> terms_;
  double began_ = 0;
  double until_ = 0;
  double from_ = 0;
  double to_ = 0;
  double next_ = HUGE_VAL;
  double first_;  ///< the step that would have suited the last start
  int parts_ = 0;
  int part_ = 0;
  int handed_out_ = 0;  ///< since the start
};

}  // namespace

std::unique_ptr<Stepper> make_exponential(Ode& ode, double first_step) {
  return std::make_unique<Exponential>(ode, first_step);
}

}  // namespace seepline::time
