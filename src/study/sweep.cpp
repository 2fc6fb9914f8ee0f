/// Many runs of one case, over lists or samples of its inputs.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "domain/checks.hpp"
#include "domain/linearity.hpp"
#include "exact/exact.hpp"
#include "model/properties.hpp"
#include "results/scales.hpp"
#include "seepline/study.hpp"
#include "solver/entry.hpp"
#include "study/parallel.hpp"
#include "study/sampling.hpp"
#include "study/spread.hpp"
#include "support/arithmetic.hpp"
#include "support/spacing.hpp"
#include "support/stopwatch.hpp"
#include "support/worst.hpp"

namespace seepline::study {
namespace {

constexpr std::size_t most_kept_values = 100'000'000;

Result solve_at_bottom(Case the_case, std::vector<double> times, const Options& options) {
  the_case.output.times = std::move(times);
  the_case.output.depths = {total_thickness(the_case)};
  the_case.warnings.clear();
  if (const Domain domain = checked_domain(the_case); suits_exact(domain)) {
    Result result = exact::solve(domain, options, std::max(domain.faintest / 100, exact::full_accuracy));
    clear_negative_noise(result);
    if (result.error_estimate <= result.tolerance || the_case.section) return result;
  }
  return solve(the_case, options);
}

void carry_out(const Vary& vary, const std::vector<double>& times, const Options& options, SweepRun& run) {
  const Case the_case = vary(run.values).the_case;
  Result result = solve_at_bottom(the_case, times, options);
  // In a section the curve is the highest along the base.
  for (std::size_t i = 0; i < times.size() * result.species.size(); ++i) {
    double& highest = run.curve.emplace_back(
        result.sample(i / result.species.size(), 0, i % result.species.size()).concentration);
    for (std::size_t offset = 1; offset < result.offsets.size(); ++offset) {
      highest = std::max(
          highest,
          result.sample(i / result.species.size(), 0, i % result.species.size(), offset).concentration);
    }
  }
  const auto note = [&] {
    run.peaks = result.base_peaks;
    run.reaches = result.reaches;
    run.error_estimate = worst_of(run.error_estimate, result.error_estimate);
    run.mass_balance_error = worst_of(run.mass_balance_error, result.mass_balance_error);
    run.tolerance_met &= result.tolerance_met || result.grid_is_fixed;
    run.steps += result.steps;
  };
  note();
  for (std::size_t s = 0; s < result.species.size(); ++s) run.limits.push_back(the_case.output.limit[s]);
  for (const Problem& doubt : the_case.warnings) {
    if (std::ranges::count(run.warnings, doubt.path) == 0) run.warnings.push_back(doubt.path);
  }
  if (end_time(the_case) == times.back()) return;
  // Times in pv move with the inputs, and the peak is sought up to the run's own last time.
  result = solve_at_bottom(the_case, {end_time(the_case)}, options);
  note();
}

/// The case's output times, and enough more for a smooth plot.
std::vector<double> sweep_times(const Case& the_case, const SweepPlan& plan) {
  std::vector<double> times = the_case.output.times;
  const std::size_t wanted = run_count(plan) <= 100 ? 200 : 80;
  for (const double time : even_spread(0, end_time(the_case), times.size() < wanted / 2 ? wanted + 1 : 0)) {
    const auto is_near = [&](double own) { return std::abs(own - time) <= 1e-6 * end_time(the_case); };
    if (std::ranges::none_of(the_case.output.times, is_near)) times.push_back(time);
  }
  sort_unique(times);
  return times;
}

Result quality_of(const Case& the_case, const std::vector<SweepRun>& runs) {
  Result quality;
  quality.method = "each run by Laplace transform where the case allows it, and else by the method of lines";
  quality.tolerance = tolerance_of(the_case);
  quality.grid_is_fixed = has_fixed_cells(the_case) || the_case.solver.time_step > 0;
  std::map<std::string, std::size_t> doubts;
  for (const SweepRun& run : runs) {
    quality.error_estimate = worst_of(quality.error_estimate, run.error_estimate);
    quality.mass_balance_error = worst_of(quality.mass_balance_error, run.mass_balance_error);
    quality.steps += run.steps;
    for (const std::string& path : run.warnings) ++doubts[path];
  }
  const auto failed = std::ranges::find_if_not(runs, &std::string::empty, &SweepRun::failure);
  if (failed != runs.end()) {
    quality.warnings.push_back(fmt::format(
        "{} of {} runs failed, and the statistics leave them out. runs.csv gives each cause; run {}: {}",
        std::ssize(runs) - std::ranges::count(runs, "", &SweepRun::failure), runs.size(), failed->number,
        failed->failure));
  }
  const auto missed = std::ranges::count(runs, false, &SweepRun::tolerance_met);
  quality.tolerance_met = quality.error_estimate <= quality.tolerance && missed == 0;
  if (missed > 0)
    quality.warnings.push_back(fmt::format(
        "{} runs did not reach the tolerance, or left a limit in doubt; runs.csv marks them.", missed));
  for (const auto& [path, count] : doubts) {
    quality.warnings.push_back(fmt::format(
        "{}: suspicious in {} of the runs. 'solve check' with their values as --set says why.", path, count));
  }
  return quality;
}

/// A case file's plan is sound already, and one that a program fills in may not be.
void check_plan(const SweepPlan& plan, Shard shard) {
  const auto is_drawable = [](const Distribution& one) {
    if (one.type == Distribution::Type::list) return !one.values.empty();
    return one.values.empty() && one.range.low < one.range.high && std::isfinite(quantile(one, 0.25));
  };
  if (!plan.vary || plan.samples == 0 || plan.distributions.size() != plan.parameters.size() ||
      !std::ranges::all_of(plan.distributions, is_drawable))
    throw InputError("sweep", "the plan is not whole",
                     "Give vary, one or more samples, and for each parameter a list of values or a "
                     "distribution with its range.");
  if (shard.index < 1 || shard.index > shard.count)
    throw InputError("sweep", "there is no such shard", "Number the shards from 1 to their count.");
}

}  // namespace

std::size_t run_count(const SweepPlan& plan) {
  std::size_t count = plan.samples;
  for (const Distribution& one : plan.distributions) count *= std::max<std::size_t>(one.values.size(), 1);
  return count;
}

Sweep gather(const Case& the_case, const SweepPlan& plan, std::vector<SweepRun> runs) {
  const OwnArithmetic arithmetic;
  Sweep whole{std::move(runs), sweep_times(the_case, plan), {}, {}};
  for (const SweepRun& run : whole.runs) {
    const std::size_t species = the_case.species.size();
    if (run.values.size() == plan.parameters.size() && run.reaches.size() <= species &&
        run.limits.size() == run.reaches.size() &&
        (!run.failure.empty() ||
         (run.peaks.size() == species && run.curve.size() == species * whole.times.size())))
      continue;
    throw InputError("sweep", fmt::format("run {} does not fit this sweep", run.number),
                     "Run its shard again.");
  }
  whole.quality = quality_of(the_case, whole.runs);
  const bool has_results = std::ranges::count(whole.runs, "", &SweepRun::failure) > 0;
  for (std::size_t s = 0; s < the_case.species.size() && has_results; ++s)
    whole.spreads.push_back(spread_of(whole.runs, whole.times, s));
  return whole;
}

Sweep sweep(const Case& the_case, const SweepPlan& plan, const Options& options, Shard shard) {
  const Entered own(options);
  const Vary vary = own.for_caller(plan.vary);
  checked_domain(the_case);
  if (the_case.water_only)
    throw InputError("sweep", "a sweep does not support a case of water alone",
                     "Give the solute's top and bottom, or vary a value with --set.");
  check_plan(plan, shard);
  const Stopwatch watch;
  const std::vector<double> times = sweep_times(the_case, plan);
  if (run_count(plan) * times.size() * the_case.species.size() > most_kept_values) {
    throw InputError("sweep", fmt::format("runs × times × species is over the limit of {}", most_kept_values),
                     "Use fewer samples or output times.");
  }
  std::vector<std::vector<double>> shares;
  for (const Distribution& one : plan.distributions)
    shares.push_back(latin_column(one.values.empty() ? plan.samples : 0, plan.seed, shares.size()));
  std::vector<SweepRun> runs;
  for (std::size_t number = shard.index; number <= run_count(plan); number += shard.count)
    runs.push_back({number});

  for_each_in_parallel(runs.size(), "sweeping", own.options, [&](std::size_t i, const Options& single) {
    SweepRun& run = runs[i];
    run.values.resize(shares.size());
    std::size_t combination = (run.number - 1) / plan.samples;
    for (std::size_t k = shares.size(); k-- > 0;) {
      const std::vector<double>& list = plan.distributions[k].values;
      run.values[k] = list.empty()
                          ? quantile(plan.distributions[k], shares[k][(run.number - 1) % plan.samples])
                          : list[combination % list.size()];
      combination /= std::max<std::size_t>(list.size(), 1);
    }
    try {
      carry_out(vary, times, single, run);
    } catch (const InputError& error) {
      run = {run.number, run.values, error.problems()[0].path + ": " + error.problems()[0].cause};
    } catch (const SolveError& error) {
      run = {run.number, run.values, error.what()};
    }
  });
  Sweep whole = gather(the_case, plan, std::move(runs));
  whole.quality.seconds = watch.seconds();
  return whole;
}

}  // namespace seepline::study
