#include "domain/properties.hpp"

#include <algorithm>
#include <cmath>

namespace seepline {

Zone mobile_zone(const Layer& layer) {
  if (const auto& fractures = layer.fractures) {
    return {std::min(fractures->sets, 2) * fractures->aperture / fractures->spacing, 0};
  }
  if (const auto& immobile = layer.immobile) {
    return {immobile->mobile_fraction * layer.porosity,
            immobile->sorbent_fraction.value_or(immobile->mobile_fraction)};
  }
  return {layer.porosity, 1};
}

Zone immobile_zone(const Layer& layer) {
  if (layer.fractures) return {layer.porosity, 1};
  const Zone mobile = mobile_zone(layer);
  return {layer.porosity - mobile.water, 1 - mobile.solid_share};
}

double linear_sorption(const Layer& layer, std::size_t species) {
  if (layer.sorption[species].sorbs()) return layer.dry_density * layer.sorption[species].kd;
  return (layer.retardation[species] - 1) * layer.porosity * layer.partition[species];
}

double linear_capacity(const Layer& layer, std::size_t species) {
  const double water = mobile_zone(layer).water + immobile_zone(layer).water;
  return water * layer.partition[species] + linear_sorption(layer, species);
}

double instant_capacity(const Layer& layer, std::size_t species) {
  const Zone zone = mobile_zone(layer);
  const Sorption& sorption = layer.sorption[species];
  const double instant = sorption.is_kinetic() ? sorption.equilibrium_fraction : 1;
  return zone.water * layer.partition[species] + zone.solid_share * instant * linear_sorption(layer, species);
}

const Series& mobile_diffusion(const Layer& layer, std::size_t species) {
  return layer.fractures ? layer.fractures->diffusion[species] : layer.diffusion[species];
}

double conductance(const Layer& layer, std::size_t species, double diffusion, double dispersivity,
                   double darcy_flux) {
  return mobile_zone(layer).water * layer.partition[species] * diffusion +
         dispersivity * std::abs(darcy_flux);
}

std::vector<const Reaction*> reactions_in(const Case& problem, const Layer& layer) {
  std::vector<const Reaction*> all;
  for (const auto* list : {&problem.reactions, &layer.reactions}) {
    for (const Reaction& reaction : *list) all.push_back(&reaction);
  }
  return all;
}

bool has_nonlinear_isotherm(const Case& problem) {
  return std::ranges::any_of(problem.layers, [](const Layer& layer) {
    return std::ranges::any_of(layer.sorption.values(),
                               [](const Sorption& one) { return one.law != nullptr; });
  });
}

bool has_fixed_cells(const Case& problem) {
  return problem.solver.cells > 0 ||
         std::ranges::any_of(problem.layers, [](const Layer& layer) { return layer.cells > 0; });
}

double tolerance_of(const Case& problem) {
  return problem.solver.tolerance.value_or(problem.section || has_nonlinear_isotherm(problem) ? 1e-4 : 1e-6);
}

double total_thickness(const Case& problem) {
  double total = 0;
  for (const Layer& layer : problem.layers) total += layer.thickness;
  return total;
}

std::vector<double> darcy_fluxes(const Case& problem, double inside, double time) {
  std::vector<double> fluxes = {problem.darcy_flux.on_piece(inside, time)};
  for (const Layer& layer : problem.layers) {
    const double drain = layer.drain.on_piece(inside, time);
    const double below = fluxes.back() - drain;
    // A drain that takes all the water leaves none, not a rounding error of either sign.
    fluxes.push_back(std::abs(below) < 1e-13 * drain ? 0 : below);
  }
  return fluxes;
}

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

void sort_unique(std::vector<double>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

std::vector<double> even_spread(double from, double to, std::size_t count) {
  std::vector<double> values(count, to);
  for (std::size_t i = 0; i + 1 < count; ++i) {
    values[i] = from + (to - from) * static_cast<double>(i) / static_cast<double>(count - 1);
  }
  return values;
}

}  // namespace seepline
