#include "solver/tolerance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <optional>

#include "domain/properties.hpp"
#include "grid/first_grid.hpp"
#include "model/names.hpp"
#include "results/difference.hpp"
#include "solver/refiner.hpp"
#include "solver/run.hpp"
#include "solver/smearing.hpp"
#include "support/side_task.hpp"

namespace seepline::study {
namespace {

using space::Resolution;

constexpr std::size_t most_first_elements = 600;
constexpr std::size_t most_cells_at_jump = 10'000;  ///< no number of them resolves it
constexpr int most_rounds = 12;
constexpr double poorest_aim = 1e-3;
constexpr double unlimited = std::numeric_limits<double>::infinity();

struct Abandoned {};

/// Runs both solves, side by side if it may. Empty if either would pass `budget`.
std::optional<Attempt> attempt(const Case& problem, const Resolution& coarse, const Resolution& fine,
                               const Options& options, int round, double budget) {
  std::atomic<bool> stop = false;
  const std::string stage = round == 0 ? "solving" : fmt::format("refining ({})", round);
  RunOptions coarse_options{profile_depths(fine.grid, fine.degree)};
  RunOptions fine_options = coarse_options;
  fine_options.histories = options.curves;
  coarse_options.on_progress = [&](double done, double work) {
    if (stop || work > budget) throw Abandoned{};
    if (options.progress && options.threads < 2) options.progress(stage, done);
  };
  fine_options.on_progress = [&](double done, double work) {
    if (work > budget) throw Abandoned{};
    if (options.progress) options.progress(stage, done);
  };
  SideTask<Run> poorer(options.threads > 1, [&] { return run_once(problem, coarse, coarse_options); });
  try {
    Attempt made{run_once(problem, fine, fine_options), fine};
    Run other = poorer.get([&] {
      if (options.progress) options.progress(stage, 1);
    });
    for (Run* run : {&made.fine, &other}) set_peaks(run->result, run->courses);
    made.apart = difference(other.result, made.fine.result);
    made.estimate = made.apart.reported();
    return made;
  } catch (const Abandoned&) {
    stop = true;
    return std::nullopt;
  } catch (...) {
    stop = true;
    throw;
  }
}

std::string advice(const Result& result) {
  const double reachable = std::pow(10, std::ceil(std::log10(result.error_estimate)));
  return fmt::format(
      "the tolerance of {:g} was not reached within the work budget; the error is about {:.1e}. {}",
      result.tolerance, result.error_estimate,
      reachable <= 0.1 ? fmt::format("Set solver.tolerance to {:g}, or smooth the sharpest front with more "
                                     "diffusion or dispersivity.",
                                     reachable)
                       : "Smooth the sharpest front with some diffusion or dispersivity.");
}

Solution conclude(const Case& problem, Attempt best, const Options& options, const std::string& method) {
  Result& result = best.fine.result;
  result.method = fmt::format("{}, {}", method, integrator_label(problem.solver.integrator));
  result.error_estimate = best.estimate;
  result.tolerance_met = best.estimate <= result.tolerance;
  if (!result.tolerance_met) result.warnings.push_back(advice(result));
  set_peaks(result, best.fine.courses);
  if (!options.curves) result.profiles.clear();
  return {std::move(result), std::move(best.resolution)};
}

/// Of the poorer of the two solves. Smooth solutions repay a high degree, and the corner at a steep
/// isotherm's front does not. The error of the steps adds up along a front's path, which the count of
/// elements measures.
std::optional<Resolution> first_resolution(const Case& problem, double aim) {
  const bool is_steep = has_nonlinear_isotherm(problem);
  const std::size_t degree =
      (is_steep ? 4 : 6) + (aim < (is_steep ? 1e-5 : 5e-5) ? 2 : 0) + (aim < 5e-8 ? 2 : 0);
  std::optional<space::Grid> grid =
      space::first_grid(problem, degree, aim, most_first_elements + 4 * problem.layers.size());
  if (!grid) return std::nullopt;
  const double share =
      is_steep ? 0.2 : 0.08 / (1 + std::min(static_cast<double>(grid->elements()), 400.0) / 40);
  return Resolution{std::move(*grid),       degree,
                    Scheme::spectral,       std::max(share * aim, 8 * tightest_step_tolerance),
                    likely_scales(problem), space::shortest_wait(problem)};
}

/// The best attempt within the budget; empty if the first is beyond it, unless that `must` be finished.
std::optional<Attempt> refine(const Case& problem, Resolution first, const Options& options, double budget,
                              bool must) {
  Refiner refiner(problem, std::move(first));
  std::optional<Attempt> best;
  double last_estimate = unlimited;
  for (int round = 0; round < most_rounds; ++round) {
    std::optional<Attempt> made = attempt(problem, refiner.coarse(), refiner.fine(), options, round,
                                          must && !best ? unlimited : budget);
    if (!made) break;
    made->estimate = refiner.guarded(*made);
    budget -= made->fine.work;
    const bool goes_on = made->estimate > tolerance_of(problem) && budget > made->fine.work &&
                         refiner.improve(*made, last_estimate);
    last_estimate = made->estimate;
    if (!best || made->estimate < best->estimate) best = std::move(made);
    if (!goes_on) break;
  }
  return best;
}

}  // namespace

std::vector<double> profile_depths(const space::Grid& grid, std::size_t degree) {
  const auto elements = static_cast<double>(grid.elements());
  const double in_element = std::min(static_cast<double>(degree), 2000 / elements);
  const double total = grid.slabs.back().beyond ? grid.slabs.back().top : grid.slabs.back().bottom();
  std::vector<double> depths = {0};
  double owed = 0;
  for (std::size_t i = 0; i < grid.slabs.size() && !grid.slabs[i].beyond; ++i) {
    const Slab& slab = grid.slabs[i];
    const std::vector<double>& edges = grid.edges[i];
    for (std::size_t k = 1; k < edges.size(); ++k) {
      owed += std::max(in_element, degree > 1 ? 100 * (edges[k] - edges[k - 1]) * slab.thickness / total : 0);
      const auto count = std::max<std::size_t>(static_cast<std::size_t>(owed), k + 1 == edges.size() ? 1 : 0);
      owed = std::max(owed - static_cast<double>(count), 0.0);
      const std::vector<double> shares = even_spread(edges[k - 1], edges[k], count + 1);
      for (std::size_t j = 1; j < shares.size(); ++j) depths.push_back(slab.top + slab.thickness * shares[j]);
    }
  }
  return depths;
}

Solution solve_to_tolerance(const Case& problem, const Options& options, double budget) {
  const double tolerance = tolerance_of(problem);
  budget *= 1 + static_cast<double>(periods_of(problem).size()) / 1000;
  // A first solve that is beyond the budget gives way to a poorer one. The poorest may take what it must,
  // since without it there is no answer at all.
  for (double aim = tolerance;; aim = std::min(100 * aim, poorest_aim)) {
    std::optional<Resolution> first = first_resolution(problem, aim);
    if (!first && aim < poorest_aim) continue;
    if (!first && problem.solver.scheme != Scheme::spectral) {
      Solution solution = solve_by_doubling(problem, Scheme::tvd, options, budget / 8);
      std::vector<std::string>& warnings = solution.result.warnings;
      warnings.insert(warnings.begin(), describe_smearing(problem, solution.resolution));
      return solution;
    }
    if (!first)
      first = {space::fixed_grid(problem, 64), 6, Scheme::spectral, aim / 100, likely_scales(problem),
               space::shortest_wait(problem)};
    std::optional<Attempt> best = refine(problem, std::move(*first), options, budget, aim >= poorest_aim);
    if (!best) continue;
    const std::string method = fmt::format("{} spectral elements of degree {}",
                                           best->resolution.grid.elements(), best->resolution.degree);
    return conclude(problem, std::move(*best), options, method);
  }
}

Solution solve_by_doubling(const Case& problem, Scheme scheme, const Options& options, double budget) {
  const double tolerance = tolerance_of(problem);
  const std::optional<space::Grid> graded = space::first_grid(problem, 4, 1e-3, 200);
  space::Grid grid = graded ? *graded : space::fixed_grid(problem, 25);
  const auto divided = [](const space::Grid& whole, std::size_t pieces) {
    return split(whole, std::vector<std::size_t>(whole.elements(), pieces));
  };
  Resolution coarse{divided(grid, 8),
                    1,
                    scheme,
                    std::clamp(tolerance * 0.01, graded ? 1e-10 : 1e-6, 1e-5),
                    likely_scales(problem),
                    space::shortest_wait(problem)};
  std::optional<Attempt> best;
  for (int round = 0; round < most_rounds; ++round) {
    Resolution fine = coarse;
    fine.grid = divided(coarse.grid, 2);
    fine.step_tolerance /= 4;
    std::optional<Attempt> made = attempt(problem, coarse, fine, options, round, best ? budget : unlimited);
    if (!made) break;
    // At first order the finer grid's error is as large as the difference, and at a bare jump it is larger.
    if (scheme == Scheme::upwind || !graded) made->estimate = std::min(2 * made->estimate, 1.0);
    best = std::move(made);
    budget -= best->fine.work;
    if (best->estimate <= tolerance || budget < 4 * best->fine.work) break;
    if (!graded && fine.grid.elements() > most_cells_at_jump) break;
    coarse.grid = fine.grid;
  }
  const std::string method =
      fmt::format("{} {} cells", best->resolution.grid.elements_in_layers(), name_of(scheme));
  return conclude(problem, std::move(*best), options, method);
}

}  // namespace seepline::study
