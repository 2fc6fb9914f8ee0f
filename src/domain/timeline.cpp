#include "domain/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "domain/properties.hpp"
#include "domain/slabs.hpp"

namespace seepline {
namespace {

/// How long the fastest species takes to make itself felt `distance` away in a slab.
double crossing_time(const Case& problem, const Layer& layer, double darcy_flux, double distance) {
  const double until = end_time(problem);
  double shortest = std::numeric_limits<double>::infinity();
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    const double spreading = conductance(layer, s, mobile_diffusion(layer, s).highest(until),
                                         layer.dispersivity.highest(until), darcy_flux);
    const double per_capacity = distance / (spreading / distance + darcy_flux);
    double time = instant_capacity(layer, s) * per_capacity;
    if (layer.fractures) {
      // The blocks hold a front back by what they have taken up, which grows as √t until they are full.
      const double full = linear_capacity(layer, s);
      const double uptake = layer.porosity * layer.partition[s] * layer.diffusion[s].lowest(until) * full /
                            std::pow(layer.fractures->spacing, 2);
      time = std::max(time, std::min(uptake * per_capacity, full / 4) * per_capacity);
    }
    shortest = std::min(shortest, time);
  }
  return shortest;
}

/// Of the first-order processes in a layer, at the start.
double fastest_rate(const Case& problem, const Layer& layer, std::size_t species) {
  const double capacity = instant_capacity(layer, species);
  const double whole = linear_capacity(layer, species) / capacity;
  double rate = layer.lateral_flow.darcy_flux.after(0) / layer.lateral_flow.length / capacity;
  if (layer.immobile) rate = std::max(rate, layer.immobile->exchange_rate[species] / capacity);
  if (layer.sorption[species].is_kinetic())
    rate = std::max(rate, layer.sorption[species].kinetic_rate * whole);
  for (const Reaction* reaction : reactions_in(problem, layer)) {
    rate = std::max({rate, reaction->linear.dissolved, reaction->linear.sorbed});
  }
  return rate;
}

/// On a jump in the initial state a value can rise as √t and fall as rate × t. It then peaks at a time that
/// may be any fraction of 1 / rate, and about that fraction above its start. This is that rate; 0 elsewhere.
double turning_rate(const Case& problem, const std::vector<Slab>& slabs, double depth, std::size_t s) {
  const auto [index, share] = locate(slabs, depth);
  const Slab& slab = slabs[index];
  if (depth == 0 || (share == 1 && index + 1 == slabs.size())) {
    const Boundary& end = depth == 0 ? problem.top : problem.bottom;
    const double own = end.concentration[s].after(0);
    if (!is_reservoir(end) || own == 0 || slab.initial(s, share) <= own) return 0;
    return (reservoir_loss(end, s, 0, 0) + std::abs(problem.darcy_flux.after(0))) / reservoir_volume(end, s);
  }
  if (share < 1) return 0;
  const Slab& below = slabs[index + 1];
  const bool slopes =
      slab.initial_top[s] != slab.initial_bottom[s] || below.initial_top[s] != below.initial_bottom[s];
  const bool jumps = slab.initial_bottom[s] != below.initial_top[s];
  if (!slopes && !(jumps && problem.darcy_flux.after(0) != 0)) return 0;
  return std::max(fastest_rate(problem, *slab.layer, s), fastest_rate(problem, *below.layer, s));
}

}  // namespace

