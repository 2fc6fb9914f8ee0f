/// The report's drawing of the layers.
#pragma once

#include <string>

#include "seepline/case.hpp"

namespace seepline::output {

/// The layers between their boundaries, as SVG. Thin layers are drawn thicker than they are.
std::string sketch(const Case& the_case);

}  // namespace seepline::output
