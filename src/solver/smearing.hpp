#pragma once

#include <string>

#include "transport/system.hpp"

namespace seepline::study {

/// A warning that the limited scheme stands in for spectral elements, with how far it smears a bare jump.
/// That is measured, by carrying one through as many cells.
std::string describe_smearing(const Case& problem, const space::Resolution& used);

}  // namespace seepline::study