std::vector<VaryingValue> varying_values(const Case& problem) {
  std::vector<VaryingValue> found;
  const auto note = [&](const std::string& owner, const char* key, const Series& series,
                        bool is_coefficient) {
    if (!series.is_constant()) found.push_back({owner + "." + key, &series, is_coefficient});
  };
  note("flow", "darcy_flux", problem.darcy_flux, true);
  for (const Layer& layer : problem.layers) {
    const std::string owner = "layers." + layer.name;
    for (const Series& series : layer.diffusion.values()) note(owner, "diffusion", series, true);
    note(owner, "dispersivity", layer.dispersivity, true);
    note(owner, "drain", layer.drain, true);
    note(owner, "lateral_flow.darcy_flux", layer.lateral_flow.darcy_flux, true);
    if (!layer.fractures) continue;
    for (const Series& series : layer.fractures->diffusion.values())
      note(owner, "fractures.diffusion", series, true);
  }
  for (const Boundary* end : {&problem.top, &problem.bottom}) {
    const std::string owner = end == &problem.top ? "top" : "bottom";
    for (const Series& series : end->concentration.values()) note(owner, "concentration", series, false);
    for (const Series& series : end->flux.values()) note(owner, "flux", series, false);
    for (const Series& series : end->increase.values()) note(owner, "increase", series, false);
    note(owner, "collection", end->collection, true);
    note(owner, "darcy_flux", end->darcy_flux, true);
  }
  return found;
}

std::vector<Period> periods_of(const Case& problem) {
  const double until = end_time(problem);
  if (until <= 0) return {};
  std::vector<Period> changes;
  for (const VaryingValue& value : varying_values(problem)) {
    const Series& series = *value.series;
    double slope = series.slope_after(0);
    for (const Series::Point& point : series.points()) {
      if (point.at <= 0 || point.at >= until * (1 - time_rounding)) continue;
      const bool jumps = series.before(point.at) != series.after(point.at);
      if (jumps || series.slope_after(point.at) != slope) changes.push_back({point.at, until, jumps});
      slope = series.slope_after(point.at);
    }
  }
  std::ranges::sort(changes, {}, &Period::start);
  std::vector<Period> periods = {{0, until, true}};
  for (const Period& change : changes) {
    if (change.start <= periods.back().start * (1 + time_rounding)) {
      periods.back().starts_with_jump |= change.starts_with_jump;
    } else {
      periods.back().end = change.start;
      periods.push_back(change);
    }
  }
  return periods;
}

std::vector<FluxRange> darcy_flux_ranges(const Case& problem) {
  std::vector<FluxRange> ranges;
  for (const double flux : darcy_fluxes(problem, 0, 0)) ranges.push_back({flux, flux});
  const bool steady = problem.darcy_flux.is_constant() &&
                      std::ranges::all_of(problem.layers, &Series::is_constant, &Layer::drain);
  if (steady) return ranges;
  for (const Period& period : periods_of(problem)) {
    for (const double time : {period.start, period.end}) {
      const std::vector<double> fluxes = darcy_fluxes(problem, period.middle(), time);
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

double quiet_time(const Case& problem, const std::vector<double>& depths) {
  const std::vector<Slab> slabs = cut_into_slabs(problem);
  const std::vector<FluxRange> flow = darcy_flux_ranges(problem);
  std::vector<double> nearest(slabs.size(), 1.0);  // the closest that a depth comes to its slab's edge
  for (const double depth : depths) {
    const auto [slab, share] = locate(slabs, depth);
    if (share > 0 && share < 1) nearest[slab] = std::min({nearest[slab], share, 1 - share});
  }
  double shortest = end_time(problem);
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    const Slab& slab = slabs[i];
    const double flux = std::max(flow[slab.layer_index].fastest(), flow[slab.layer_index + 1].fastest());
    shortest = std::min(shortest, crossing_time(problem, *slab.layer, flux, nearest[i] * slab.thickness));
  }
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    for (const Slab& slab : slabs) {
      if (std::ranges::max(slab.initial_top) > 0 || std::ranges::max(slab.initial_bottom) > 0) {
        shortest = std::min(shortest, 1 / fastest_rate(problem, *slab.layer, s));
      }
    }
    for (const double depth : depths) {
      shortest = std::min(shortest, 10 * tolerance_of(problem) / turning_rate(problem, slabs, depth, s));
    }
  }
  // At 1/n of the crossing time, less than e^(−n/4) of a jump has arrived by diffusion.
  const double parts = std::max(4 * std::log(10 / tolerance_of(problem)), 50.0);
  return std::max(shortest / parts, 1e-12 * end_time(problem));
}

}  // namespace seepline
