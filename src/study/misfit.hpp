/// How far a prediction lies from each observation.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "seepline/study.hpp"

namespace seepline::study {

/// The least of an experiment's values, as a share of the largest of its kind.
double faintest_share(std::span<const Observation> data, std::size_t experiment);

class Misfit {
 public:
  explicit Misfit(const FitPlan& plan);

  /// A value of this observation's kind on the scale of the residuals: itself, or its logarithm.
  double scaled(std::size_t observation, double value) const;
  double unscaled(std::size_t observation, double value) const;
  std::vector<double> scaled(std::vector<double> predicted) const;
  /// Observed less predicted, from a scaled prediction. It is 0 where both are below a detection limit.
  double residual(std::size_t observation, double scaled_prediction) const;
  std::vector<double> weighted_residuals(std::vector<double> scaled_predictions) const;

 private:
  const std::vector<Observation>& data_;
  /// For logarithms: far below the data, where the scale turns linear, so that a prediction of 0 has a place
  /// on it.
  std::vector<double> floors_;
  std::vector<double> observed_;  ///< scaled
};

}  // namespace seepline::study
