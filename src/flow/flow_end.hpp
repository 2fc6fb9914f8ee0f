/// A boundary of the flow, as the water that it lets in at each head.
#pragma once

#include <array>
#include <cmath>

#include "domain/soil_water.hpp"

namespace seepline::flow {

/// Every condition is a staircase: the inflow falls from level to level as the head passes two knots, and on
/// a knot it is whatever keeps the head there. So Newton's method finds a surface's ponding or drying, and a
/// seepage face's opening, with no events to locate.
struct FlowEnd {
  /// The condition at a time, on the piece of its series that holds the time `inside`.
  FlowEnd(const SoilWater& water, bool is_top, double inside, double time);
  FlowEnd() = default;

  /// The nearest head that the condition allows.
  double allowed(double head) const;

  struct Stair {
    double inflow;
    double lowest;  ///< the heads that it holds for; the same two on a knot
    double highest;
  };
  /// `needed` is the inflow that would keep the head as it is.
  Stair at(double head, double needed) const;

  std::array<double, 2> knots = {-HUGE_VAL, HUGE_VAL};
  std::array<double, 3> levels = {};
  double drainage = 0;  ///< a further outflow, as a share of the conductivity
  double rain = 0;
  double evaporation = 0;
  bool has_weather = false;
  bool ponds = false;
};

}  // namespace seepline::flow
