#include <algorithm>
#include <optional>
#include <utility>

#include "time/newton.hpp"

namespace seepline::time {
namespace {

class Cvode final : public Stepper, Newton::Form {
 public:
  Cvode(Ode& ode, double longest_step, int highest_order)
      : ode_(ode),
        state_(make_vector(ode.size(), context_.get())),
        between_(make_vector(ode.size(), context_.get())),
        newton_(*this, barrier_, ode.is_linear(), ode.size(), context_.get()),
        memory_(CVodeCreate(CV_BDF, context_.get()), [](void* memory) { CVodeFree(&memory); }) {
    if (!memory_) throw std::bad_alloc();
    void* memory = memory_.get();
    silence_cvode(memory);
    for (const int flag : {CVodeInit(memory, rates, 0, state_.get()), CVodeSetUserData(memory, this),
                           CVodeWFtolerances(memory, weights), CVodeSetNonlinearSolver(memory, newton_.get()),
                           CVodeSetMaxOrd(memory, highest_order), CVodeSetMaxStep(memory, longest_step),
                           CVodeSetMaxHnilWarns(memory, -1), CVodeSetMaxErrTestFails(memory, most_retries),
                           CVodeSetMaxConvFails(memory, most_retries)}) {
      barrier_.check(flag);
    }
  }

  void start(std::span<const double> state, double from, double until) override {
    std::ranges::copy(state, values(state_.get()).begin());
    until_ = until;
    barrier_.check(CVodeReInit(memory_.get(), from, state_.get()));
    barrier_.check(CVodeSetStopTime(memory_.get(), until_));  // an old one outlives CVodeReInit
  }
  double step() override {
    double time = 0;
    barrier_.check(CVode(memory_.get(), until_, state_.get(), &time, CV_ONE_STEP));
    return time;
  }
  std::span<const double> state() const override { return values(state_.get()); }
  void interpolate(double time, std::span<double> state) override {
    barrier_.check(CVodeGetDky(memory_.get(), time, 0, between_.get()));
    std::ranges::copy(values(between_.get()), state.begin());
  }
  int order() const override {
    int order = 1;
    CVodeGetLastOrder(memory_.get(), &order);
    return order;
  }

 private:
  static int rates(double time, N_Vector state, N_Vector rates, void* data) {
    Cvode& self = *static_cast<Cvode*>(data);
    return self.barrier_.guard([&] {
      return self.ode_.find_variables(time, values(state)) &&
             self.ode_.rates(self.ode_.variables(), values(rates));
    });
  }
  static int weights(N_Vector state, N_Vector weights, void* data) {
    static_cast<Cvode*>(data)->ode_.error_weights(values(state), values(weights));
    return 0;
  }
  bool prepare(N_Vector /*predicted*/, N_Vector /*correction*/) override { return true; }
  Ode::Switching solve(N_Vector residual) override {
    double gamma = 0;
    CVodeGetCurrentGamma(memory_.get(), &gamma);
    return ode_.limit_step(values(residual), ode_.solve_newton(gamma, values(residual)));
  }

  Ode& ode_;
  Context context_;
  Barrier barrier_;
  Vector state_;
  Vector between_;
  Newton newton_;
  std::unique_ptr<void, void (*)(void*)> memory_;
  double until_ = 0;
};

/// Above order 2, BDF is unstable for a band of step sizes on advection's oscillating modes, and the steps
/// can stick below that band for ever. A spell at order 2 damps those modes and gets past it. CVODE's highest
/// order may not be raised once it is lowered, so that spell has an integrator of its own.
class DampedCvode final : public Stepper {
 public:
  DampedCvode(Ode& ode, double longest_step)
      : ode_(ode), longest_step_(longest_step), usual_(ode, longest_step, 5) {}

  void start(std::span<const double> state, double from, double until) override {
    until_ = until;
    time_ = checked_time_ = from;
    last_advance_ = 0;
    steps_ = 0;
    (active_ = &usual_)->start(state, from, until);
  }
  double step() override {
    if (++steps_ % steps_between_checks == 0 && is_crawling()) {
      if (!damping_) damping_.emplace(ode_, longest_step_, 2);
      hand_over(*damping_);
    }
    if (steps_ % steps_between_checks == damping_steps && active_ != &usual_) hand_over(usual_);
    return time_ = active_->step();
  }
  std::span<const double> state() const override { return active_->state(); }
  void interpolate(double time, std::span<double> state) override { active_->interpolate(time, state); }
  int order() const override { return active_->order(); }

 private:
  static constexpr int steps_between_checks = 1000;
  static constexpr int damping_steps = 100;
  /// Steps crawl if they have not grown by this factor since the last check, and this many checks lie ahead.
  static constexpr double least_speed_up = 1.5;
  static constexpr double checks_worth_saving = 20;

  bool is_crawling() {
    const double advance = time_ - std::exchange(checked_time_, time_);
    return advance < least_speed_up * std::exchange(last_advance_, advance) &&
           until_ - time_ > checks_worth_saving * advance;
  }
  void hand_over(Cvode& next) { next.start(std::exchange(active_, &next)->state(), time_, until_); }

  Ode& ode_;
  double longest_step_;
  Cvode usual_;
  std::optional<Cvode> damping_;
  Cvode* active_ = &usual_;
  double until_ = 0;
  double time_ = 0;
  double checked_time_ = 0;
  double last_advance_ = 0;
  long steps_ = 0;
};

}  // namespace

std::unique_ptr<Stepper> make_cvode(Ode& ode, double longest_step) {
  return std::make_unique<DampedCvode>(ode, longest_step);
}

}  // namespace seepline::time
