/// What the terminal and the report show of computed flow.
#pragma once

#include <string>
#include <vector>

#include "output/presentation.hpp"

namespace seepline::output {

/// Where the water went, in a sentence.
std::string describe_water(const Case& the_case, const Result& result);
Listing water_budget_listing(const Case& the_case, const Result& result);
/// Water content and head over depth, the cumulative flows over time, and the budget.
Chapter water_chapter(const Case& the_case, const Result& result);

}  // namespace seepline::output
