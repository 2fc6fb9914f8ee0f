/// What a boundary stores, loses and supplies.
#pragma once

#include <cstddef>

#include "model/properties.hpp"

namespace seepline {

/// H or n h; 0 for other boundaries.
double reservoir_volume(const Boundary& end, std::size_t species);
/// What leaves a reservoir per unit concentration, by decay and by collection or through-flow.
double reservoir_loss(const Boundary& end, std::size_t species, double inside, double time);

/// The water that a reservoir's reaction acts in. Where heights differ by species, it is that of the first
/// species that the reaction changes, so that a product gains the mass that its parent loses.
double reacting_volume(const Boundary& end, const Reaction& reaction);

/// The mass per time that a boundary supplies whatever the solution does, as a series and its factor.
/// For a `concentration` boundary it is the concentration itself.
struct Supply {
  const Series* series = nullptr;
  double factor = 0;
};
/// `inward` is the Darcy flux into the layers.
Supply boundary_supply(const Boundary& end, std::size_t species, double inward);

}  // namespace seepline
