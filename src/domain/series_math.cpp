#include "domain/series_math.hpp"

#include <algorithm>
#include <cmath>

#include "support/spacing.hpp"

namespace seepline {
namespace {

/// Terms that cancel, as heads at rest do, give 0 and not a rounding error of either sign.
double sum_at(const std::vector<Weighted>& terms, double (Series::*side)(double) const, double time) {
  constexpr double rounding = 1e-13;
  double sum = 0;
  double size = 0;
  for (const Weighted& term : terms) {
    const double value = term.weight * (term.series.*side)(time);
    sum += value;
    size += std::abs(value);
  }
  return std::abs(sum) < rounding * size ? 0 : sum;
}

bool has_slopes(const Series& series) {
  return series.shape() == Series::Shape::linear && !series.is_constant();
}

}  // namespace

Series sum_of(const std::vector<Weighted>& terms) {
  std::vector<double> times;
  bool slopes = false;
  for (const Weighted& term : terms) {
    if (term.series.is_constant()) continue;
    slopes = slopes || has_slopes(term.series);
    for (const Series::Point& point : term.series.points()) times.push_back(point.at);
  }
  if (times.empty()) return sum_at(terms, &Series::after, 0);
  if (!std::ranges::all_of(times, [](double time) { return std::isfinite(time); })) return std::nan("");
  sort_unique(times);
  std::vector<Series::Point> points;
  for (const double time : times) {
    const double before = sum_at(terms, &Series::before, time);
    const double after = sum_at(terms, &Series::after, time);
    if (slopes && before != after) points.push_back({time, before});
    points.push_back({time, after});
  }
  return {slopes ? Series::Shape::linear : Series::Shape::steps, std::move(points)};
}

Series positive_part(const Series& series) {
  std::vector<Series::Point> points;
  const Series::Point* last = nullptr;
  for (const Series::Point& point : series.points()) {
    if (has_slopes(series) && last != nullptr && last->value * point.value < 0) {
      const double crossing = std::lerp(last->at, point.at, last->value / (last->value - point.value));
      if (crossing > last->at && crossing < point.at) points.push_back({crossing, 0});
    }
    points.push_back({point.at, point.value < 0 ? 0 : point.value});
    last = &point;
  }
  return {series.shape(), std::move(points)};
}

Series least_of(const Series& a, const Series& b) {
  return sum_of({{1, a}, {-1, positive_part(sum_of({{1, a}, {-1, b}}))}});
}

Series greatest_of(const Series& a, const Series& b) {
  return sum_of({{1, a}, {1, positive_part(sum_of({{1, b}, {-1, a}}))}});
}

Series spliced(const Series& earlier, const Series& later, double time) {
  if (!(time > 0)) return later;
  // Both in one shape.
  const Series line(Series::Shape::linear, {{0, 0}, {time, 1}});
  const bool slopes = has_slopes(earlier) || has_slopes(later);
  const auto points_of = [&](const Series& series) {
    return slopes ? sum_of({{1, series}, {0, line}}).points() : series.points();
  };
  std::vector<Series::Point> points = points_of(earlier);
  std::erase_if(points, [&](Series::Point point) { return point.at >= time; });
  if (slopes) points.push_back({time, earlier.before(time)});
  points.push_back({time, later.after(time)});
  for (const Series::Point& point : points_of(later)) {
    if (point.at > time) points.push_back(point);
  }
  return {slopes ? Series::Shape::linear : Series::Shape::steps, std::move(points)};
}

}  // namespace seepline
