/// A case in words, with every value in the case's units.
#pragma once

#include <string>
#include <vector>

#include "output/text.hpp"
#include "seepline/case.hpp"

namespace seepline::output {

/// The case as understood, then each layer's retardation, Péclet number and travel time.
std::vector<Listing> describe(const Case& the_case);

/// A key or a choice, as an engineer would say it.
std::string in_words(std::string key);
std::string values_in_words(const Case& the_case, const Boundary& end);
std::string values_in_words(const Case& the_case, const FlowBoundary& end);

std::string describe(const Case& the_case, const Series& series, const std::string& unit,
                     const std::string& axis = "time");

}  // namespace seepline::output
