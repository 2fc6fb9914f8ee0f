/// The tables of one solve.
#pragma once

#include <vector>

#include "output/presentation.hpp"

namespace seepline::output {

/// `concentrations.csv`, `mass_balance.csv`, `peaks.csv` and, with a limit, `limits.csv`.
std::vector<File> result_tables(const Case& the_case, const Result& result);

/// The column `still_rising`.
inline const char* rising_label(const Peak& peak) {
  return !peak.is_resolved ? "unknown" : peak.still_rising ? "yes" : "no";
}

/// The column `exceeded`.
inline const char* exceeded_label(const Peak& peak) {
  return !peak.limit_is_settled ? "unknown" : peak.first_exceeded ? "yes" : "no";
}
std::vector<std::string> limits_header(const Case& the_case);

/// Of a mass in the budget, which in a section is per length of the strip.
std::string mass_unit(const Case& the_case);

}  // namespace seepline::output
