#include "results/difference.hpp"

#include <cmath>

#include "results/water.hpp"

namespace seepline {
namespace {

void widen(double& worst, double a, double b, double scale) {
  const double gap = std::abs(a - b);
  if (gap != 0) worst = worst_of(worst, gap / std::max(scale, gap));
}

/// The largest flux that a species has shown: at an output, at an end, or on average since the start.
std::vector<double> flux_scales(const Result& result, std::vector<double> scales) {
  const std::size_t species = result.species.size();

  for (std::size_t i = 0; i < result.samples.size(); ++i) {
    scales[i % species] = std::max(scales[i % species], std::abs(result.samples[i].flux));
  }
  for (std::size_t s = 0; s < species && result.times.back() > 0; ++s) {
    scales[s] = std::max(scales[s], result.flux_scales[s]);
    for (std::size_t t = 0; t < result.times.size(); ++t) {
      const Budget& budget = result.budget(t, s);
      const double passed = std::max(std::abs(budget.entered_top), std::abs(budget.left_bottom));
      if (result.times[t] > 0) scales[s] = std::max(scales[s], passed / result.times[t]);
    }
  }
  return scales;
}

void compare_water(const Result& result, const Result& reference, Difference& apart) {
  const WaterResult& water = reference.water;
  const double scale = flow_scale(water);
  double fastest = reference.times.back() > 0 ? scale / reference.times.back() : 0;
  for (const WaterSample& sample : water.samples) fastest = std::max(fastest, std::abs(sample.darcy_flux));
  for (std::size_t i = 0; i < water.samples.size(); ++i) {
    const WaterSample& a = result.water.samples[i];
    widen(apart.water_content, a.water_content, water.samples[i].water_content, 1);
    widen(apart.darcy_flux, a.darcy_flux, water.samples[i].darcy_flux, fastest);
  }
  for (std::size_t t = 0; t < water.budgets.size(); ++t) {
    for (const auto term : {&WaterBudget::entered_top, &WaterBudget::left_bottom, &WaterBudget::runoff,
                            &WaterBudget::evaporated, &WaterBudget::transpired, &WaterBudget::ponded})
      widen(apart.water_flows, result.water.budgets[t].*term, water.budgets[t].*term, scale);
    const auto gained = [&](const WaterResult& one) {
      return one.budgets[t].stored - one.budgets[t].initial;
    };
    widen(apart.water_flows, gained(result.water), gained(water), scale);
  }
  apart.flows = worst_of(apart.water_flows, apart.mass);
}

}  // namespace

Difference difference(const Result& result, const Result& reference) {
  const std::size_t species = reference.species.size();
  const std::vector<double> fluxes = flux_scales(reference, result.flux_scales);
  std::vector<double> largest(species);
  std::ranges::transform(result.largest, reference.largest, largest.begin(),
                         [](double a, double b) { return std::max(a, b); });
  // Immobile water may start with more than the mobile water ever gets.
  std::vector<double> largest_immobile = largest;
  for (std::size_t i = 0; i < reference.samples.size(); ++i)
    largest_immobile[i % species] =
        std::max(largest_immobile[i % species], reference.samples[i].immobile.value_or(0));
  Difference apart;
  for (std::size_t i = 0; i < reference.samples.size(); ++i) {
    const Sample& a = result.samples[i];
    const Sample& b = reference.samples[i];
    widen(apart.concentration, a.concentration, b.concentration, largest[i % species]);
    widen(apart.concentration, a.immobile.value_or(0), b.immobile.value_or(0), largest_immobile[i % species]);
    widen(apart.flux, a.flux, b.flux, fluxes[i % species]);
  }
  for (std::size_t i = 0; i < reference.peaks.size(); ++i) {
    widen(apart.peak, result.peaks[i].value, reference.peaks[i].value, largest[i % species]);
  }
  for (std::size_t s = 0; s < species; ++s) {
    widen(apart.peak, result.base_peaks[s].value, reference.base_peaks[s].value, largest[s]);
    const double scale = mass_scale(reference, s);
    for (std::size_t t = 0; t < reference.times.size(); ++t) {
      for (const auto term : {&Budget::stored, &Budget::entered_top, &Budget::left_bottom, &Budget::reacted,
                              &Budget::drained}) {
        widen(apart.mass, result.budget(t, s).*term, reference.budget(t, s).*term, scale);
      }
    }
  }
  for (std::size_t i = 0; i < std::min(result.profiles.size(), reference.profiles.size()); ++i) {
    const Curve& a = result.profiles[i];
    const Curve& b = reference.profiles[i];
    if (a.x != b.x) continue;
    for (std::size_t k = 0; k < a.x.size(); ++k)
      widen(apart.profile, a.concentration[k], b.concentration[k], largest[a.species]);
  }
  if (!result.water.budgets.empty() && !reference.water.budgets.empty())
    compare_water(result, reference, apart);
  return apart;
}

bool is_smeared(const Result& poorer, const Result& richer, double noise) {
  constexpr double smeared_rise = 0.1;
  const auto rises = [](double from, double to) { return to - from > smeared_rise * to; };
  for (const auto peaks : {&Result::peaks, &Result::base_peaks}) {
    for (std::size_t i = 0; i < (richer.*peaks).size(); ++i) {
      const std::size_t s = i % richer.species.size();
      const double peak = (richer.*peaks)[i].value;
      if (rises(poorer.largest[s], richer.largest[s]) ||
          (peak > noise * richer.largest[s] && rises((poorer.*peaks)[i].value, peak)))
        return true;
    }
  }
  return false;
}

}  // namespace seepline
