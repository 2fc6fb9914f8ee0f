#include "flow/roots.hpp"

#include <algorithm>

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

Stress stress_at(const Roots& roots, double head) {
  const std::vector<double>& heads = roots.stress_heads;
  if (head > heads[0] || head <= heads[3]) return {0, 0};
  if (head > heads[1]) return {(heads[0] - head) / (heads[0] - heads[1]), -1 / (heads[0] - heads[1])};
  if (head >= heads[2]) return {1, 0};
  return {(head - heads[3]) / (heads[2] - heads[3]), 1 / (heads[2] - heads[3])};
}

}  // namespace seepline::flow
