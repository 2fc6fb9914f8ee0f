/// Units as they are printed: `umol/L` as µmol/L, and `m2/a` as m²/a.
#pragma once

#include <string>
#include <string_view>

namespace seepline::output {

std::string superscript(int power);

std::string typeset_unit(std::string_view unit);
/// The units that follow a number or stand in square brackets. Other words, such as a species' name, stay.
std::string typeset(std::string_view text);

}  // namespace seepline::output
