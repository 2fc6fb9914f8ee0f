/// Warnings about values that are legal but look like slips.
#pragma once

#include <vector>

#include "domain/domain.hpp"

namespace seepline {

/// Values that are legal but look like slips. `metres` and `seconds` are the sizes of the case's units.
std::vector<Problem> find_implausible(const Domain& domain, double metres, double seconds);

}  // namespace seepline
