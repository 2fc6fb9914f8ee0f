#include "output/derived.hpp"

#include <algorithm>
#include <cmath>

#include "model/labels.hpp"
#include "model/properties.hpp"

namespace seepline::output {

Listing water_balance_listing(const Case& the_case, const Domain& domain) {
  constexpr std::size_t most_rows = 12;
  const bool is_drained = std::ranges::any_of(domain.layers, has_drain);
  const bool has_waste = domain.top.type == Boundary::Type::finite_mass;
  const bool has_aquifer = domain.bottom.type == Boundary::Type::aquifer;
  Listing listing{headed("Water balance", unit_label(the_case.units, "length/time")),
                  {headed("time", the_case.units.time)}};
  if (has_waste) listing.header.insert(listing.header.end(), {"infiltration", "collected"});
  listing.header.emplace_back("into the layers");
  if (is_drained) listing.header.insert(listing.header.end(), {"drained", "out of them"});
  if (has_aquifer) listing.header.emplace_back("aquifer's Darcy flux");
  for (const Period& period : domain.periods) {
    const std::vector<double> fluxes = domain.darcy_fluxes(period.middle(), period.start);
    const double collected = domain.top.collection.on_piece(period.middle(), period.start);
    std::vector<double> values = {period.start};
    if (has_waste) values.insert(values.end(), {collected + fluxes.front(), collected});
    values.push_back(fluxes.front());
    if (is_drained) values.insert(values.end(), {fluxes.front() - fluxes.back(), fluxes.back()});
    if (has_aquifer) values.push_back(domain.bottom.darcy_flux.on_piece(period.middle(), period.start));
    std::vector<std::string> row;
    for (const double value : values) row.push_back(with_unit(value, "", 4));
    if (listing.rows.size() == most_rows) {
      listing.title += ", at first";
      break;
    }
    listing.rows.push_back(std::move(row));
  }
  return listing;
}

/// A nonlinear isotherm is taken at the highest concentration that the case names.
Listing derived_numbers(const Domain& domain) {
  const Units& units = domain.units;
  Listing listing{"Derived, at time 0",
                  {"layer", "species", "retardation", "Péclet number", headed("travel time", units.time),
                   headed("diffusion time", units.time)}};
  std::vector<double> highest;
  for (std::size_t s = 0; s < domain.species.size(); ++s) {
    highest.push_back(
        std::max(domain.largest_given[s], domain.top.concentration[s].highest(domain.end_time)));
  }
  const std::vector<double> flows = domain.darcy_fluxes(0, 0);
  const auto shown = [](double value) { return std::isfinite(value) ? with_unit(value, "", 4) : "-"; };
  for (std::size_t i = 0; i < std::min(domain.layers.size(), most_layers); ++i) {
    const Material& layer = domain.layers[i];
    const double flow = std::abs(flows[i] + flows[i + 1]) / 2;
    for (std::size_t s = 0; s < domain.species.size(); ++s) {
      if (domain.is_stationary[s]) continue;
      double capacity = layer.linear_capacity[s];
      if (layer.sorption[s].law)
        capacity += layer.dry_density * sorbed_at_equilibrium(layer.sorption[s], s, highest) / highest[s];
      const double water = (layer.mobile_zone.water + layer.immobile_zone.water) * layer.partition[s];
      const double kappa = layer.initial_dispersion(s, flow);
      const double h = layer.thickness;
      listing.rows.push_back({layer.name, domain.species[s], shown(capacity / water), shown(flow * h / kappa),
                              shown(capacity * h / flow), shown(capacity * h * h / kappa)});
    }
  }
  return listing;
}

}  // namespace seepline::output
