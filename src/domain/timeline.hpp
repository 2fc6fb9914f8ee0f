/// When a case's conditions change.
#pragma once

#include <string>
#include <vector>

#include "seepline/series.hpp"

namespace seepline {

/// Times that differ by less than this share of themselves are one time.
inline constexpr double time_rounding = 1e-11;

/// A series over time that is not constant.
struct VaryingValue {
  std::string path;
  Series series;
  bool is_coefficient;  ///< it multiplies the concentration, rather than supplying solute
};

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
std::vector<Period> periods_of(const std::vector<VaryingValue>& varying, double until);

}  // namespace seepline
