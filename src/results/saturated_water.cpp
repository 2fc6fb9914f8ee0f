#include "results/saturated_water.hpp"

#include <algorithm>

#include "results/curves.hpp"
#include "results/start.hpp"
#include "results/water.hpp"
#include "support/spacing.hpp"

namespace seepline {
namespace {

/// The head rises with depth by g − q / K, and q falls in a straight line through a drain.
std::vector<WaterSample> samples_at(const Domain& domain, double time, const std::vector<double>& depths) {
  const SoilWater& ends = domain.heads.value();
  const double inside = time * (1 - time_rounding);
  const std::vector<double> fluxes = domain.darcy_fluxes(inside, time);
  const auto rise_within = [&](Position to) {
    const Slab& slab = domain.slabs[to.slab];
    const double mean = darcy_flux_at(domain.slabs, {to.slab, to.share / 2}, fluxes);
    return to.share * slab.thickness * (ends.gravity - mean / slab.layer->conductivity.value());
  };
  std::vector<double> rises = {0};
  for (std::size_t slab = 0; slab < domain.slabs.size(); ++slab)
    rises.push_back(rises.back() + rise_within({slab, 1}));
  const double top = ends.top.type == FlowBoundary::Type::head
                         ? ends.top.head.on_piece(inside, time)
                         : ends.bottom.head.on_piece(inside, time) - rises.back();
  std::vector<WaterSample> samples;
  for (const double depth : depths) {
    const Position at = locate(domain.slabs, depth);
    samples.push_back({top + rises[at.slab] + rise_within(at), domain.slabs[at.slab].layer->porosity,
                       darcy_flux_at(domain.slabs, at, fluxes)});
  }
  return samples;
}

/// The fluxes are straight lines within a period.
void add_flows(const Domain& domain, double from, double to, WaterBudget& budget) {
  const std::vector<double> fluxes = domain.darcy_fluxes((from + to) / 2, (from + to) / 2);
  budget.entered_top += (to - from) * fluxes.front();
  budget.left_bottom += (to - from) * fluxes.back();
  for (const Material& layer : domain.layers)
    budget.drained += (to - from) * layer.drain.after((from + to) / 2);
}

}  // namespace

WaterResult saturated_water(const Domain& domain) {
  constexpr std::size_t points_in_drain = 9;
  const std::vector<double>& times = domain.output.times;
  WaterResult water;
  WaterBudget budget;
  for (const Material& layer : domain.layers)
    budget.initial = budget.stored += layer.porosity * layer.thickness;
  water.history.emplace_back(0, budget);
  auto period = domain.periods.begin();
  double reached = 0;
  for (const double time : times) {
    while (reached < time) {
      while (period->end <= reached) ++period;
      const double next = std::min(period->end, time);
      add_flows(domain, std::exchange(reached, next), next, budget);
      water.history.emplace_back(next, budget);
    }
    water.budgets.push_back(budget);
    std::ranges::copy(samples_at(domain, time, domain.output.depths), std::back_inserter(water.samples));
  }
  std::vector<double> depths;
  for (const Slab& slab : domain.slabs) {
    std::ranges::copy(even_spread(slab.top + 1e-9 * slab.thickness, slab.bottom(),
                                  slab.layer->drain.is_zero() ? 2 : points_in_drain),
                      std::back_inserter(depths));
  }
  for (const std::size_t t : plotted(times.size(), most_profiles))
    water.profiles.push_back({times[t], depths, samples_at(domain, times[t], depths)});
  water.balance_error = water_balance_error(water);
  return water;
}

Result without_grid(const Domain& domain) {
  Result result = blank_result(domain);
  result.method = "Darcy's law, with no grid";
  return result;
}

}  // namespace seepline
