#pragma once

#include "input/case/reader.hpp"
#include "model/plans.hpp"

namespace seepline::input {

/// Adds one data file to a fit. The block's keys are always checked, and the file is opened only `with_data`.
void read_observations(Reader& reader, const Entry& entry, const Case& problem, bool with_data,
                       FitPlan& plan);

}  // namespace seepline::input
