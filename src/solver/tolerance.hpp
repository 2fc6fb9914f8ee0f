/// Reaching a case's tolerance: solve twice, compare, refine.
#pragma once

#include "seepline/solve.hpp"
#include "transport/system.hpp"

namespace seepline::study {

struct Solution {
  Result result;
  space::Resolution resolution;  ///< that gave it
};

/// About half a minute's work on one core, in the units of `Run::work`. It is counted, not timed, so that a
/// case gives the same result on any machine.
inline constexpr double work_budget = 2e9;

/// For a valid case in one dimension, leaving aside any fixed cells, time step or low-order scheme.
Solution solve_to_tolerance(const Case& problem, const Options& options, double budget = work_budget);

/// The same with the finite volumes of one scheme, whose cells are doubled until the tolerance is met.
Solution solve_by_doubling(const Case& problem, Scheme scheme, const Options& options,
                           double budget = work_budget);

/// Where profiles are drawn: enough points in each element to show its polynomial.
std::vector<double> profile_depths(const space::Grid& grid, std::size_t degree);

}  // namespace seepline::study
