/// What may be wrong with the keys of computed flow, taken together.
#pragma once

#include <vector>

#include "seepline/case.hpp"

namespace seepline {

std::vector<Problem> find_flow_faults(const Case& the_case);

/// For a key that gives the flux beside `flow.top` and `flow.bottom`.
Problem flux_given_twice(const std::string& path);

}  // namespace seepline
