#include "domain/domain.hpp"

#include <cmath>

#include "domain/water_balance.hpp"
#include "model/case_keys.hpp"

namespace seepline {
namespace {

std::vector<VaryingValue> varying_values(const Case& the_case, const WaterBalance& water) {
  std::vector<VaryingValue> found;
  for_each_value(case_keys(), &the_case, "", [&](const KeyedValue& value) {
    const auto note = [&](const Series& series) {
      if (!series.is_constant()) found.push_back({value.path(), series, !value.key.is_supply});
    };
    if (value.key.axis != "time" || !value.applies) return;
    // Leakage acts through the flux that it gives.
    if (value.owner_path == "flow.leakage" || value.owner_path.ends_with(".drain.leakage")) return;
    // A computed flux changes only when its heads or drains do, and those are the keys to name.
    if (value.owner_path == "flow" && has_computed_flow(the_case)) return;
    if (const auto* series = std::get_if<Series*>(&value.member)) {
      note(*series == &the_case.darcy_flux ? water.top : **series);
      if (*series == &the_case.darcy_flux && !water.top.is_constant() && leakage_in_use(the_case) != nullptr)
        found.back().path = "flow.leakage";
    } else if (const auto* maybe = std::get_if<std::optional<Series>*>(&value.member)) {
      note((*maybe)->value_or(0));
    } else {
      std::ranges::for_each(std::get<BySpecies<Series>*>(value.member)->values(), note);
    }
  });
  for (std::size_t i = 0; i < the_case.layers.size(); ++i) {
    const Layer& layer = the_case.layers[i];
    if (layer.drain_leakage && !water.drains[i].is_constant())
      found.push_back({"layers." + layer.name + ".drain", water.drains[i], true});
  }
  return found;
}

std::vector<FluxRange> ranges_of_flux(const Domain& domain) {
  std::vector<FluxRange> ranges;
  for (const double flux : domain.darcy_fluxes(0, 0)) ranges.push_back({flux, flux});
  const bool steady = domain.darcy_flux.is_constant() &&
                      std::ranges::all_of(domain.layers, &Series::is_constant, &Material::drain);
  if (steady || domain.soil_water) return ranges;
  for (const Period& period : domain.periods) {
    for (const double time : {period.start, period.end}) {
      const std::vector<double> fluxes = domain.darcy_fluxes(period.middle(), time);
      for (std::size_t i = 0; i < fluxes.size(); ++i) {
        // A ramp down to zero may end a rounding error beyond it.
        if (std::abs(fluxes[i]) < 1e-12 * ranges[i].fastest()) {
          ranges[i] = {std::min(ranges[i].lowest, 0.0), std::max(ranges[i].highest, 0.0)};
        } else {
          ranges[i] = {std::min(ranges[i].lowest, fluxes[i]), std::max(ranges[i].highest, fluxes[i])};
        }
      }
    }
  }
  return ranges;
}

/// To find how deep a limit is exceeded, a plume is followed down to this Péclet number below the layers.
constexpr double farthest_peclet = 1e4;

/// Of the slab that stands in for an `infinite` bottom. A flow that never stops carries a plume through no
/// more than `most_peclet` of it.
double thickness_beyond(const Domain& domain, double most_peclet) {
  constexpr double spare_e_folds = 8;  // beyond those that bring the source down to the tolerance
  const Material& layer = domain.layers.back();
  const double until = domain.end_time;
  const FluxRange flow = domain.flux_ranges.back();
  const double slowest = std::max({flow.lowest, -flow.highest, 0.0});
  const double e_folds = std::log(1 / domain.faintest) + spare_e_folds;
  double thickness = 1e-6 * layer.thickness;
  for (std::size_t s = 0; s < domain.species.size(); ++s) {
    const double capacity = layer.instant_capacity[s];
    double reach =
        std::sqrt(4 * e_folds * layer.highest_dispersion(s, flow.fastest(), until) / capacity * until) +
        std::max(flow.highest, 0.0) / capacity * until;
    // Against a flow that never stops, nothing is felt further than a few times D / v.
    if (slowest > 0)
      reach = std::min(reach, std::max(e_folds, flow.lowest > 0 ? most_peclet : 0) *
                                  layer.highest_dispersion(s, slowest, until) / slowest);
    thickness = std::max(thickness, reach);
  }
  return thickness;
}

double largest_set(const Domain& domain, std::size_t species) {
  double largest = 0;
  for (const Slab& slab : domain.slabs)
    largest = std::max({largest, slab.initial_top[species], slab.initial_bottom[species]});
  for (const Boundary* end : {&domain.top, &domain.bottom}) {
    if (is_reservoir(*end) || end->type == Boundary::Type::concentration) {
      largest = std::max(largest, end->concentration[species].highest(domain.end_time));
    }
  }
  return largest;
}

double faintest_share(const Domain& domain) {
  constexpr double part_of_limit = 0.01;
  constexpr double least = 1e-16;
  std::vector<double> sources = domain.largest_given;
  for (std::size_t s = 0; s < sources.size(); ++s) {
    for (const Boundary* end : {&domain.top, &domain.bottom})
      sources[s] = std::max(sources[s], end->concentration[s].highest(domain.end_time));
  }
  double faintest = domain.tolerance;
  for (std::size_t s = 0; s < sources.size(); ++s) {
    const std::optional<double>& limit = domain.output.limit[s];
    if (!limit) continue;
    // A product may come to as much as any other species. What a flux or a reaction will build up is not
    // known yet.
    const bool is_product = domain.any_reaction([&](const Reaction& one) {
      return one.inputs[0] != s && std::ranges::count(one.changes, s, &Reaction::Change::species) > 0;
    });
    const double source = is_product || sources[s] == 0 ? std::ranges::max(sources) : sources[s];
    faintest = std::min(faintest, std::max(source > 0 ? part_of_limit * *limit / source : least, least));
  }
  return faintest;
}

Boundary without_stationary(Boundary end, const std::vector<bool>& is_stationary) {
  if (std::ranges::count(is_stationary, true) == 0) return end;
  for (BySpecies<Series>* supply : {&end.concentration, &end.flux, &end.increase}) {
    std::vector<Series> own;
    for (std::size_t s = 0; s < is_stationary.size(); ++s) own.push_back(is_stationary[s] ? 0 : (*supply)[s]);
    *supply = std::move(own);
  }
  return end;
}

}  // namespace

Domain::Domain(const Case& the_case)
    : units(the_case.units),
      species(the_case.species),
      is_stationary(stationary_species(the_case)),
      top(without_stationary(the_case.top, is_stationary)),
      bottom(without_stationary(the_case.bottom, is_stationary)),
      reactions(the_case.reactions),
      output(the_case.output),
      solver(the_case.solver),
      section(the_case.section),
      thickness(total_thickness(the_case)),
      end_time(seepline::end_time(the_case)),
      tolerance(tolerance_of(the_case)),
      has_fixed_cells(seepline::has_fixed_cells(the_case)),
      has_nonlinear_isotherm(seepline::has_nonlinear_isotherm(the_case)),
      soil_water(has_unsaturated_flow(the_case) ? std::optional(SoilWater(the_case)) : std::nullopt),
      heads(has_computed_flow(the_case) && !soil_water ? std::optional(SoilWater(the_case)) : std::nullopt),
      water_only(the_case.water_only),
      watched_depths(output.depths) {
  const WaterBalance water(the_case);
  darcy_flux = water.top;
  top.collection = water.collection;
  bottom.darcy_flux = water.aquifer;
  varying = varying_values(the_case, water);
  periods = periods_of(varying, end_time);
  layers.reserve(the_case.layers.size());
  for (std::size_t i = 0; i < the_case.layers.size(); ++i)
    layers.emplace_back(the_case.layers[i], is_stationary).drain = water.drains[i];
  flux_ranges = ranges_of_flux(*this);
  gridded_slabs = slabs = cut_into_slabs(layers, the_case.initial, species.size(),
                                         soil_water ? soil_water->knots() : std::vector<double>{});
  for (std::size_t s = 0; s < species.size(); ++s) largest_given.push_back(largest_set(*this, s));
  faintest = faintest_share(*this);
  if (bottom.type == Boundary::Type::infinite) {
    const double beyond =
        thickness_beyond(*this, has_limit(output) && !has_fixed_cells ? farthest_peclet : 0);
    gridded_slabs.push_back(slab_beyond(slabs.back(), beyond));
    lets_plume_out = beyond < thickness_beyond(*this, HUGE_VAL);
  }
  if (watched_depths.back() < thickness * (1 - 1e-12)) watched_depths.push_back(thickness);
}

std::vector<double> Domain::darcy_fluxes(double inside, double time) const {
  std::vector<double> fluxes = {darcy_flux.on_piece(inside, time)};
  for (const Layer& layer : layers) {
    const double drain = layer.drain.on_piece(inside, time);
    const double below = fluxes.back() - drain;
    // A drain that takes all the water leaves none, not a rounding error of either sign.
    fluxes.push_back(std::abs(below) < 1e-13 * drain ? 0 : below);
  }
  return fluxes;
}

bool Domain::is_given_at(double depth, std::size_t s) const {
  const bool is_end = depth == 0 || depth >= thickness * (1 - 1e-12);
  return is_end && !is_stationary[s] && (depth == 0 ? top : bottom).type == Boundary::Type::concentration;
}

std::vector<const Reaction*> Domain::reactions_in(const Layer& layer) const {
  std::vector<const Reaction*> all;
  for (const auto* list : {&reactions, &layer.reactions}) {
    for (const Reaction& reaction : *list) all.push_back(&reaction);
  }
  return all;
}

std::vector<const Reaction*> Domain::all_reactions() const {
  std::vector<const Reaction*> all;
  const auto add = [&](const std::vector<Reaction>& list) {
    for (const Reaction& reaction : list) all.push_back(&reaction);
  };
  for (const auto* list : {&reactions, &top.reactions, &bottom.reactions}) add(*list);
  for (const Layer& layer : layers) add(layer.reactions);
  return all;
}

}  // namespace seepline
