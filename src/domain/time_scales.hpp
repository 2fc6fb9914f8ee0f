/// How soon after a change the solution has to be right.
#pragma once

#include <vector>

#include "domain/domain.hpp"

namespace seepline {

/// A time after a change within which no concentration at these depths can rise to a peak and fall again.
double quiet_time(const Domain& domain, const std::vector<double>& depths);

/// The shortest time after a jump at which anything is reported: a peak, an output or the next jump's start.
double shortest_wait(const Domain& domain);

}  // namespace seepline
