/// Warnings about values that are legal but look like slips.
#pragma once

#include <vector>

#include "domain/domain.hpp"

namespace seepline {

/// Values of a valid case that are legal but look like slips. The case's length and time units are given in
/// SI.
std::vector<Problem> find_implausible(const Domain& domain, double metres, double seconds);

}  // namespace seepline
