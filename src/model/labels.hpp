/// Units and numbers as they are shown.
#pragma once

#include <string>
#include <string_view>

#include "seepline/case.hpp"

namespace seepline {

/// A unit such as `length2/time` with the case's own units filled in: `m2/a`. Empty for a pure number.
std::string unit_label(const Units& units, std::string_view pattern);

/// A number to `digits` significant digits, then its unit if it has one.
std::string with_unit(double value, const std::string& unit, int digits = 6);

}  // namespace seepline
