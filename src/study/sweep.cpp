#include "study/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "domain/properties.hpp"
#include "exact/exact.hpp"
#include "model/validate.hpp"
#include "results/outcome.hpp"
#include "study/parallel.hpp"
#include "study/sampling.hpp"
#include "support/worst.hpp"

namespace seepline::study {
namespace {

constexpr std::size_t most_kept_values = 100'000'000;

Result solve_at_bottom(Case problem, std::vector<double> times, const Options& options) {
  problem.output.times = std::move(times);
  problem.output.depths = {total_thickness(problem)};
  problem.warnings.clear();
  if (suits_exact(problem)) {
    Result result =
        exact::solve(problem, options, std::max(tolerance_of(problem) / 100, exact::full_accuracy));
    clear_negative_noise(result);
    if (result.tolerance_met || problem.section) return result;
  }
  return solve(problem, options);
}

void carry_out(const SweepPlan& plan, const std::vector<double>& times, const Options& options,
               SweepRun& run) {
  const Case problem = plan.vary(run.values).problem;
  Result result = solve_at_bottom(problem, times, options);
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
    run.error_estimate = worst_of(run.error_estimate, result.error_estimate);
    run.mass_balance_error = worst_of(run.mass_balance_error, result.mass_balance_error);
    run.tolerance_met &= result.tolerance_met || result.grid_is_fixed;
    run.steps += result.steps;
  };
  note();
  for (const Problem& doubt : problem.warnings) run.warnings.push_back(doubt.path);
  if (end_time(problem) == times.back()) return;
  // Times in pv move with the inputs, and the peak is sought up to the run's own last time.
  result = solve_at_bottom(problem, {end_time(problem)}, options);
  note();
}

}  // namespace

std::size_t run_count(const SweepPlan& plan) {
  std::size_t count = plan.samples;
  for (const Distribution& one : plan.distributions) count *= std::max<std::size_t>(one.values.size(), 1);
  return count;
}

std::vector<double> sweep_times(const Case& problem, const SweepPlan& plan) {
  std::vector<double> times = problem.output.times;
  const std::size_t wanted = run_count(plan) <= 100 ? 200 : 80;
  for (const double time : even_spread(0, end_time(problem), times.size() < wanted / 2 ? wanted + 1 : 0)) {
    const auto is_near = [&](double own) { return std::abs(own - time) <= 1e-6 * end_time(problem); };
    if (std::ranges::none_of(problem.output.times, is_near)) times.push_back(time);
  }
  sort_unique(times);
  return times;
}

std::vector<SweepRun> sweep(const Case& problem, const SweepPlan& plan, Shard shard, const Options& options) {
  const std::vector<double> times = sweep_times(problem, plan);
  if (run_count(plan) * times.size() * problem.species.size() > most_kept_values) {
    throw InputError("sweep", fmt::format("runs × times × species is over the limit of {}", most_kept_values),
                     "Use fewer samples or output times.");
  }
  std::vector<std::vector<double>> shares;
  for (const Distribution& one : plan.distributions)
    shares.push_back(latin_column(one.values.empty() ? plan.samples : 0, plan.seed, shares.size()));
  std::vector<SweepRun> runs;
  for (std::size_t number = shard.index; number <= run_count(plan); number += shard.count)
    runs.push_back({number});

  for_each_in_parallel(runs.size(), "sweeping", options, [&](std::size_t i, const Options& own) {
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
      carry_out(plan, times, own, run);
    } catch (const InputError& error) {
      run = {run.number, run.values, error.problems()[0].path + ": " + error.problems()[0].cause};
    } catch (const SolveError& error) {
      run = {run.number, run.values, error.what()};
    }
  });
  return runs;
}

}  // namespace seepline::study
