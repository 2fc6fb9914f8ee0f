#include "time/newton.hpp"

#include <algorithm>
#include <cmath>

namespace seepline::time {

Newton::Newton(Form& form, Barrier& barrier, bool is_linear, std::size_t size, SUNContext context)
    : form_(form),
      barrier_(barrier),
      is_linear_(is_linear),
      residual_(make_vector(size, context)),
      solver_(SUNNonlinSolNewEmpty(context)) {
  if (solver_ == nullptr) throw std::bad_alloc();
  solver_->content = this;
  solver_->ops->gettype = [](SUNNonlinearSolver) { return SUNNONLINEARSOLVER_ROOTFIND; };
  solver_->ops->setsysfn = [](SUNNonlinearSolver solver, SUNNonlinSolSysFn function) {
    static_cast<Newton*>(solver->content)->find_residual_ = function;
    return 0;
  };
  solver_->ops->solve = [](SUNNonlinearSolver solver, N_Vector predicted, N_Vector correction,
                           N_Vector weights, double tolerance, int /*call_setup*/, void* memory) {
    Newton& self = *static_cast<Newton*>(solver->content);
    const int flag =
        self.barrier_.guard([&] { return self.iterate(predicted, correction, weights, tolerance, memory); });
    return flag > 0 ? SUN_NLS_CONV_RECVR : flag;
  };
}

bool Newton::iterate(N_Vector predicted, N_Vector correction, N_Vector weights, double tolerance,
                     void* memory) {
  constexpr int most_rounds = 6;
  // A round that passes a switch is repeated, however small it was. Else the nodes that the switch holds at
  // zero would be left with noise, from which no step can be predicted.
  int spare_rounds = 8;
  // The rate of convergence is carried from step to step, so that one round can do. It is trusted less with
  // each step, and one lucky round lowers it only so far.
  constexpr double doubt_per_step = 1.3;
  constexpr double steepest_fall = 0.3;
  constexpr double best_rate = 0.003;
  double last = 0;
  for (int round = 0; round < most_rounds; ++round) {
    if (!form_.prepare(predicted, correction)) break;
    const int flag = find_residual_(correction, residual_.get(), memory);
    barrier_.check(flag);
    if (flag != 0) break;
    const Ode::Switching switching = form_.solve(residual_.get());
    N_VLinearSum(1, correction, -1, residual_.get(), correction);
    if (is_linear_) return true;
    if (switching != Ode::Switching::none && spare_rounds-- > 0) {
      round = -1;
      continue;
    }
    if (switching == Ode::Switching::held) break;
    const double size = form_.norm(residual_.get(), weights);
    if (!std::isfinite(size) || (round > 1 && size > last)) break;
    rate_ = round == 0 ? std::min(1.0, doubt_per_step * rate_)
                       : std::clamp(size / last, std::max(steepest_fall * rate_, best_rate), 1.0);
    if (size * rate_ <= tolerance) return true;
    last = size;
  }
  rate_ = 1;
  return false;
}

}  // namespace seepline::time
