/// The greatest depth that exceeds a limit, found on the solution itself.
#pragma once

#include "results/limits.hpp"
#include "transport/system.hpp"

namespace seepline::solver {

/// Before any step.
Penetration initial_penetration(const Domain& domain, std::size_t species);
/// Takes in the state for which the system's variables were found.
void deepen(Penetration& penetration, const transport::System& system, std::size_t species);

}  // namespace seepline::solver
