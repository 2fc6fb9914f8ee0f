#include "exact/curves.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "domain/properties.hpp"
#include "exact/courses.hpp"
#include "support/subnormals.hpp"

namespace seepline::exact {
namespace {

constexpr double drawing_accuracy = 1e-5;

std::vector<double> drawn_times(const Result& result) {
  std::vector<double> times;
  for (const std::size_t t : plotted(result.times.size(), most_profiles)) {
    if (result.times[t] > 0) times.push_back(result.times[t]);
  }
  return times;
}

/// Evenly over the outputs and the source, and closely around its edges.
std::vector<double> drawn_offsets(const Case& problem) {
  const double half = problem.section->source_width / 2;
  std::vector<double> offsets = even_spread(std::min(problem.output.offsets.front(), -1.3 * half),
                                            std::max(problem.output.offsets.back(), 1.3 * half), 61);
  const double reach =
      std::min(0.25 * half, std::max(problem.section->source_edge, 1.5 * total_thickness(problem)));
  for (const double x : even_spread(-1, 1, 13)) {
    for (const double edge : {-half, half}) offsets.push_back(edge + reach * x * std::abs(x));
  }
  sort_unique(offsets);
  return offsets;
}

void add_section_curves(const Case& problem, const std::vector<Slab>& slabs,
                        const std::vector<std::size_t>& family, const std::function<void()>& tick,
                        Result& result) {
  const std::vector<double> offsets = drawn_offsets(problem);
  std::vector<double> depths = even_spread(0, total_thickness(problem), 25);
  for (std::size_t i = 1; i < slabs.size() && slabs.size() < 12; ++i) depths.push_back(slabs[i].top);
  sort_unique(depths);
  SeriesSolution base(problem, slabs, {family, {depths.back()}, offsets, 1, false}, drawing_accuracy, tick);
  SeriesSolution field(problem, slabs, {family, depths, offsets, 1, false}, 1e-3, tick);
  const auto values_of = [&](SeriesSolution& solution, double time, std::size_t member) {
    std::vector<double> all(solution.layout.size());
    solution.inversion.evaluate(time, all);
    std::vector<double> own;
    for (std::size_t i = member; i < all.size(); i += family.size()) own.push_back(all[i]);
    return own;
  };
  for (std::size_t i = 0; i < family.size(); ++i) {
    for (const double time : drawn_times(result))
      result.along_base.push_back({family[i], time, offsets, values_of(base, time, i)});
    for (const std::size_t t : plotted(result.times.size(), 2)) {
      if (result.times[t] > 0)
        result.fields.push_back(
            {family[i], result.times[t], offsets, depths, values_of(field, result.times[t], i)});
    }
  }
}

void add_curves(const Case& problem, const std::vector<Slab>& slabs, const std::vector<std::size_t>& family,
                const std::function<void()>& tick, Result& result) {
  if (end_time(problem) == 0) return;
  const std::vector<double> centre = problem.section ? std::vector{0.0} : std::vector<double>{};
  const std::vector<double> depths = drawn_depths(problem, slabs);
  SeriesSolution profiles(problem, slabs, {family, depths, centre, 1, false}, drawing_accuracy, tick);
  std::vector<double> values(profiles.layout.size());
  for (const double time : drawn_times(result)) {
    profiles.inversion.evaluate(time, values);
    for (std::size_t i = 0; i < family.size(); ++i) {
      Curve& curve = result.profiles.emplace_back(Curve{family[i], time, depths});
      for (std::size_t k = i; k < values.size(); k += family.size()) curve.concentration.push_back(values[k]);
    }
  }

  const std::vector<double> watched = watched_depths(problem);
  std::vector<double> shown;
  for (const std::size_t depth : plotted(watched.size(), most_histories)) shown.push_back(watched[depth]);
  SeriesSolution histories(problem, slabs, {family, shown, centre, 1, false}, problem.section ? 1e-6 : 1e-8,
                           tick);
  std::vector<double> times = even_spread(0, end_time(problem), 121);
  const std::vector<double> scanned = scan_times(problem, shown);
  times.insert(times.end(), scanned.begin(), scanned.end());
  sort_unique(times);
  const std::size_t first = result.histories.size();
  values.resize(histories.layout.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t s = family[i % family.size()];
    const double depth = shown[i / family.size()];
    result.histories.push_back({s, depth, times, {initial_concentration(problem, slabs, depth, s)}});
  }
  for (std::size_t k = 1; k < times.size(); ++k) {
    histories.inversion.evaluate(times[k], values);
    for (std::size_t i = 0; i < values.size(); ++i)
      result.histories[first + i].concentration.push_back(values[i]);
  }
  if (problem.section) add_section_curves(problem, slabs, family, tick, result);
}

}  // namespace

std::vector<double> drawn_depths(const Case& problem, const std::vector<Slab>& slabs) {
  const double points =
      problem.section ? 70 : std::clamp(6 * std::sqrt(peclet_number(problem)), 100.0, 600.0);
  std::vector<double> depths;
  for (const Slab& slab : slabs) {
    const double count =
        std::max(points * slab.thickness / total_thickness(problem), slabs.size() < 30 ? 8.0 : 1.0);
    const std::vector<double> own = even_spread(slab.top, slab.bottom(), static_cast<std::size_t>(count) + 1);
    depths.insert(depths.end(), own.begin(), own.end());
    // An early profile hugs the top of its layer, and one that meets an aquifer bends sharply at the bottom.
    for (int halvings = 1; halvings < 5 && slabs.size() < 30; ++halvings) {
      const double inset = std::ldexp(own[1] - own[0], -halvings);
      depths.insert(depths.end(), {own.front() + inset, own.back() - inset});
    }
  }
  sort_unique(depths);
  return depths;
}

Curves::Curves(const Case& problem, const std::vector<Slab>& slabs, std::vector<double> times,
               bool on_own_thread, std::function<void()> tick)
    : tick_(std::move(tick)),
      drawn_(on_own_thread, [this, &problem, &slabs, times = std::move(times), on_own_thread] {
        struct Stopped {};
        const std::function<void()> own_tick = [this] {
          if (stop_) throw Stopped{};
        };
        const WithoutSubnormals fast;
        Result drawn;
        drawn.times = times;
        for (const std::vector<std::size_t>& family : families_of(problem))
          add_curves(problem, slabs, family, on_own_thread ? own_tick : tick_, drawn);
        return drawn;
      }) {}

void Curves::add_to(Result& result) {
  Result drawn = drawn_.get(tick_);
  std::ranges::move(drawn.profiles, std::back_inserter(result.profiles));
  result.histories = std::move(drawn.histories);
  result.along_base = std::move(drawn.along_base);
  result.fields = std::move(drawn.fields);
}

}  // namespace seepline::exact
