/// A plain solver of Richards's equation and transport, which shares no numerical code with the product: a
/// fixed grid, the arithmetic mean of K, BDF2, and Newton's method with a line search.
#pragma once

#include <optional>
#include <vector>

#include "seepline/case.hpp"

namespace seepline::validation {

struct PlainFlow {
  std::vector<double> contents;  ///< by time, then depth
  std::vector<double> concentrations;
  std::vector<double> flows;  ///< by time: what entered at the top, and what left at the bottom
};

/// For a case like `random_soil`'s: van Genuchten soils under weather in steps, and one solute that neither
/// sorbs nor reacts. Its steps shrink with its cells. Empty if it cannot finish, as happens in clays.
std::optional<PlainFlow> solve_plain_flow(const Case& the_case, int cells);

}  // namespace seepline::validation
