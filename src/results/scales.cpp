#include "results/scales.hpp"

#include <algorithm>
#include <cmath>

#include "support/worst.hpp"

namespace seepline {
namespace {

constexpr double least_mass_share = 1e-3;  ///< of what the layers hold at the most
constexpr double least_flux_share = 0.01;  ///< of what the largest concentration would drive through them
/// That flux means nothing for a layer that is kept mixed or sealed, so it stays within these multiples of
/// the mean flux.
constexpr Range around_mean_flux{1e-3, 10};

}  // namespace

void set_least_scales(const Domain& domain, Result& result) {
  const double until = domain.end_time;
  for (std::size_t s = 0; s < domain.species.size() && until > 0; ++s) {
    double resistance = 0;
    for (const Material& layer : domain.layers) {
      resistance +=
          layer.thickness / layer.bulk_dispersion(s, layer.mobile_diffusion[s].highest(until), 0, 0);
      const auto produces = [&](const Reaction* reaction) {
        return std::ranges::any_of(reaction->changes,
                                   [&](Reaction::Change one) { return one.species == s && one.amount > 0; });
      };
      if (std::ranges::any_of(domain.reactions_in(layer), produces)) {
        result.mass_scales[s] +=
            least_mass_share * result.largest[s] * layer.linear_capacity[s] * layer.thickness;
      }
    }
    const double moved = mass_scale(result, s) / until;
    result.flux_scales[s] = std::max(result.flux_scales[s],
                                     std::clamp(least_flux_share * result.largest[s] / resistance,
                                                around_mean_flux.low * moved, around_mean_flux.high * moved));
  }
}

void note_stored(std::size_t species, double mass, Result& result) {
  result.mass_scales[species] = std::max(result.mass_scales[species], least_mass_share * mass);
}

double mass_scale(const Result& result, std::size_t species) {
  double scale = result.mass_scales[species];
  for (std::size_t t = 0; t < result.times.size(); ++t) {
    for (const auto term : budget_terms) scale = std::max(scale, std::abs(result.budget(t, species).*term));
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
