/// Reaching a case's tolerance: solve twice, compare, refine.
#pragma once

#include "solver/attempt.hpp"

namespace seepline::solver {

/// About half a minute's work on one core, in the units of `Run::work`. It is counted, not timed, so that a
/// case gives the same result on any machine.
inline constexpr double work_budget = 2e9;

/// A step's tolerance over the case's, for steps that leave only the error of a grid of finite volumes.
inline constexpr double volume_step_share = 0.01;
/// Where spectral elements are asked for and no graded grid follows the fronts.
inline constexpr std::size_t even_elements = 64;

/// For a valid case in one dimension, leaving aside any fixed cells, time step or low-order scheme.
Solution solve_to_tolerance(const Domain& domain, const Options& options, double budget = work_budget);

/// The same on one grid throughout, which serves any values of the case's numbers. It pays no heed to limits.
Solution solve_on_one_grid(const Domain& domain, const Options& options, double budget = work_budget);

/// The same with the finite volumes of one scheme, whose cells are doubled until the tolerance is met.
Solution solve_by_doubling(const Domain& domain, Scheme scheme, const Options& options,
                           double budget = work_budget);

}  // namespace seepline::solver
