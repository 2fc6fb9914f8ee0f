/// What to improve when a pair of solves misses the tolerance.
#pragma once

#include <vector>

#include "solver/attempt.hpp"

namespace seepline::solver {

/// Of the poorer solve. Below this, the richer one's step errors are lost in rounding.
constexpr double tightest_step_tolerance = 1.6e-13;

/// Decides what to improve after each miss.
class Refiner {
 public:
  Refiner(const Domain& domain, Resolution first);

  const Resolution& coarse() const { return coarse_; }
  Resolution fine() const;

  /// With few outputs the two solves can agree by chance, so the rest of the solution has a say too.
  /// A nonlinear front may have a corner that no grid resolves and that does no harm to outputs away from it.
  double guarded(const Attempt& made) const;

  /// False if nothing is left to improve.
  bool improve(const Attempt& made, double last_estimate);

 private:
  /// By element. Those away from the outputs count `far` times as much; `ever` is for all times, not just
  /// outputs.
  std::vector<double> indicators(const Attempt& made, double far, bool ever) const;

  const Domain& domain_;
  double tolerance_;
  bool is_smooth_;
  Resolution coarse_;
  double far_weight_;
  int stalls_ = 0;
};

}  // namespace seepline::solver
