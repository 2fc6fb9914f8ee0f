#include "results/outcome.hpp"

#include <algorithm>
#include <cmath>

#include "domain/properties.hpp"
#include "domain/timeline.hpp"
#include "support/worst.hpp"

namespace seepline {
namespace {

double initial_conductance(const Layer& layer, std::size_t species, double darcy_flux) {
  return conductance(layer, species, mobile_diffusion(layer, species).after(0), layer.dispersivity.after(0),
                     darcy_flux);
}

void set_initial_sample(const Case& problem, const std::vector<Slab>& slabs, double depth,
                        std::size_t species, Sample& sample) {
  const Position position = locate(slabs, depth);
  const Slab& slab = slabs[position.slab];
  const Layer& layer = *slab.layer;
  std::vector<double> c(problem.species.size());
  for (std::size_t s = 0; s < c.size(); ++s) c[s] = slab.initial(s, position.share);
  const double gradient = (slab.initial_bottom[species] - slab.initial_top[species]) / slab.thickness;
  sample.concentration = initial_concentration(problem, slabs, depth, species);
  sample.flux =
      sample.darcy_flux * c[species] - initial_conductance(layer, species, sample.darcy_flux) * gradient;
  if (sample.immobile) sample.immobile = c[species];
  if (sample.sorbed) {
    sample.sorbed = layer.sorption[species].law
                        ? sorbed_at_equilibrium(layer.sorption[species], species, c)
                        : linear_sorption(layer, species) / layer.dry_density * c[species];
  }
}

}  // namespace

std::vector<double> watched_depths(const Case& problem) {
  std::vector<double> depths = problem.output.depths;
  const double base = total_thickness(problem);
  if (depths.back() < base * (1 - 1e-12)) depths.push_back(base);
  return depths;
}

std::vector<std::size_t> plotted(std::size_t count, std::size_t most) {
  std::vector<std::size_t> positions;
  const std::size_t shown = std::min(count, most);
  for (std::size_t i = 1; i <= shown; ++i) positions.push_back((i * count + shown - 1) / shown - 1);
  if (shown > 2) positions[0] = 0;
  return positions;
}

Result blank_result(const Case& problem, const std::vector<Slab>& slabs) {
  Result result;
  result.species = problem.species;
  result.times = problem.output.times;
  result.depths = problem.output.depths;
  result.offsets = problem.output.offsets;
  result.tolerance = tolerance_of(problem);
  const std::size_t count = problem.species.size();
  const std::size_t per_depth = result.offset_count() * count;
  result.peaks.resize(result.depths.size() * per_depth);
  result.base_peaks.resize(count);
  result.largest.resize(count);
  result.flux_scales.resize(count);
  result.mass_scales.resize(count);
  result.budgets.resize(result.times.size() * count);
  result.samples.reserve(result.times.size() * result.peaks.size());

  std::vector<Position> positions(result.depths.size());
  std::ranges::transform(result.depths, positions.begin(),
                         [&](double depth) { return locate(slabs, depth); });
  for (const double time : result.times) {
    const std::vector<double> fluxes = darcy_fluxes(problem, time * (1 - time_rounding), time);
    for (const Position position : positions) {
      Sample sample;
      sample.darcy_flux = darcy_flux_at(slabs, position, fluxes);
      const Layer& layer = *slabs[position.slab].layer;
      if (has_immobile_zone(layer)) sample.immobile = 0;
      if (layer.dry_density > 0) sample.sorbed = 0;
      result.samples.insert(result.samples.end(), per_depth, sample);
    }
  }
  return result;
}

double initial_concentration(const Case& problem, const std::vector<Slab>& slabs, double depth,
                             std::size_t species) {
  const auto [index, share] = locate(slabs, depth);
  const bool is_last = index + 1 == slabs.size() || slabs[index + 1].beyond;
  const Boundary* end = depth == 0 ? &problem.top : is_last && share == 1 ? &problem.bottom : nullptr;
  if (end != nullptr && (is_reservoir(*end) || end->type == Boundary::Type::concentration)) {
    return end->concentration[species].after(0);
  }
  return slabs[index].initial(species, share);
}

double opening_concentration(const Case& problem, const std::vector<Slab>& slabs, double depth,
                             std::size_t species) {
  const auto [index, share] = locate(slabs, depth);
  const double above = initial_concentration(problem, slabs, depth, species);
  if (share < 1 || index + 1 == slabs.size()) return above;
  // Two half-spaces in contact meet at the mean of their values, weighted by √(conductance × capacity).
  const double flux = darcy_flux_at(slabs, {index, share}, darcy_fluxes(problem, 0, 0));
  const auto weight = [&](const Layer& layer) {
    return std::sqrt(initial_conductance(layer, species, flux) * instant_capacity(layer, species));
  };
  const Layer& upper = *slabs[index].layer;
  const Layer& lower = *slabs[index + 1].layer;
  if (upper.sorption[species].law || lower.sorption[species].law || weight(lower) == 0) return above;
  return above +
         (slabs[index + 1].initial_top[species] - above) * weight(lower) / (weight(upper) + weight(lower));
}

double sorbed_at_equilibrium(const Sorption& sorption, std::size_t species, const std::vector<double>& c) {
  if (!sorption.law) return sorption.kd * c[species];
  std::vector<double> inputs(sorption.inputs.size());
  std::ranges::transform(sorption.inputs, inputs.begin(), [&](std::size_t s) { return std::max(c[s], 0.0); });
  return (*sorption.law->clone())(Conditions<double>{inputs[0], inputs});
}

double largest_given(const Case& problem, const std::vector<Slab>& slabs, std::size_t species) {
  double largest = 0;
  for (const Slab& slab : slabs)
    largest = std::max({largest, slab.initial_top[species], slab.initial_bottom[species]});
  for (const Boundary* end : {&problem.top, &problem.bottom}) {
    if (is_reservoir(*end) || end->type == Boundary::Type::concentration) {
      largest = std::max(largest, end->concentration[species].highest(end_time(problem)));
    }
  }
  return largest;
}

void set_initial_outputs(const Case& problem, const std::vector<Slab>& slabs,
                         const std::vector<double>& profile_depths, Result& result) {
  const std::size_t species = result.species.size();
  for (std::size_t i = 0; i < result.peaks.size(); ++i) {
    const double depth = result.depths[i / species / result.offset_count()];
    set_initial_sample(problem, slabs, depth, i % species, result.samples[i]);
    if (problem.section && depth == 0) {
      result.samples[i].concentration *= source_share(*problem.section, result.offsets[i / species]);
    }
  }
  if (profile_depths.empty() || plotted(result.times.size(), most_profiles)[0] > 0) return;
  for (std::size_t s = 0; s < species; ++s) {
    Curve& curve = result.profiles.emplace_back(Curve{s, 0, profile_depths});
    for (const double depth : profile_depths)
      curve.concentration.push_back(initial_concentration(problem, slabs, depth, s));
  }
}

double source_share(const Section& section, double offset) {
  return std::clamp(0.5 + (section.source_width / 2 - std::abs(offset)) / section.source_edge, 0.0, 1.0);
}

void set_least_scales(const Case& problem, Result& result) {
  const double until = end_time(problem);
  for (std::size_t s = 0; s < problem.species.size() && until > 0; ++s) {
    double resistance = 0;
    for (const Layer& layer : problem.layers) {
      resistance += layer.thickness / conductance(layer, s, mobile_diffusion(layer, s).highest(until), 0, 0);
      const auto produces = [&](const Reaction* reaction) {
        return std::ranges::any_of(reaction->changes,
                                   [&](Reaction::Change one) { return one.species == s && one.amount > 0; });
      };
      if (std::ranges::any_of(reactions_in(problem, layer), produces)) {
        result.mass_scales[s] += 1e-3 * result.largest[s] * linear_capacity(layer, s) * layer.thickness;
      }
    }
    const double moved = mass_scale(result, s) / until;
    result.flux_scales[s] = std::max(
        result.flux_scales[s], std::clamp(0.01 * result.largest[s] / resistance, 1e-3 * moved, 10 * moved));
  }
}

void note_stored(std::size_t species, double mass, Result& result) {
  result.mass_scales[species] = std::max(result.mass_scales[species], 1e-3 * mass);
}

double mass_scale(const Result& result, std::size_t species) {
  double scale = result.mass_scales[species];
  for (std::size_t t = 0; t < result.times.size(); ++t) {
    const Budget& b = result.budget(t, species);
    for (const double term : {b.stored, b.initial, b.entered_top, b.left_bottom, b.reacted, b.drained}) {
      scale = std::max(scale, std::abs(term));
    }
  }
  return scale;
}

double mass_balance_error(const Result& result) {
  double worst = 0;
  for (std::size_t s = 0; s < result.species.size(); ++s) {
    const double scale = mass_scale(result, s);
    for (std::size_t t = 0; t < result.times.size(); ++t) {
      if (const double error = result.budget(t, s).error(); error != 0)
        worst = worst_of(worst, std::abs(error) / scale);
    }
  }
  return worst;
}

double least_resolved(const Result& result) { return std::min(3 * result.error_estimate, result.tolerance); }

void set_peaks(Result& result, const std::vector<Course>& courses) {
  const std::size_t species = result.species.size();
  const double end = result.times.back();
  const std::size_t base = courses.size() - result.offset_count() * species;
  for (std::size_t i = 0; i < courses.size(); ++i) {
    const double bound = std::max(result.tolerance, result.error_estimate) * result.largest[i % species];
    Peak peak = courses[i].peak;
    if (peak.time > 0 && courses[i].last >= peak.value - std::min(bound, peak.value) / 10) peak.time = end;
    const double largest = result.largest[i % species];
    peak.is_resolved = largest == 0 || peak.value > least_resolved(result) * largest;
    if (!peak.is_resolved) peak.time = end;
    peak.still_rising =
        peak.time >= end && peak.is_resolved && courses[i].climb > std::min(10 * bound, peak.value / 10);
    if (i < result.peaks.size()) result.peaks[i] = peak;
    if (i < base) continue;
    Peak& worst = result.base_peaks[i % species];
    std::optional<double> exceeded = worst.first_exceeded;
    if (peak.first_exceeded) exceeded = std::min(*peak.first_exceeded, exceeded.value_or(end));
    if (i < base + species || peak.value > worst.value) worst = peak;
    worst.first_exceeded = exceeded;
  }
}

void thin(Curve& curve) {
  std::vector<double>& x = curve.x;
  std::vector<double>& c = curve.concentration;
  if (x.size() < 3) return;
  const double highest = std::ranges::max(c);
  std::size_t kept = 0;
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (i + 1 < x.size() && x[i + 1] > x[kept]) {
      const double line = std::lerp(c[kept], c[i + 1], (x[i] - x[kept]) / (x[i + 1] - x[kept]));
      const double allowed = std::min(1e-4 * highest, 2e-3 * std::abs(c[i]) + 1e-9 * highest);
      if (std::abs(line - c[i]) <= allowed &&
          x[i + 1] - x[kept] < std::min(x.back() / 50, std::abs(x[i]) / 4))
        continue;
    }
    ++kept;
    x[kept] = x[i];
    c[kept] = c[i];
  }
  x.resize(kept + 1);
  c.resize(kept + 1);
}

void clear_negative_noise(Result& result) {
  const double share = std::max(result.tolerance, result.error_estimate);
  const auto clear = [&](double& value, std::size_t species) {
    if (value <= 0 && -value <= share * result.largest[species]) value = 0;
  };
  for (std::size_t i = 0; i < result.samples.size(); ++i) {
    Sample& sample = result.samples[i];
    const std::size_t species = i % result.species.size();
    clear(sample.concentration, species);
    if (sample.immobile) clear(*sample.immobile, species);
    if (sample.sorbed && *sample.sorbed < 0 && sample.concentration >= 0) sample.sorbed = 0;
  }
  for (auto* curves : {&result.profiles, &result.histories, &result.along_base}) {
    for (Curve& curve : *curves) {
      for (double& value : curve.concentration) clear(value, curve.species);
    }
  }
}

}  // namespace seepline
