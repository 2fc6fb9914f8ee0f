#include "results/start.hpp"

#include <algorithm>
#include <cmath>

#include "results/curves.hpp"

namespace seepline {
namespace {

void set_initial_sample(const Domain& domain, double depth, std::size_t species, Sample& sample) {
  const Position position = locate(domain.slabs, depth);
  const Slab& slab = domain.slabs[position.slab];
  const Material& layer = *slab.layer;
  const std::vector<double> c = slab.initial(position.share);
  const std::vector<double> still = layer.immobile_at_start(c);
  const double gradient = (slab.initial_bottom[species] - slab.initial_top[species]) / slab.thickness;
  sample.concentration = initial_concentration(domain, depth, species);
  sample.flux = (domain.is_stationary[species] ? 0 : sample.darcy_flux) * c[species] -
                layer.initial_dispersion(species, sample.darcy_flux) * gradient;
  if (sample.immobile) sample.immobile = still[species];
  const auto sorbed_in = [&](Zone zone, const std::vector<double>& own) {
    const double at_equilibrium = layer.sorption[species].law
                                      ? sorbed_at_equilibrium(layer.sorption[species], species, own)
                                      : layer.linear_sorption[species] / layer.dry_density * own[species];
    return zone.solid_share * (at_equilibrium + layer.initial_excess(species, own));
  };
  if (sample.sorbed) sample.sorbed = sorbed_in(layer.mobile_zone, c) + sorbed_in(layer.immobile_zone, still);
}

}  // namespace

Result blank_result(const Domain& domain) {
  Result result;
  result.species = domain.species;
  result.times = domain.output.times;
  result.depths = domain.output.depths;
  result.offsets = domain.output.offsets;
  result.tolerance = domain.tolerance;
  const std::size_t count = domain.species.size();
  const std::size_t per_depth = result.offset_count() * count;
  result.peaks.resize(result.depths.size() * per_depth);
  result.base_peaks.resize(count);
  result.reaches.resize(count);
  result.largest.resize(count);
  result.flux_scales.resize(count);
  result.mass_scales.resize(count);
  result.budgets.resize(result.times.size() * count);
  result.samples.reserve(result.times.size() * result.peaks.size());

  std::vector<Position> positions(result.depths.size());
  std::ranges::transform(result.depths, positions.begin(),
                         [&](double depth) { return locate(domain.slabs, depth); });
  for (const double time : result.times) {
    const std::vector<double> fluxes = domain.darcy_fluxes(time * (1 - time_rounding), time);
    for (const Position position : positions) {
      Sample sample;
      sample.darcy_flux = darcy_flux_at(domain.slabs, position, fluxes);
      const Material& layer = *domain.slabs[position.slab].layer;
      if (layer.has_immobile_zone()) sample.immobile = 0;
      if (layer.dry_density > 0) sample.sorbed = 0;
      result.samples.insert(result.samples.end(), per_depth, sample);
    }
  }
  return result;
}

double initial_concentration(const Domain& domain, double depth, std::size_t species) {
  const auto [index, share] = locate(domain.slabs, depth);
  const bool is_last = index + 1 == domain.slabs.size() || domain.slabs[index + 1].beyond;
  const Boundary* end = depth == 0 ? &domain.top : is_last && share == 1 ? &domain.bottom : nullptr;
  if (end != nullptr && !domain.is_stationary[species] &&
      (is_reservoir(*end) || end->type == Boundary::Type::concentration)) {
    return end->concentration[species].after(0);
  }
  return domain.slabs[index].initial(species, share);
}

double opening_concentration(const Domain& domain, double depth, std::size_t species) {
  const auto [index, share] = locate(domain.slabs, depth);
  const double above = initial_concentration(domain, depth, species);
  if (share < 1 || index + 1 == domain.slabs.size()) return above;
  // Two half-spaces in contact meet at the mean of their values, weighted by √(bulk dispersion × capacity).
  const double flux = darcy_flux_at(domain.slabs, {index, share}, domain.darcy_fluxes(0, 0));
  const auto weight = [&](const Material& layer) {
    return std::sqrt(layer.initial_dispersion(species, flux) * layer.instant_capacity[species]);
  };
  const Material& upper = *domain.slabs[index].layer;
  const Material& lower = *domain.slabs[index + 1].layer;
  if (upper.sorption[species].law || lower.sorption[species].law || weight(lower) == 0) return above;
  return above + (domain.slabs[index + 1].initial_top[species] - above) * weight(lower) /
                     (weight(upper) + weight(lower));
}

void set_initial_outputs(const Domain& domain, const std::vector<double>& profile_depths, Result& result) {
  const std::size_t species = result.species.size();
  for (std::size_t i = 0; i < result.peaks.size(); ++i) {
    const double depth = result.depths[i / species / result.offset_count()];
    set_initial_sample(domain, depth, i % species, result.samples[i]);
    if (domain.section && depth == 0) {
      result.samples[i].concentration *= source_share(*domain.section, result.offsets[i / species]);
    }
  }
  if (profile_depths.empty() || plotted(result.times.size(), most_profiles)[0] > 0) return;
  for (std::size_t s = 0; s < species; ++s) {
    Curve& curve = result.profiles.emplace_back(Curve{s, 0, profile_depths});
    for (const double depth : profile_depths)
      curve.concentration.push_back(initial_concentration(domain, depth, s));
  }
}

double source_share(const Section& section, double offset) {
  return std::clamp(0.5 + (section.source_width / 2 - std::abs(offset)) / section.source_edge, 0.0, 1.0);
}

}  // namespace seepline
