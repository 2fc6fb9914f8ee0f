#include "domain/timeline.hpp"

#include <algorithm>

namespace seepline {

std::vector<Period> periods_of(const std::vector<VaryingValue>& varying, double until) {
  if (until <= 0) return {};
  std::vector<Period> changes;
  for (const VaryingValue& value : varying) {
    const Series& series = value.series;
    double slope = series.slope_after(0);
    for (const Series::Point& point : series.points()) {
      if (point.at <= 0 || point.at >= until * (1 - time_rounding)) continue;
      const bool jumps = series.before(point.at) != series.after(point.at);
      if (jumps || series.slope_after(point.at) != slope) changes.push_back({point.at, until, jumps});
      slope = series.slope_after(point.at);
    }
  }
  std::ranges::sort(changes, {}, &Period::start);
  std::vector<Period> periods = {{0, until, true}};
  for (const Period& change : changes) {
    if (change.start <= periods.back().start * (1 + time_rounding)) {
      periods.back().starts_with_jump |= change.starts_with_jump;
    } else {
      periods.back().end = change.start;
      periods.push_back(change);
    }
  }
  return periods;
}

}  // namespace seepline
