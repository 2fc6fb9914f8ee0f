/// What a fit's minimum says: how well it agrees, how well it is determined, and its curves.
#pragma once

#include "study/least_squares.hpp"
#include "study/scaling.hpp"

namespace seepline::study {

struct BestFit {
  Point point;
  Point predicted = {};
  Columns slopes = {};  ///< of the predictions, on the scale of the residuals
  bool has_converged = false;
};

/// Fills in a fit that has its `quality`. The plan has its experiments.
void describe_fit(const FitPlan& plan, const BestFit& best, const Options& options, Fit& fit);

}  // namespace seepline::study
