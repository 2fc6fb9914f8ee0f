/// The statistics of a sweep's runs that did not fail.
#pragma once

#include <cstddef>
#include <vector>

#include "seepline/study.hpp"

namespace seepline::study {

/// One or more of the runs must have a result.
Spread spread_of(const std::vector<SweepRun>& runs, const std::vector<double>& times, std::size_t species);

}  // namespace seepline::study
