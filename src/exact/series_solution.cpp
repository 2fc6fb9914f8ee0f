#include "exact/series_solution.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "domain/linearity.hpp"

namespace seepline::exact {
namespace {

std::vector<Drive::Event> events_of(const Series& series, double factor, double until) {
  std::vector<double> starts = {0};
  for (const Series::Point& point : series.points()) {
    if (point.at > starts.back() && point.at < until) starts.push_back(point.at);
  }
  std::vector<Drive::Event> events;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const double at = starts[i];
    const Drive::Event event{at, factor * (series.after(at) - (at > 0 ? series.before(at) : 0)),
                             factor * series.slope_after(at),
                             i + 1 < starts.size() ? starts[i + 1] : 2 * until};
    if (event.jump != 0 || event.slope != 0) events.push_back(event);
  }
  return events;
}

bool starts_with_solute(const Domain& domain, std::size_t s) {
  const auto is_stocked = [&](const Boundary& end) {
    return is_reservoir(end) &&
           (!end.concentration[s].is_zero() ||
            std::ranges::any_of(end.reactions, [](const Reaction& one) { return one.linear.constant != 0; }));
  };
  return is_stocked(domain.top) || is_stocked(domain.bottom) ||
         std::ranges::any_of(domain.slabs, [&](const Slab& slab) {
           return slab.starts_with(s) ||
                  std::ranges::any_of(domain.reactions_in(*slab.layer),
                                      [](const Reaction* one) { return one->linear.constant != 0; });
         });
}

/// One drive for all that is steady from time 0, and one for each series.
std::vector<Drive> drives_of(const Domain& domain, const std::vector<std::size_t>& family) {
  const std::vector<Complex> none(family.size());
  Excitation steady{std::ranges::any_of(family, [&](std::size_t s) { return starts_with_solute(domain, s); }),
                    none, none};
  std::vector<Drive> drives;
  const double flow = domain.darcy_flux.after(0);
  for (const auto side : {&Excitation::top, &Excitation::bottom}) {
    for (std::size_t i = 0; i < family.size(); ++i) {
      const Supply supply = side == &Excitation::top ? boundary_supply(domain.top, family[i], flow)
                                                     : boundary_supply(domain.bottom, family[i], -flow);
      if (supply.series == nullptr) continue;
      if (supply.series->is_constant()) {
        (steady.*side)[i] = supply.factor * supply.series->after(0);
        continue;
      }
      Excitation unit{false, none, none};
      (unit.*side)[i] = 1;
      drives.push_back({unit, events_of(*supply.series, supply.factor, domain.end_time),
                        supply.factor * supply.series->largest_magnitude(domain.end_time)});
    }
  }
  if (steady.from_within || steady.top != none || steady.bottom != none) drives.push_back({steady, {{0, 1}}});
  return drives;
}

std::vector<double> scales_of(const Domain& domain, const std::vector<std::size_t>& family,
                              bool in_proportion) {
  std::vector<double> scales(family.size());
  std::ranges::transform(family, scales.begin(), [&](std::size_t s) {
    return std::min(domain.largest_given[s],
                    in_proportion ? domain.output.limit[s].value_or(HUGE_VAL) : HUGE_VAL);
  });
  return scales;
}

FluxGauge gauge_of(const Domain& domain, const std::vector<std::size_t>& family) {
  FluxGauge gauge{std::abs(domain.darcy_flux.after(0))};
  for (const Material& layer : domain.layers) {
    for (const std::size_t s : family) {
      const double own = layer.initial_dispersion(s, gauge.darcy);
      gauge.stiffest = std::max(gauge.stiffest, own / layer.thickness);
    }
  }
  return gauge;
}

}  // namespace

SeriesSolution::SeriesSolution(const Domain& domain, Layout places, double accuracy,
                               std::function<void()> tick, bool in_proportion)
    : layout(std::move(places)),
      transform_(domain.section ? make_strip(domain, layout, accuracy) : make_column(domain, layout)),
      inversion(*transform_, layout, drives_of(domain, layout.family),
                scales_of(domain, layout.family, in_proportion), gauge_of(domain, layout.family),
                domain.end_time, accuracy, std::move(tick)) {}

std::vector<std::vector<std::size_t>> families_of(const Domain& domain) {
  std::vector<std::size_t> labels(domain.species.size());
  std::iota(labels.begin(), labels.end(), 0);
  for (const Reaction* reaction : domain.all_reactions()) {
    for (const Reaction::Change& change : reaction->changes) {
      const std::size_t from = labels[change.species];
      const std::size_t to = labels[reaction->inputs[0]];
      std::ranges::replace(labels, from, to);
    }
  }
  std::map<std::size_t, std::vector<std::size_t>> by_label;
  for (const std::size_t s : parents_first(domain)) by_label[labels[s]].push_back(s);
  std::vector<std::vector<std::size_t>> families;
  families.reserve(by_label.size());
  for (auto& [label, family] : by_label) families.push_back(std::move(family));
  return families;
}

}  // namespace seepline::exact
