#include "exact/courses.hpp"

#include <algorithm>
#include <cmath>

#include "domain/time_scales.hpp"
#include "results/start.hpp"
#include "support/search.hpp"

namespace seepline::exact {
namespace {

struct Moment {
  double time;
  bool ends_period;
};

/// After each change, in steps that grow with the time since. A front is √(2 / Pe) of its age wide.
std::vector<Moment> moments_of(const Domain& domain, const std::vector<double>& depths) {
  const double growth = std::clamp(std::sqrt(2 / peclet_number(domain)), 1e-3, domain.section ? 0.1 : 0.25);
  double quiet = quiet_time(domain, depths);
  for (const Reaction* reaction : domain.all_reactions()) {
    quiet = std::min(quiet, 0.05 / std::max(reaction->linear.dissolved, reaction->linear.sorbed));
  }
  std::vector<Moment> moments = {{0, true}};
  for (const Period& period : domain.periods) {
    const double duration = period.end - period.start;
    double lag = std::max(quiet / 8, 100 * time_rounding * period.start);
    if (!period.starts_with_jump) lag = std::max(lag, std::min(quiet, duration / 2));
    while (lag * (1 + growth / 2) < duration) {
      moments.push_back({period.start + lag, false});
      lag *= lag < quiet ? 2 : 1 + growth;
    }
    moments.push_back({period.end, true});
  }
  return moments;
}

Course follow(const std::vector<Moment>& moments, const std::vector<double>& values, const Signal& signal,
              std::optional<double> limit, double noise) {
  Peak peak{values[0], 0, false, std::nullopt};
  const auto count = [&](double from, double time, double value) {
    if (limit && value > *limit && !peak.first_exceeded)
      peak.first_exceeded = time == 0 ? 0 : find_crossing(signal, *limit, from, time);
    if (value <= peak.value + (peak.time == 0 ? noise : 0)) return;
    peak.value = value;
    peak.time = time;
  };
  count(0, 0, values[0]);
  const double highest = std::ranges::max(values);
  const std::size_t last = values.size() - 1;
  for (std::size_t k = 1; k <= last; ++k) {
    const std::size_t next = std::min(k + 1, last);
    const double drop = values[k] - std::min(values[k - 1], values[next]);
    const bool turns = values[k] >= values[k - 1] && values[k] >= values[next] && drop > noise;
    const bool matters =
        values[k] + drop >= highest || (limit && !peak.first_exceeded && values[k] + drop > *limit);
    const auto search = [&](std::size_t from, std::size_t to) {
      const auto [time, value] = find_maximum(signal, moments[from].time, moments[to].time);
      if (value > values[k] + noise) count(moments[from].time, time, value);
    };
    // The end of a period may be a corner, so the two sides are searched apart, and only if they slope away.
    const bool is_corner = moments[k].ends_period;
    const auto is_higher = [&](std::size_t toward) {
      return signal(std::lerp(moments[k].time, moments[toward].time, 1e-4)) > values[k];
    };
    if (turns && matters && (!is_corner || is_higher(k - 1))) search(k - 1, is_corner ? k : next);
    count(moments[k - 1].time, moments[k].time, values[k]);
    if (turns && matters && is_corner && next > k && is_higher(next)) search(k, next);
  }
  if (last == 0) return {peak, values[0]};
  const double back = slope_reach * (moments[last].time - moments[last - 1].time);
  return {peak, values[last], (values[last] - signal(moments[last].time - back)) / back * moments[last].time};
}

}  // namespace

double peclet_number(const Domain& domain) {
  const double flow = std::abs(domain.darcy_flux.after(0));
  double largest = 0;
  for (std::size_t s = 0; s < domain.species.size(); ++s) {
    double sum = 0;
    for (const Material& layer : domain.layers) {
      sum += flow * layer.thickness / layer.initial_dispersion(s, flow);
    }
    largest = std::max(largest, sum);
  }
  return largest;
}

std::vector<double> scan_times(const Domain& domain, const std::vector<double>& depths) {
  std::vector<double> times;
  for (const Moment& moment : moments_of(domain, depths)) times.push_back(moment.time);
  return times;
}

Scan scan(const Domain& domain, SeriesSolution& solution) {
  const Layout& layout = solution.layout;
  const std::vector<Moment> moments = moments_of(domain, layout.depths);
  Scan found;
  for (const Moment& moment : moments) {
    std::vector<double>& values = found.values.emplace_back(layout.places());
    if (moment.time > 0) solution.inversion.evaluate(moment.time, values);
  }
  const std::size_t members = layout.family.size();
  std::vector<double> values(moments.size());
  for (std::size_t place = 0; place < layout.places(); ++place) {
    const std::size_t s = layout.family[place % members];
    const double depth = layout.depths[place / members / layout.offset_count()];
    const double share =
        domain.section && depth == 0 ? source_share(*domain.section, layout.offsets[place / members]) : 1;
    const double opening = share * opening_concentration(domain, depth, s);
    found.values[0][place] = std::max(share * initial_concentration(domain, depth, s), opening);
    std::ranges::transform(found.values, values.begin(),
                           [&](const std::vector<double>& row) { return row[place]; });
    const Signal signal = [&](double time) {
      double value = opening;
      if (time > 0) solution.inversion.evaluate(time, {&value, 1}, place);
      return value;
    };
    const double noise = 3 * solution.inversion.errors()[place % members];
    Course& course =
        found.courses.emplace_back(follow(moments, values, signal, domain.output.limit[s], noise));
    const Boundary* end = depth == 0 ? &domain.top
                          : place / members / layout.offset_count() + 1 == layout.depths.size()
                              ? &domain.bottom
                              : nullptr;
    if (end == nullptr || end->type != Boundary::Type::concentration) continue;
    // A given concentration can peak on the far side of a jump, where no scan lands.
    course.peak.value = -1;
    for (const Period& period : domain.periods) {
      for (const double time : {period.start, period.end}) {
        const double value = share * end->concentration[s].on_piece(period.middle(), time);
        if (value > course.peak.value) course.peak = {value, time, false, course.peak.first_exceeded};
      }
    }
    if (course.peak.value < 0) course.peak.value = opening;
  }
  return found;
}

}  // namespace seepline::exact
