#include "domain/boundaries.hpp"

#include <algorithm>

namespace seepline {

double reservoir_volume(const Boundary& end, std::size_t species) {
  if (end.type == Boundary::Type::finite_mass) return end.height[species];
  return end.type == Boundary::Type::aquifer ? end.porosity * end.thickness : 0;
}

double reservoir_loss(const Boundary& end, std::size_t species, double inside, double time) {
  const double decay = end.decay_rate[species] * reservoir_volume(end, species);
  if (end.type == Boundary::Type::finite_mass) return decay + end.collection.on_piece(inside, time);
  // With no length the aquifer is either still or, in a section, not mixed along its flow.
  return decay + (end.length > 0 ? end.darcy_flux.on_piece(inside, time) * end.thickness / end.length : 0);
}

double reacting_volume(const Boundary& end, const Reaction& reaction) {
  return reaction.changes.empty() ? 0 : reservoir_volume(end, reaction.changes[0].species);
}

Supply boundary_supply(const Boundary& end, std::size_t species, double inward) {
  switch (end.type) {
    case Boundary::Type::concentration:
      return {&end.concentration[species], 1};
    case Boundary::Type::inflow:
      return {&end.concentration[species], std::max(inward, 0.0)};
    case Boundary::Type::flux:
      return {&end.flux[species], 1};
    case Boundary::Type::finite_mass:
      return {&end.increase[species], end.height[species]};
    default:
      return {};
  }
}

}  // namespace seepline
