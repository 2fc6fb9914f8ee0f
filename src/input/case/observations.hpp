/// A fit's measured data.
#pragma once

#include "input/case/reader.hpp"
#include "seepline/study.hpp"

namespace seepline::input {

/// Adds one data file to a fit. The block's keys are always checked, and the file is opened only `with_data`.
void read_observations(Reader& reader, const Entry& entry, const Case& the_case, bool with_data,
                       study::FitPlan& plan);

}  // namespace seepline::input
