#pragma once

#include <vector>

#include "results/difference.hpp"
#include "solver/run.hpp"

namespace seepline::study {

/// Below this, a step's error is lost in the rounding of its concentrations.
constexpr double tightest_step_tolerance = 2e-14;

/// A solve and its error, from the difference to a poorer one.
struct Attempt {
  Run fine;
  space::Resolution resolution;
  Difference apart = {};
  double estimate = 0;
};

/// Decides what to improve after each miss.
class Refiner {
 public:
  Refiner(const Case& problem, space::Resolution first);

  const space::Resolution& coarse() const { return coarse_; }
  space::Resolution fine() const;

  /// With few outputs the two solves can agree by chance, so the rest of the solution has a say too.
  /// A nonlinear front may have a corner that no grid resolves and that does no harm to outputs away from it.
  double guarded(const Attempt& made) const;

  /// False if nothing is left to improve.
  bool improve(const Attempt& made, double last_estimate);

 private:
  /// By element. Those away from the outputs count `far` times as much; `ever` is for all times, not just
  /// outputs.
  std::vector<double> indicators(const Attempt& made, double far, bool ever) const;

  const Case& case_;
  double tolerance_;
  bool is_smooth_;
  space::Resolution coarse_;
  double far_weight_;
  int stalls_ = 0;
};

}  // namespace seepline::study
