/// When a case's conditions change, and how soon after a change the solution matters.
#pragma once

#include <string>
#include <vector>

#include "seepline/case.hpp"

namespace seepline {

/// Times that differ by less than this share of themselves are one time.
inline constexpr double time_rounding = 1e-11;

struct VaryingValue {
  std::string path;
  const Series* series;
  bool is_coefficient;  ///< it multiplies the concentration, rather than supplying solute
};
/// Every series over time that is not constant.
std::vector<VaryingValue> varying_values(const Case& problem);

/// A stretch of time in which every series is one straight line.
struct Period {
  double start = 0;
  double end = 0;
  bool starts_with_jump = true;  ///< rather than with a change of slope

  double middle() const { return start + (end - start) / 2; }
  /// An output at the end of a period shows the state just before the change.
  bool has_reached(double time) const { return time <= end * (1 + time_rounding); }
};
/// From 0 to the last output time; none if that is 0.
std::vector<Period> periods_of(const Case& problem);

/// The Darcy flux's extremes over time, at the top of each layer and at the bottom.
struct FluxRange {
  double lowest = 0;
  double highest = 0;
  double fastest() const { return highest > -lowest ? highest : -lowest; }
};
std::vector<FluxRange> darcy_flux_ranges(const Case& problem);

/// A time after a change within which no concentration at these depths can rise to a peak and fall again.
double quiet_time(const Case& problem, const std::vector<double>& depths);

}  // namespace seepline
