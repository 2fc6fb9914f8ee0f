/// The flux of water between two nodes in one soil.
#pragma once

#include <algorithm>
#include <cmath>

#include "flow/soil.hpp"

namespace seepline::flow {

struct FaceFlux {
  double flux;
  double by_upper;  ///< its slopes in the two heads
  double by_lower;
};

/// q = K̄ (g − Δh/Δz), where K̄ is the mean of K over the heads between the nodes. That is exact for steady
/// capillary flow however steep, as under a drying surface, and it keeps water at rest. Steady flow never
/// lies beyond what gravity alone draws from the upper node (Szymkiewicz, 2009), so q stops there. That bound
/// is what keeps a front from rippling, and a clay whose K has an infinite slope from having two solutions.
inline FaceFlux darcy_flux(const Soil& soil, const double* heads, const Soil::State* states,
                           double per_length, double gravity) {
  // Closer than these, the difference of the potentials would be mostly rounding.
  constexpr double alike_conductivities = 1e-3;
  constexpr double alike_heads = 1e-8;
  // The bound keeps this share of the pressure gradient. With none, nodes beside saturated soil would not
  // feel its pressure, and Newton's method would cycle.
  constexpr double kept_link = 0.3;
  const Soil::State& upper = states[0];
  const Soil::State& lower = states[1];
  const double rise = heads[1] - heads[0];
  const double gradient = gravity - rise * per_length;
  const bool is_alike =
      (std::abs(lower.conductivity - upper.conductivity) <= alike_conductivities * upper.conductivity &&
       (heads[0] < soil.entry_head()) == (heads[1] < soil.entry_head())) ||
      std::abs(rise) < alike_heads * soil.suction_scale();
  double mean = (upper.conductivity + lower.conductivity) / 2;
  double by_upper = upper.slope / 2;
  double by_lower = lower.slope / 2;
  if (!is_alike) {
    const double inverse = 1 / rise;
    mean = (lower.potential - upper.potential) * inverse;
    by_upper = (mean - upper.conductivity) * inverse;
    by_lower = (lower.conductivity - mean) * inverse;
  }
  const FaceFlux own{mean * gradient, by_upper * gradient + mean * per_length,
                     by_lower * gradient - mean * per_length};
  const Soil::State& source = gravity >= 0 ? upper : lower;
  const double link = kept_link * std::min(upper.conductivity, lower.conductivity) * per_length;
  const FaceFlux bound{gravity * source.conductivity - link * rise,
                       std::max(gravity, 0.0) * upper.slope + link,
                       std::min(gravity, 0.0) * lower.slope - link};
  // Between equal heads the two fluxes are the same, and their slopes tell which would hold.
  const bool is_steep = is_alike && (own.by_upper < link || own.by_lower > -link);
  if (is_steep || (own.flux - bound.flux) * rise > 0) return bound;
  // Beside very dry soil the mean gives a slope of the wrong sign, tiny but larger than that soil's capacity.
  return {own.flux, std::max(own.by_upper, 0.0), std::min(own.by_lower, 0.0)};
}

}  // namespace seepline::flow
