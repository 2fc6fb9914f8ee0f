#include "seepline/series.hpp"

#include <algorithm>
#include <stdexcept>

namespace seepline {

Series::Series(Shape shape, std::vector<Point> points) : shape_(shape), points_(std::move(points)) {
  if (points_.empty() || !std::ranges::is_sorted(points_, {}, &Point::at)) {
    throw std::invalid_argument("a series needs one or more points, in rising order");
  }
}

std::size_t Series::piece(double at) const {
  const auto next = std::ranges::upper_bound(points_, at, {}, &Point::at);
  return next == points_.begin() ? 0 : static_cast<std::size_t>(next - points_.begin()) - 1;
}

double Series::slope(std::size_t piece) const {
  if (shape_ == Shape::steps || piece + 1 == points_.size()) return 0;
  return (points_[piece + 1].value - points_[piece].value) / (points_[piece + 1].at - points_[piece].at);
}

double Series::on_piece(double inside, double at) const {
  if (points_.size() == 1 || inside < points_.front().at) return points_.front().value;
  const std::size_t index = piece(inside);
  return points_[index].value + slope(index) * (at - points_[index].at);
}

double Series::before(double at) const {
  const auto next = std::ranges::lower_bound(points_, at, {}, &Point::at);
  if (next == points_.begin()) return next->value;
  if (shape_ == Shape::linear && next != points_.end() && next->at == at) return next->value;
  return on_piece(std::prev(next)->at, at);
}

double Series::slope_after(double at) const { return at < points_.front().at ? 0 : slope(piece(at)); }

std::pair<double, double> Series::range(double until) const {
  double low = std::min(after(0), after(until));
  double high = std::max(after(0), after(until));
  for (const Point& point : points_) {
    if (point.at <= 0 || point.at > until) continue;
    low = std::min(low, point.value);
    high = std::max(high, point.value);
  }
  return {low, high};
}

double Series::lowest(double until) const { return range(until).first; }
double Series::highest(double until) const { return range(until).second; }

double Series::largest_magnitude(double until) const {
  const auto [low, high] = range(until);
  return std::max(-low, high);
}

bool Series::is_constant() const {
  return std::ranges::all_of(points_,
                             [&](const Point& point) { return point.value == points_.front().value; });
}

}  // namespace seepline
