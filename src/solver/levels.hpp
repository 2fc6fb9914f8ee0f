/// Reaching the tolerance with grids that follow the fronts: one number sets every approximation of a run.
#pragma once

#include <optional>

#include "solver/attempt.hpp"

namespace seepline::solver {

/// Whether a limit lies so far below the source that the tolerance says nothing of it.
bool has_low_limit(const Domain& domain);

/// Empty if not even a poor pair of runs is within the budget. `limit_is_in_doubt` after a solve on one grid.
std::optional<Solution> solve_by_following(const Domain& domain, const Options& options, double budget,
                                           bool limit_is_in_doubt);

}  // namespace seepline::solver
