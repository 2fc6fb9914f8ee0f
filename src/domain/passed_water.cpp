#include "domain/passed_water.hpp"

#include <algorithm>
#include <cmath>

#include "domain/series_math.hpp"

namespace seepline {

PassedWater::PassedWater(const Series& flow) : flow_(positive_part(flow)), knots_{{0, 0}} {
  for (const Series::Point& point : flow_.points()) {
    const auto [time, amount] = knots_.back();
    if (point.at > time)
      knots_.push_back(
          {point.at, amount + (point.at - time) * (flow_.after(time) + flow_.before(point.at)) / 2});
  }
}

std::optional<double> PassedWater::time_of(double amount) const {
  constexpr double rounding = 1e-12;
  const auto next = std::ranges::lower_bound(knots_, amount * (1 - rounding), {}, &Series::Point::value);
  if (next == knots_.begin()) return amount < 0 ? std::nullopt : std::optional(0.0);
  if (next != knots_.end() && next->value <= amount * (1 + rounding)) return next->at;
  const auto [time, passed] = *std::prev(next);
  const double flow = flow_.after(time);
  // The root of flow × t + slope × t² / 2 = the rest.
  const double speeds =
      flow + std::sqrt(std::max(flow * flow + 2 * flow_.slope_after(time) * (amount - passed), 0.0));
  return speeds > 0 ? std::optional(time + 2 * (amount - passed) / speeds) : std::nullopt;
}

}  // namespace seepline
