/// The value of one input at which the peak at the bottom just meets its limit.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "domain/checks.hpp"
#include "model/labels.hpp"
#include "model/properties.hpp"
#include "seepline/study.hpp"
#include "solver/entry.hpp"
#include "study/bottom.hpp"
#include "study/parallel.hpp"
#include "support/search.hpp"
#include "support/spacing.hpp"
#include "support/stopwatch.hpp"

namespace seepline::study {
namespace {

constexpr std::size_t scanned_values = 17;
/// A range that spans more than this factor is scanned in its logarithm.
constexpr double logarithmic_span = 5;
/// A peak that lay on its limit could not be said to meet it. So it is sought this share below, and ten times
/// as far each time that the error leaves the verdict in doubt.
constexpr double least_margin = 1e-5;
constexpr double most_margin = 0.1;
/// A hump or a dip between two scanned values is followed if its neighbours bring it this near the limit.
constexpr double turning_reach = 2;

/// Works in shares of the range, from 0 to 1.
class Seeker {
 public:
  Seeker(const SeekPlan& plan, const Entered& own)
      : plan_(plan), vary_(own.for_caller(plan.vary)), options_(own.options) {}

  Seek run() {
    scan();
    follow_turns();
    Seek seek{plan_.parameter};
    const std::vector<std::pair<double, SeekPoint>> scanned(tried_.begin(), tried_.end());
    for (std::size_t i = 1; i < scanned.size(); ++i) {
      const bool rises = scanned[i].second.ratio > 1;
      if (rises != (scanned[i - 1].second.ratio > 1))
        settle(scanned[rises ? i - 1 : i].first, scanned[rises ? i : i - 1].first, seek);
    }
    for (const auto& [share, point] : tried_) seek.tried.push_back(point);
    if (seek.found.empty()) {
      seek.shown =
          std::ranges::min(seek.tried, {}, [](const SeekPoint& one) { return std::abs(one.ratio - 1); });
      seek.the_case = case_at(seek.shown.value);
      seek.result = solve(seek.the_case, options_);
    }
    add_warnings(seek);
    return seek;
  }

 private:
  double value_at(double share) const {
    const auto [low, high, is_open] = plan_.range;
    if (share == 1) return high;
    return low > 0 && high > logarithmic_span * low ? low * std::pow(high / low, share)
                                                    : std::lerp(low, high, share);
  }

  std::string named(double value) const {
    return plan_.parameter.path + " = " + with_unit(value, plan_.parameter.unit);
  }

  Case case_at(double value) const {
    try {
      Case the_case = vary_(std::array{value}).the_case;
      checked_domain(the_case);
      if (has_limit(the_case.output)) return the_case;
    } catch (const InputError& error) {
      std::vector<Problem> problems = error.problems();
      for (Problem& problem : problems)
        problem.cause = fmt::format("with {}, {}", named(value), problem.cause);
      problems.back().remedy += " Or narrow the seek's range.";
      throw InputError(std::move(problems));
    }
    throw InputError("output.limit", "a seek needs a limit to meet",
                     "Add one under output, as in 'limit: 250 mg/L'.");
  }

  static SeekPoint point_of(double value, const Case& the_case, const Result& result) {
    SeekPoint point{value, result.base_peaks, 0, -1};
    for (std::size_t s = 0; s < point.peaks.size(); ++s) {
      const std::optional<double>& limit = the_case.output.limit[s];
      if (!limit || !(point.peaks[s].value / *limit > point.ratio)) continue;
      point.worst = s;
      point.ratio = point.peaks[s].value / *limit;
    }
    return point;
  }

  /// The solve has a limit of its own, near enough to set its accuracy, but one that the peak will not lie
  /// on.
  std::pair<SeekPoint, bool> try_at(double share, const Options& options) const {
    const double value = value_at(share);
    const Case the_case = case_at(value);
    Case shifted = the_case;
    std::vector<std::optional<double>> limits = the_case.output.limit.values();
    for (std::optional<double>& limit : limits) {
      if (limit) *limit *= 2;
    }
    shifted.output.limit = limits;
    try {
      const Result result = solve_at_bottom(std::move(shifted), {end_time(the_case)}, options);
      return {point_of(value, the_case, result),
              result.error_estimate <= result.tolerance || result.grid_is_fixed};
    } catch (const SolveError& error) {
      throw SolveError(fmt::format("with {}, {}", named(value), error.what()));
    }
  }

  double ratio_at(double share) {
    if (!tried_.contains(share)) {
      if (options_.progress) options_.progress("seeking", 1);
      keep(share, try_at(share, {false, options_.threads, options_.progress}));
    }
    return tried_.at(share).ratio;
  }

