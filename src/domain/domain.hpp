/// All that follows from a case, worked out once. The solvers see this, and never a `Case`.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "domain/boundaries.hpp"
#include "domain/material.hpp"
#include "domain/slabs.hpp"
#include "domain/soil_water.hpp"
#include "domain/timeline.hpp"

namespace seepline {

/// The extremes of a Darcy flux over time.
struct FluxRange {
  double lowest = 0;
  double highest = 0;
  double fastest() const { return std::max(highest, -lowest); }
};

struct Domain {
  /// The case must have a sound shape. `checked_domain` sees to that, and to much more.
  explicit Domain(const Case& the_case);
  Domain(Domain&&) = default;  // never copied, since the slabs point at the layers

  // As the case gives them, with the flows that follow from its water balance.
  Units units;
  std::vector<std::string> species;
  std::vector<bool> is_stationary;  ///< by species; the boundaries hold and supply none of these
  Boundary top;
  Boundary bottom;
  std::vector<Reaction> reactions;
  Output output;
  Solver solver;
  std::optional<Section> section;

  double thickness;
  double end_time;
  double tolerance;
  bool has_fixed_cells;
  bool has_nonlinear_isotherm;

  std::optional<SoilWater> soil_water;  ///< with unsaturated flow, whose fluxes are not known beforehand
  std::optional<SoilWater>
      heads;  ///< in its place, where the flow is computed and every layer stays saturated
  bool water_only;
  Series darcy_flux;  ///< at the top: as given, or from the leakage or the heads; 0 with `soil_water`
  std::vector<Material> layers;
  std::vector<VaryingValue> varying;
  std::vector<Period> periods;
  std::vector<FluxRange> flux_ranges;  ///< at the top of each layer and, last, at the bottom
  std::vector<Slab> slabs;
  /// The same, with one more for an `infinite` bottom, thick enough that its far end is not felt.
  std::vector<Slab> gridded_slabs;
  bool lets_plume_out = false;         ///< through the far end of the slab beyond
  std::vector<double> watched_depths;  ///< where peaks are sought: the output depths, and the base
  std::vector<double> largest_given;   ///< by species: that the initial state or a boundary sets
  /// The least share of a source that must be told from nothing: the tolerance, or a part of the lowest
  /// limit.
  double faintest;

  /// At the top of each layer and, last, at the bottom: what enters, less what is drained.
  /// Series are read on the piece that holds the time `inside`.
  std::vector<double> darcy_fluxes(double inside, double time) const;
  /// Whether a boundary sets a species' concentration at this depth.
  bool is_given_at(double depth, std::size_t s) const;
  /// The case's reactions, then the layer's own.
  std::vector<const Reaction*> reactions_in(const Layer& layer) const;
  /// Those of the case, of each layer and of the two reservoirs.
  std::vector<const Reaction*> all_reactions() const;

  template <class Test>
  bool any_reaction(const Test& test) const {
    return std::ranges::any_of(all_reactions(), [&](const Reaction* one) { return test(*one); });
  }
};

}  // namespace seepline
