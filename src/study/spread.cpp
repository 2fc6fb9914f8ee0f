#include "study/spread.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

namespace seepline::study {
namespace {

Percentiles percentiles_of(std::vector<double> values) {
  std::ranges::sort(values);
  Percentiles band;
  band.mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (std::size_t i = 0; i < percentiles.size(); ++i) {
    const double place = percentiles.at(i) / 100.0 * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    band.levels.at(i) =
        std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - std::floor(place));
  }
  return band;
}

/// From −½ to ½ with a mean of 0. Ties share their mean rank.
std::vector<double> ranks_of(const std::vector<double>& values) {
  std::vector<double> sorted = values;
  std::ranges::sort(sorted);
  std::vector<double> ranks;
  for (const double value : values) {
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
    ranks.push_back(static_cast<double>((first - sorted.begin()) + (last - sorted.begin())) /
                        static_cast<double>(2 * values.size()) -
                    0.5);
  }
  return ranks;
}

Influence influence_of(std::size_t parameter, const std::vector<double>& inputs,
                       const std::vector<double>& peaks) {
  const auto product = [](const auto& a, const auto& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const double total = product(peaks, peaks);
  if (total == 0 || product(inputs, inputs) == 0) return {parameter, 0, 0};
  std::map<double, std::pair<double, double>> groups;  // the sum and the count
  for (const double input : inputs) groups[input];
  const bool is_sampled = groups.size() > 20;
  const double bins = std::min(std::sqrt(static_cast<double>(inputs.size())), 20.0);
  groups.clear();
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    auto& [sum, count] = groups[is_sampled ? std::floor((inputs[i] + 0.5) * std::floor(bins)) : inputs[i]];
    sum += peaks[i];
    ++count;
  }
  double share = 0;
  for (const auto& [key, group] : groups) share += group.first * group.first / group.second / total;
  const double by_chance =
      is_sampled ? static_cast<double>(groups.size() - 1) / static_cast<double>(inputs.size() - 1) : 0;
  const double correlation = product(inputs, peaks) / std::sqrt(total * product(inputs, inputs));
  // With few samples, the allowance for chance could hide a trend that is plain.
  const double of_trend =
      is_sampled ? correlation * correlation - 1 / static_cast<double>(inputs.size() - 1) : 0;
  return {parameter, std::max({(share - by_chance) / (1 - by_chance), of_trend, 0.0}), correlation};
}

}  // namespace

Spread spread_of(const std::vector<SweepRun>& runs, const std::vector<double>& times, std::size_t species) {
  const auto collect = [&](const auto& of) {
    std::vector<double> values;
    for (const SweepRun& run : runs) {
      if (run.failure.empty()) values.push_back(of(run));
    }
    return values;
  };
  const auto share_exceeded = [&](double time) {
    return percentiles_of(collect([&](const SweepRun& run) {
             return run.peaks[species].first_exceeded.value_or(INFINITY) <= time ? 1 : 0;
           }))
        .mean;
  };
  Spread spread;
  for (std::size_t t = 0; t < times.size(); ++t) {
    spread.over_time.push_back(percentiles_of(
        collect([&](const SweepRun& run) { return run.curve[t * run.peaks.size() + species]; })));
    spread.over_time.back().exceeded = share_exceeded(times[t]);
  }
  const std::vector<double> peaks = collect([&](const SweepRun& run) { return run.peaks[species].value; });
  spread.peak = percentiles_of(peaks);
  spread.peak.exceeded = share_exceeded(std::numeric_limits<double>::max());
  spread.peak_time = percentiles_of(collect([&](const SweepRun& run) { return run.peaks[species].time; }));
  spread.still_rising = std::ranges::count(
      collect([&](const SweepRun& run) { return run.peaks[species].still_rising ? 1 : 0; }), 1);
  spread.rising_again = std::ranges::count(
      collect([&](const SweepRun& run) { return run.peaks[species].rises_again ? 1 : 0; }), 1);
  spread.unresolved = std::ranges::count(
      collect([&](const SweepRun& run) { return run.peaks[species].is_resolved ? 1 : 0; }), 0);
  spread.unsettled = std::ranges::count(
      collect([&](const SweepRun& run) { return run.peaks[species].limit_is_settled ? 1 : 0; }), 0);
  for (std::size_t k = 0; k < runs[0].values.size(); ++k) {
    spread.influences.push_back(influence_of(
        k, ranks_of(collect([&](const SweepRun& run) { return run.values[k]; })), ranks_of(peaks)));
  }
  std::ranges::stable_sort(spread.influences, std::greater(), &Influence::variance_share);
  return spread;
}

}  // namespace seepline::study
