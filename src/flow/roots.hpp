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
/// The third stress head, under this potential transpiration.
double onset_of_drought(const Roots& roots, double transpiration);
inline Stress stress_at(const Roots& roots, double onset, double head) {
  const std::vector<double>& heads = roots.stress_heads;
  if (head > heads[0] || head <= heads[3]) return {0, 0};
  if (head > heads[1]) return {(heads[0] - head) / (heads[0] - heads[1]), -1 / (heads[0] - heads[1])};
  if (head >= onset) return {1, 0};
  return {(head - heads[3]) / (onset - heads[3]), 1 / (onset - heads[3])};
}

}  // namespace seepline::flow
