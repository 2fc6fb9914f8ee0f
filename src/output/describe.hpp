/// A case in words, with every value in the case's units.
#pragma once

#include <string>
#include <vector>

#include "output/text.hpp"
#include "seepline/case.hpp"

namespace seepline::output {

/// The case as understood, then each layer's retardation, Péclet number and travel time.
std::vector<Listing> describe(const Case& the_case);

std::string describe(const Case& the_case, const Boundary& end);
std::string describe(const Case& the_case, FlowBoundary end);
std::string describe(const Case& the_case, const Series& series, const std::string& unit,
                     const std::string& axis = "time");

}  // namespace seepline::output
