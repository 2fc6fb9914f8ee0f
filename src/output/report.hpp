/// The report: one page of HTML that needs no other file.
#pragma once

#include <string>

#include "output/presentation.hpp"

namespace seepline::output {

std::string report_of(const Case& the_case, const Result& quality, const Presentation& shown);

}  // namespace seepline::output
