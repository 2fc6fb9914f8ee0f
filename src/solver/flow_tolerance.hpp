/// Reaching the tolerance with unsaturated flow.
#pragma once

#include "solver/attempt.hpp"

namespace seepline::solver {

/// A rough run shows where cells are needed. Then a grid and its halved cells are compared, and laid anew
/// until they agree.
Solution solve_flow_to_tolerance(const Domain& domain, const Options& options, double budget);

}  // namespace seepline::solver
