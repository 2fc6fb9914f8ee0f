/// Values that vary over time or depth, or from one species to the next.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>

namespace seepline {

/// A value that varies over time (or depth) in steps or straight lines. The end values hold beyond the ends.
class Series {
 public:
  enum class Shape { steps, linear };
  struct Point {
    double at;
    double value;
    friend bool operator==(const Point&, const Point&) = default;
  };

  Series(double constant = 0) : points_{{0, constant}} {}
  /// Points are in rising order. In a linear series, two points at one place make a jump.
  Series(Shape shape, std::vector<Point> points);

  /// The limits from the right and from the left, which differ at a jump.
  double after(double at) const { return on_piece(at, at); }
  double before(double at) const;
  /// The straight piece that starts at or before `inside`, evaluated at `at`.
  double on_piece(double inside, double at) const;
  double slope_after(double at) const;

  /// The extremes over [0, until].
  double lowest(double until) const;
  double highest(double until) const;
  double largest_magnitude(double until) const;

  bool is_constant() const;
  bool is_zero() const { return is_constant() && points_.front().value == 0; }
  Shape shape() const { return shape_; }
  const std::vector<Point>& points() const { return points_; }
  friend bool operator==(const Series&, const Series&) = default;

 private:
  std::size_t piece(double at) const;
  double slope(std::size_t piece) const;
  std::pair<double, double> range(double until) const;

  Shape shape_ = Shape::steps;
  std::vector<Point> points_;
};

/// One value for all species, or one for each in the order of `Case::species`.
template <class T>
class BySpecies {
 public:
  BySpecies() : values_(1) {}
  template <class U>
  requires std::is_convertible_v<U, T> BySpecies(U shared) : values_{T(std::move(shared))} {}
  BySpecies(std::initializer_list<T> values) : values_(values) {}
  BySpecies(std::vector<T> values) : values_(std::move(values)) {}

  const T& operator[](std::size_t species) const { return values_[values_.size() == 1 ? 0 : species]; }
  const std::vector<T>& values() const { return values_; }

 private:
  std::vector<T> values_;
};

}  // namespace seepline
