/// The unit cube that a fit searches.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "seepline/study.hpp"

namespace seepline::study {

using Point = std::vector<double>;

/// Maps each parameter's bounds onto [0, 1]: by its logarithm if they span decades and it is not a share.
class Scaling {
 public:
  explicit Scaling(const FitPlan& plan) : bounds_(plan.bounds) {
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      const auto [low, high, open] = bounds_[i];
      const Parameter& start = plan.parameters[i];
      const bool is_log = low >= 0 && high > 20 * low && !(start.unit.empty() && high >= 0.9 && high <= 1);
      // A lower bound of 0 has no logarithm, so the scale turns linear some decades below the start.
      const double shift = low > 0 ? 0 : 1e-4 * (start.value > 0 ? std::min(high, 10 * start.value) : high);
      shifts_.push_back(shift);
      spans_.push_back(is_log ? std::log((high + shift) / (low + shift)) : 0);
    }
  }

  Point values(std::span<const double> point) const {
    Point values;
    for (std::size_t i = 0; i < point.size(); ++i) {
      const auto [low, high, open] = bounds_[i];
      const double above =
          spans_[i] > 0 ? (low + shifts_[i]) * std::expm1(spans_[i] * point[i]) : (high - low) * point[i];
      values.push_back(std::clamp(low + above, low, high));
    }
    return values;
  }
  /// The values at a step from a point along each coordinate: up, and if `both_ways` down too.
  std::vector<Point> around(const Point& point, double step, bool both_ways) const {
    std::vector<Point> found;
    for (std::size_t i = 0; i < point.size() * (both_ways ? 2 : 1); ++i) {
      Point beside = point;
      beside[i % point.size()] += i < point.size() ? step : -step;
      found.push_back(values(beside));
    }
    return found;
  }
  double share(std::size_t i, double value) const {
    const auto [low, high, open] = bounds_[i];
    return spans_[i] > 0 ? std::log1p((value - low) / (low + shifts_[i])) / spans_[i]
                         : (value - low) / (high - low);
  }
  double slope(std::size_t i, double value) const {
    return spans_[i] > 0 ? (value + shifts_[i]) * spans_[i] : bounds_[i].high - bounds_[i].low;
  }

 private:
  std::vector<Range> bounds_;
  std::vector<double> shifts_;
  std::vector<double> spans_;  ///< of the logarithm; 0 on a linear scale
};

}  // namespace seepline::study
