/// The library's ways to solve a case: each checks it, picks the method and finishes the result.
#include "seepline/solve.hpp"

#include <fmt/format.h>

#include <chrono>

#include "domain/properties.hpp"
#include "exact/exact.hpp"
#include "model/validate.hpp"
#include "results/difference.hpp"
#include "results/outcome.hpp"
#include "solver/fixed.hpp"

namespace seepline {
namespace {

void require_linear(const Case& problem) {
  require_valid(problem);
  if (std::vector<Problem> found = find_nonlinearities(problem, "the exact solution"); !found.empty()) {
    throw InputError(std::move(found));
  }
}

void add_warnings(const Case& problem, Result& result) {
  std::vector<std::string> doubts;
  for (const Problem& doubt : problem.warnings) {
    doubts.push_back((doubt.path.empty() ? fmt::format("{}:{}", doubt.file, doubt.line) : doubt.path) + ": " +
                     doubt.cause);
  }
  result.warnings.insert(result.warnings.begin(), doubts.begin(), doubts.end());
  if (result.mass_balance_error > 1e-8) {
    result.warnings.push_back(
        fmt::format("the mass balance closes only to {:.1e}", result.mass_balance_error));
  }
  for (std::size_t s = 0; s < result.species.size() && !result.tolerance_met && !result.grid_is_fixed; ++s) {
    if (result.largest[s] == 0 || result.largest[s] > 1e-9 * std::ranges::max(result.largest)) continue;
    result.warnings.push_back(
        fmt::format("{} never exceeds {:.1e}, and its error is judged against that. If such a trace is of no "
                    "interest, solve the case without it.",
                    result.species[s], result.largest[s]));
  }
  std::vector<double> lowest(result.species.size());
  for (std::size_t i = 0; i < result.samples.size(); ++i) {
    lowest[i % lowest.size()] = std::min(lowest[i % lowest.size()], result.samples[i].concentration);
  }
  for (std::size_t s = 0; s < lowest.size(); ++s) {
    if (-lowest[s] <= 2 * std::max(result.tolerance, result.error_estimate) * result.largest[s]) continue;
    result.warnings.push_back(
        fmt::format("{} falls to {:.3g}: a boundary flux or a formula removes solute that is not there",
                    result.species[s], lowest[s]));
  }
}

template <class Method>
Result finished(const Case& problem, bool as_it_is, const Method& method) {
  const auto started = std::chrono::steady_clock::now();
  Result result = method();
  if (!as_it_is) clear_negative_noise(result);
  add_warnings(problem, result);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  return result;
}

}  // namespace

Result solve(const Case& problem, const Options& options) {
  if (problem.section) return solve_exact(problem, options);
  require_valid(problem);
  return finished(problem, problem.solver.scheme != Scheme::automatic,
                  [&] { return study::solve_as_asked(problem, options).result; });
}

Result solve_exact(const Case& problem, const Options& options) {
  require_linear(problem);
  return finished(problem, false, [&] { return exact::solve(problem, options); });
}

Result solve_and_verify(const Case& problem, const Options& options) {
  require_linear(problem);
  if (problem.section) {
    throw InputError("section",
                     "a section has only the one method, so there is no other to verify it against",
                     "Leave out --verify, or compare with the case in one dimension.");
  }
  Result result = solve(problem, options);
  const Result exact = solve_exact(problem, {false, options.threads, options.progress});
  result.true_error = study::difference(result, exact).reported();
  if (!exact.tolerance_met) {
    result.warnings.push_back(
        fmt::format("the exact solution is itself good only to {:.1e}", exact.error_estimate));
  }
  if (result.tolerance_met && *result.true_error > result.tolerance + exact.error_estimate) {
    result.tolerance_met = false;
    result.warnings.push_back(
        fmt::format("the true error of {:.1e} is above the tolerance. Lower solver.tolerance, or use "
                    "'solve exact'.",
                    *result.true_error));
  }
  return result;
}

}  // namespace seepline
