/// The layers, cut wherever the initial profile jumps or bends, so that each piece is smooth inside.
#pragma once

#include <cstddef>
#include <vector>

#include "domain/material.hpp"

namespace seepline {

struct Slab {
  const Material* layer = nullptr;
  std::size_t layer_index = 0;
  double top = 0;
  double thickness = 0;
  std::vector<double> initial_top = {};  ///< by species
  std::vector<double> initial_bottom = {};
  bool beyond = false;  ///< below the last layer, standing in for an `infinite` bottom

  double bottom() const { return top + thickness; }
  double initial(std::size_t species, double share) const {
    return initial_top[species] + share * (initial_bottom[species] - initial_top[species]);
  }
  /// Of every species.
  std::vector<double> initial(double share) const;
  bool starts_with(std::size_t species) const {
    return initial_top[species] > 0 || initial_bottom[species] > 0 || layer->starts_stocked(species);
  }
  bool starts_with_solute() const;
};

/// `profiles` is the initial state of the layers that have none of their own. They are cut at `knots` too.
std::vector<Slab> cut_into_slabs(const std::vector<Material>& layers, const BySpecies<Series>& profiles,
                                 std::size_t species, const std::vector<double>& knots = {});

/// The last layer carried on below `last`, at the concentration that it starts with at its base.
Slab slab_beyond(const Slab& last, double thickness);

struct Position {
  std::size_t slab = 0;
  double share = 0;  ///< of the slab's thickness, from its top
};
/// A depth on an interface, to within rounding, belongs to the slab above.
Position locate(const std::vector<Slab>& slabs, double depth);

/// The Darcy flux at a position, from those at the layers' tops.
double darcy_flux_at(const std::vector<Slab>& slabs, Position position, const std::vector<double>& fluxes);

}  // namespace seepline
