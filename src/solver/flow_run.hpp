/// One solve with unsaturated flow, on one grid of finite volumes.
#pragma once

#include "solver/run.hpp"

namespace seepline::solver {

/// Throws `SolveError`.
Run run_with_flow(const Domain& domain, const Resolution& resolution, const RunOptions& options);

}  // namespace seepline::solver
