/// Where roots take their water, and how stress holds them back (Feddes and others, 1978).
#pragma once

#include "seepline/flow.hpp"

namespace seepline::flow {

/// In proportion to the roots between two depths, when they reach down to `depth`.
double roots_between(const Roots& roots, double depth, double from, double to);

struct Stress {
  double share;  ///< of the potential uptake
  double slope;  ///< in the head
};
Stress stress_at(const Roots& roots, double head);

}  // namespace seepline::flow
