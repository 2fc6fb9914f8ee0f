/// The tables of computed flow.
#pragma once

#include <vector>

#include "output/presentation.hpp"

namespace seepline::output {

/// `water.csv` and `water_balance.csv`.
std::vector<File> water_tables(const Case& the_case, const Result& result);

}  // namespace seepline::output
