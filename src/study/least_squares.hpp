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
  double shortest_step = 0;  ///< in the cube; a thousandth of the nudge if 0
};

/// Levenberg-Marquardt from `start`.
Minimum minimise(const Residuals& residuals, const std::vector<double>& start, const SearchLimits& limits);

using Columns = std::vector<std::vector<double>>;

/// The slopes of a function's values along each coordinate. Differences are one-sided unless `central`, and
/// turn inward at a bound or where the model fails.
Columns slopes_of(const Residuals& function, const std::vector<double>& point,
                  const std::vector<double>& here, double nudge, bool central);

/// (JᵀJ)⁻¹. Along a direction that the residuals do not feel, it is huge.
Columns inverse_curvature(const Columns& slopes);

double sum_of_squares(const std::vector<double>& residuals);

}  // namespace seepline::study
