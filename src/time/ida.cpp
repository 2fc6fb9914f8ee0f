#include <algorithm>
#include <vector>

#include "time/newton.hpp"

namespace seepline::time {
namespace {

/// The unknowns are the masses u, which are differential, then the variables y, which are algebraic.
/// The residuals are du/dt − F(y) and y − C(u).
class Ida final : public Stepper, Newton::Form {
 public:
  Ida(Ode& ode, double longest_step)
      : ode_(ode),
        masses_(ode.size()),
        unknowns_(make_vector(masses_ + ode.variables().size(), context_.get())),
        slopes_(N_VClone(unknowns_.get())),
        between_(N_VClone(unknowns_.get())),
        differential_(make_vector(values(unknowns_.get()).size(), context_.get())),
        newton_(*this, barrier_, ode.is_linear(), values(unknowns_.get()).size(), context_.get()),
        memory_(IDACreate(context_.get()), [](void* memory) { IDAFree(&memory); }) {
    if (!memory_ || !slopes_ || !between_) throw std::bad_alloc();
    void* memory = memory_.get();
    silence_ida(memory);
    std::ranges::fill(masses(differential_.get()), 1.0);
    for (const int flag :
         {IDAInit(memory, residual, 0, unknowns_.get(), slopes_.get()), IDASetUserData(memory, this),
          IDAWFtolerances(memory, weights), IDASetNonlinearSolver(memory, newton_.get()),
          IDASetId(memory, differential_.get()), IDASetSuppressAlg(memory, SUNTRUE),
          IDASetMaxStep(memory, longest_step), IDASetMaxErrTestFails(memory, most_retries),
          IDASetMaxConvFails(memory, most_retries)}) {
      barrier_.check(flag);
    }
  }

  /// The values are consistent by construction: y from the constraint, then du/dt from y.
  void start(std::span<const double> state, double from, double until) override {
    until_ = until;
    N_VConst(0, slopes_.get());
    if (!ode_.find_variables(from, state) || !ode_.rates(ode_.variables(), masses(slopes_.get()))) {
      throw StepFailure("the initial values cannot be made consistent");
    }
    std::ranges::copy(state, masses(unknowns_.get()).begin());
    std::ranges::copy(ode_.variables(), variables(unknowns_.get()).begin());
    barrier_.check(IDAReInit(memory_.get(), from, unknowns_.get(), slopes_.get()));
    barrier_.check(IDASetStopTime(memory_.get(), until));
  }
  double step() override {
    double time = 0;
    barrier_.check(IDASolve(memory_.get(), until_, &time, unknowns_.get(), slopes_.get(), IDA_ONE_STEP));
    return time;
  }
  std::span<const double> state() const override { return masses(unknowns_.get()); }
  void interpolate(double time, std::span<double> state) override {
    barrier_.check(IDAGetDky(memory_.get(), time, 0, between_.get()));
    std::ranges::copy(masses(between_.get()), state.begin());
  }
  int order() const override {
    int order = 1;
    IDAGetLastOrder(memory_.get(), &order);
    return order;
  }

 private:
  std::span<double> masses(N_Vector vector) const { return values(vector).first(masses_); }
  std::span<double> variables(N_Vector vector) const { return values(vector).subspan(masses_); }

  static int residual(double time, N_Vector unknowns, N_Vector slopes, N_Vector residual, void* data) {
    Ida& self = *static_cast<Ida*>(data);
    return self.barrier_.guard([&] {
      const std::span<double> balance = self.masses(residual);
      if (!self.ode_.find_variables(time, self.masses(unknowns)) ||
          !self.ode_.rates(self.variables(unknowns), balance)) {
        return false;
      }
      std::ranges::transform(self.masses(slopes), balance, balance.begin(), std::minus());
      std::ranges::transform(self.variables(unknowns), self.ode_.variables(),
                             self.variables(residual).begin(), std::minus());
      return true;
    });
  }
  /// The masses' weights already stand for errors in concentration, so the algebraic unknowns are left out of
  /// every norm. IDA still wants their weights positive.
  static int weights(N_Vector unknowns, N_Vector weights, void* data) {
    Ida& self = *static_cast<Ida*>(data);
    self.ode_.error_weights(self.masses(unknowns), self.masses(weights));
    std::ranges::fill(self.variables(weights), 1.0);
    return 0;
  }

  /// Each round starts on the constraint, since Newton's method overshoots where an isotherm is steep.
  bool prepare(N_Vector predicted, N_Vector correction) override {
    double time = 0;
    IDAGetCurrentTime(memory_.get(), &time);
    N_VLinearSum(1, predicted, 1, correction, between_.get());
    if (!ode_.find_variables(time, masses(between_.get()))) return false;
    std::ranges::transform(ode_.variables(), variables(predicted), variables(correction).begin(),
                           std::minus());
    return true;
  }
  double norm(N_Vector change, N_Vector weights) override {
    return N_VWrmsNormMask(change, weights, differential_.get());
  }
  Ode::Switching solve(N_Vector residual) override {
    double cj = 0;
    IDAGetCurrentCj(memory_.get(), &cj);
    for (double& value : masses(residual)) value *= 1 / cj;
    const std::span<const double> change = ode_.solve_newton(1 / cj, masses(residual));
    std::ranges::transform(variables(residual), change, variables(residual).begin(), std::plus());
    return ode_.limit_step(masses(residual), change);
  }

  Ode& ode_;
  std::size_t masses_;
  Context context_;
  Barrier barrier_;
  Vector unknowns_;
  Vector slopes_;
  Vector between_;
  Vector differential_;  ///< 1 for a mass, and 0 for a variable
  Newton newton_;
  std::unique_ptr<void, void (*)(void*)> memory_;
  double until_ = 0;
};

}  // namespace

std::unique_ptr<Stepper> make_ida(Ode& ode, double longest_step) {
  return std::make_unique<Ida>(ode, longest_step);
}

}  // namespace seepline::time