  void keep(double share, std::pair<SeekPoint, bool> outcome) {
    missed_ += outcome.second ? 0 : 1;
    tried_.emplace(share, std::move(outcome.first));
  }

  void scan() {
    for (const double end : {plan_.range.low, plan_.range.high}) case_at(end);
    const std::vector<double> shares = even_spread(0, 1, scanned_values);
    std::vector<std::pair<SeekPoint, bool>> outcomes(shares.size());
    for_each_in_parallel(shares.size(), "seeking", options_, [&](std::size_t i, const Options& single) {
      outcomes[i] = try_at(shares[i], single);
    });
    for (std::size_t i = 0; i < shares.size(); ++i) keep(shares[i], std::move(outcomes[i]));
  }

  /// The peak may cross its limit and come back between two scanned values.
  void follow_turns() {
    const std::vector<double> shares = even_spread(0, 1, scanned_values);
    for (std::size_t i = 1; i + 1 < shares.size(); ++i) {
      const double own = ratio_at(shares[i]);
      const double side = own > 1 ? -1 : 1;
      const auto [least, most] =
          std::minmax({side * (own - ratio_at(shares[i - 1])), side * (own - ratio_at(shares[i + 1]))});
      if (least > 0 && turning_reach * most > std::abs(own - 1))
        find_maximum([&](double share) { return side * ratio_at(share); }, shares[i - 1], shares[i + 1]);
    }
  }

  /// Between a share that meets the limit and one that does not.
  void settle(double meets, double exceeds, Seek& seek) {
    for (double margin = least_margin;; margin *= 10) {
      const auto excess = [&](double way) {
        const double over = std::log(std::max(ratio_at(std::lerp(meets, exceeds, way)), 1e-30)) + margin;
        return std::abs(over) < margin / 4 ? 0 : over;
      };
      const double way = find_crossing(excess, 0, 0, 1);
      double share = std::lerp(meets, exceeds, way);
      // Where the peak jumps across the limit, the search ends on the wrong side.
      if (ratio_at(share) > 1) {
        const auto own = tried_.find(share);
        share = (meets < exceeds ? std::prev(own) : std::next(own))->first;
      }
      Case the_case = case_at(value_at(share));
      Result result = solve(the_case, options_);
      const SeekPoint point = point_of(value_at(share), the_case, result);
      const bool is_sure = point.ratio <= 1 && std::ranges::all_of(point.peaks, &Peak::limit_is_settled);
      if (!is_sure && way > 0 && 10 * margin < most_margin) continue;
      seek.found.push_back(point);
      if (seek.found.size() > 1) return;
      seek.shown = point;
      seek.the_case = std::move(the_case);
      seek.result = std::move(result);
      return;
    }
  }

  void add_warnings(Seek& seek) const {
    std::vector<std::string>& warnings = seek.result.warnings;
    for (std::size_t s = 0; s < seek.shown.peaks.size(); ++s) {
      const auto is_unproven = [&](const SeekPoint& one) {
        return one.ratio <= 1 &&
               (one.peaks[s].still_rising || one.peaks[s].rises_again || !one.peaks[s].is_resolved);
      };
      const auto first = std::ranges::find_if(seek.tried, is_unproven);
      if (!seek.the_case.output.limit[s] || first == seek.tried.end()) continue;
      warnings.push_back(
          fmt::format("{} has not peaked by the last time, or is rising again, for {} of the values that "
                      "meet the limit, such as {}. They meet it only up to {}: add a later output time.",
                      seek.the_case.species[s], std::ranges::count_if(seek.tried, is_unproven),
                      named(first->value), with_unit(end_time(seek.the_case), seek.the_case.units.time)));
    }
    if (missed_ == 0) return;
    seek.result.tolerance_met = false;
    warnings.push_back(fmt::format(
        "{} of the {} values that were tried missed the tolerance, so the search may have been misled.",
        missed_, tried_.size()));
  }

  const SeekPlan& plan_;
  Vary vary_;
  const Options& options_;
  std::map<double, SeekPoint> tried_;
  std::size_t missed_ = 0;
};

}  // namespace

Seek seek(const SeekPlan& plan, const Options& options) {
  const Entered own(options);
  if (!plan.vary || !(plan.range.low < plan.range.high) || !std::isfinite(plan.range.high - plan.range.low))
    throw InputError("seek", "the plan is not whole", "Give vary, and a finite range.");
  const Stopwatch watch;
  Seek found = Seeker(plan, own).run();
  found.result.seconds = watch.seconds();
  return found;
}

}  // namespace seepline::study
