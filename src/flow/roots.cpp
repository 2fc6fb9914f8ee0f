#include "flow/roots.hpp"

#include <algorithm>
#include <cmath>

namespace seepline::flow {

double roots_between(const Roots& roots, double depth, double from, double to) {
  to = std::min(to, depth);
  if (to <= from) return 0;
  if (!roots.density)
    return (to - from) * (roots.shape == Roots::Shape::linear ? 1 - (from + to) / (2 * depth) : 1);
  const std::vector<Series::Point>& points = roots.density->points();
  double sum = 0;
  for (auto next = std::ranges::upper_bound(points, from, {}, &Series::Point::at); from < to; ++next) {
    const double end = next == points.end() ? to : std::min(next->at, to);
    sum += (end - from) * roots.density->after((from + end) / 2);
    if (end == to) break;
    from = end;
  }
  return sum;
}

double onset_of_drought(const Roots& roots, double transpiration) {
  if (!roots.demand) return roots.stress_heads[2];
  const auto [low, high, head_at_low] = *roots.demand;
  return std::lerp(head_at_low, roots.stress_heads[2],
                   std::clamp((transpiration - low) / (high - low), 0.0, 1.0));
}

}  // namespace seepline::flow
