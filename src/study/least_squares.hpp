/// Bounded least squares on the unit cube, and what the minimum says about its own precision.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace seepline::study {

/// Empty at a point where the model cannot be solved.
using Residuals = std::function<std::vector<double>(std::span<const double> point)>;

struct Minimum {
  std::vector<double> point;
  double sum_of_squares =
      std::numeric_limits<double>::infinity();  ///< which it stays if the start could not be solved
  bool has_converged = false;
};

struct SearchLimits {
  double nudge;      ///< for differences
  double tolerance;  ///< on the sum of squares, as a share of it
  int most_rounds;
};

/// Levenberg-Marquardt from `start`.
Minimum minimise(const Residuals& residuals, const std::vector<double>& start, const SearchLimits& limits);

/// (JᵀJ)⁻¹ by rows, from central differences. Along a direction that the residuals do not feel, it is huge.
std::vector<std::vector<double>> inverse_curvature(const Residuals& residuals,
                                                   const std::vector<double>& point, double nudge);

double sum_of_squares(const std::vector<double>& residuals);

}  // namespace seepline::study
