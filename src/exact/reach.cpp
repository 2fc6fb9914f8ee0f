/// The highest concentration that each depth ever has is sampled, and the deepest interval that may hold the
/// limit is sampled again until it is narrow enough.
#include "exact/reach.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "exact/courses.hpp"
#include "exact/exact.hpp"
#include "results/limits.hpp"
#include "results/start.hpp"
#include "support/spacing.hpp"

namespace seepline::exact {
namespace {

constexpr int most_passes = 12;
constexpr std::size_t depths_per_pass = 12;
/// The inversion's error over the limit, in the first passes. Each pass that leaves it in doubt takes the
/// square of that.
constexpr double first_accuracy = 1e-3;
/// A peak between two moments is taken from a parabola, whose error is within this share of what it adds.
constexpr double parabola_doubt = 0.1;

struct Highest {
  double value;
  double error;
};

class Search {
 public:
  Search(const Domain& domain, const Family& family, std::size_t member, double largest,
         const std::function<void()>& tick)
      : domain_(domain),
        family_(family),
        member_(member),
        species_(family[member]),
        limit_(domain.output.limit[species_].value_or(0)),
        accuracy_(first_accuracy * std::min(limit_ / largest, 1.0)),
        tick_(tick),
        offsets_(domain.output.offsets) {
    if (domain.section) offsets_.push_back(0);
    sort_unique(offsets_);
  }

  Reach run() {
    const std::optional<double> initial = initial_reach(domain_, species_);
    const double bottom = domain_.gridded_slabs.back().bottom();
    if (initial >= bottom || domain_.end_time == 0) return {initial};
    std::vector<double> depths = even_spread(initial.value_or(0), domain_.thickness, depths_per_pass + 1);
    for (const Slab& slab : domain_.gridded_slabs) {
      if (slab.bottom() > depths[0]) depths.push_back(slab.bottom());
    }
    sort_unique(depths);
    sample(depths);
    if (initial) highest_[*initial] = {HUGE_VAL, 0};
    for (int pass = 0;; ++pass) {
      const auto sure = std::find_if(highest_.rbegin(), highest_.rend(), [&](const auto& one) {
        return one.second.value - one.second.error > limit_;
      });
      if (sure == highest_.rbegin())
        return {domain_.gridded_slabs.back().beyond ? HUGE_VAL : domain_.thickness};
      const auto [from, to] = deepest_doubt();
      if (from > to) return {};
      const bool is_reached = sure != highest_.rend();
      const double reached = sure == highest_.rend() ? 0 : sure->first;
      const bool is_narrow = sure != highest_.rend() && to - reached <= limit_accuracy * reached;
      if (is_narrow || pass == most_passes)
        return {sure == highest_.rend() ? std::nullopt
                                        : std::optional(between(sure->first, std::prev(sure)->first)),
                is_narrow};
      if (highest_[from].error > std::abs(highest_[from].value - limit_)) accuracy_ *= first_accuracy;
      // A doubt that goes on from the deepest certain depth is all sampled again, since it may be only noise.
      const auto next = highest_.upper_bound(reached);
      const bool is_joined = std::all_of(next, highest_.upper_bound(from), [&](const auto& one) {
        return one.second.value + one.second.error >= limit_;
      });
      const double top = is_joined && from > reached ? reached : from;
      highest_.erase(highest_.upper_bound(top), highest_.lower_bound(to));
      depths = even_spread(top, to, depths_per_pass + 1);
      if (top == reached && is_reached) depths.erase(depths.begin());
      sample(depths);
    }
  }

 private:
  void sample(const std::vector<double>& depths) {
    SeriesSolution solution(domain_, {family_, depths, offsets_, 1, false},
                            std::clamp(accuracy_, domain_.section ? 1e-9 : full_accuracy, 1e-4), tick_,
                            accuracy_ < full_accuracy);
    const std::vector<double> times = scan_times(domain_, depths);
    std::vector<std::vector<double>> rows(times.size(), std::vector<double>(solution.layout.size()));
    for (std::size_t t = 1; t < times.size(); ++t) solution.inversion.evaluate(times[t], rows[t]);
    for (std::size_t z = 0; z < depths.size(); ++z) {
      Highest& highest = highest_[depths[z]] = {0, 0};
      for (std::size_t offset = 0; offset < solution.layout.offset_count(); ++offset) {
        const std::size_t place = solution.layout.at(concentration, z, member_, offset);
        for (std::size_t t = 1; t < times.size(); ++t) {
          const double gain =
              t > 1 && t + 1 < times.size()
                  ? summit(&times[t - 1], {rows[t - 1][place], rows[t][place], rows[t + 1][place]})
                  : 0;
          if (rows[t][place] + gain > highest.value) highest = {rows[t][place] + gain, parabola_doubt * gain};
        }
      }
      highest.error += solution.inversion.errors()[member_];
      if (!domain_.is_given_at(depths[z], species_)) continue;
      highest = {
          (depths[z] == 0 ? domain_.top : domain_.bottom).concentration[species_].highest(domain_.end_time),
          0};
    }
  }

  /// What a parabola through three moments adds to the middle one, if that is the highest. Moments that are
  /// spaced very unevenly straddle a jump, and add nothing.
  static double summit(const double* times, const std::array<double, 3>& values) {
    const double before = times[1] - times[0];
    const double after = times[2] - times[1];
    if (values[1] <= values[0] || values[1] <= values[2] || std::max(before / after, after / before) > 4)
      return 0;
    const double bend =
        ((values[1] - values[0]) / before + (values[1] - values[2]) / after) / (before + after);
    return std::pow((values[1] - values[0]) / before - bend * before, 2) / (4 * bend);
  }

  /// The depths about the deepest sample that may exceed the limit, or hide a hump that does. Reversed if
  /// there is none.
  std::pair<double, double> deepest_doubt() const {
    for (auto here = std::prev(highest_.end());; --here) {
      const auto above = here == highest_.begin() ? here : std::prev(here);
      const auto below = std::next(here) == highest_.end() ? here : std::next(here);
      const auto [value, error] = here->second;
      if (value + error > limit_) return {below == here ? above->first : here->first, below->first};
      const bool is_hump =
          above != here && below != here && value > std::max(above->second.value, below->second.value);
      if (is_hump && 2 * value - std::min(above->second.value, below->second.value) > limit_)
        return {above->first, below->first};
      if (here == highest_.begin()) return {1, 0};
    }
  }

  double between(double above, double below) const {
    const double high = highest_.at(above).value;
    const double low = highest_.at(below).value;
    return std::isinf(high) ? above : std::lerp(above, below, std::min((high - limit_) / (high - low), 1.0));
  }

  const Domain& domain_;
  const Family& family_;
  std::size_t member_;
  std::size_t species_;
  double limit_;
  double accuracy_;
  const std::function<void()>& tick_;
  std::vector<double> offsets_;
  std::map<double, Highest> highest_;  ///< by depth
};

}  // namespace

Reach find_reach(const Domain& domain, const Family& family, std::size_t member, double largest,
                 const std::function<void()>& tick) {
  return Search(domain, family, member, largest, tick).run();
}

}  // namespace seepline::exact
