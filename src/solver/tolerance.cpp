#include "solver/tolerance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <limits>
#include <optional>

#include "grid/first_grid.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"
#include "results/difference.hpp"
#include "solver/refiner.hpp"
#include "solver/run.hpp"
#include "solver/smearing.hpp"
#include "support/side_task.hpp"
#include "support/spacing.hpp"

namespace seepline::solver {
namespace {

/// Fronts that need more elements than this, and some for each layer, are too sharp for spectral ones.
constexpr std::size_t most_first_elements = 600;
constexpr std::size_t elements_per_layer = 4;
constexpr int most_rounds = 12;
/// A first solve that is beyond the budget gives way to one that aims this many times lower, down to the
/// poorest aim.
constexpr double aim_step = 100;
constexpr double poorest_aim = 1e-3;
/// Each period restarts the integrator, so this many of them earn a second budget.
constexpr double periods_per_budget = 1000;
/// Finite volumes will not reach the tolerance where spectral elements cannot, so they are given less work.
constexpr double fallback_budget_share = 1.0 / 8;

// The first degree, by the aims below which two more repay their cost. Smooth solutions repay a high degree,
// and the corner at a steep isotherm's front does not.
constexpr std::size_t smooth_degree = 6;
constexpr std::size_t steep_degree = 4;
constexpr std::array smooth_aims = {5e-5, 5e-8};
constexpr std::array steep_aims = {1e-5, 5e-8};

// A step's tolerance, as a share of the aim. Step errors add up along a smooth front's path, which the count
// of elements measures. A steep isotherm's front sharpens itself, and forgets them.
constexpr double steep_step_share = 0.2;
constexpr double smooth_step_share = 0.08;
constexpr double elements_to_halve_it = 40;

/// Finite volumes start from a grid of at most so many elements of this degree, cut into so many cells each.
constexpr std::size_t outline_degree = 4;
constexpr std::size_t most_outline_elements = 200;
constexpr std::size_t cells_per_element = 8;
/// Their steps' tolerance. It is kept from being tight at a bare jump, where the limiter's switching would
/// set the steps.
constexpr Range smooth_volume_steps{1e-10, 1e-5};
constexpr double tightest_steps_at_jump = 1e-6;
/// For fronts that no graded grid follows: even cells to start from, and more than any number of them
/// resolves.
constexpr std::size_t first_even_elements = 25;
constexpr std::size_t most_cells_at_jump = 10'000;
/// At second order, halving the cells quarters the error. It also doubles both the unknowns and the steps.
constexpr double doubling_factor = 4;

/// A profile has at most about the first number of points, and the second at least if it is curved.
constexpr double most_profile_points = 2000;
constexpr double fewest_profile_points = 100;
constexpr double unlimited = std::numeric_limits<double>::infinity();

struct Abandoned {};

/// Runs both solves, side by side if it may. Empty if either would pass `budget`.
std::optional<Attempt> attempt(const Domain& domain, const Resolution& coarse, const Resolution& fine,
                               const Options& options, int round, double budget) {
  std::atomic<bool> stop = false;
  const std::string stage = round == 0 ? "solving" : fmt::format("refining ({})", round);
  RunOptions coarse_options{profile_depths(domain, fine.grid, fine.degree)};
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
  SideTask<Run> poorer(options.threads > 1, [&] { return run_once(domain, coarse, coarse_options); });
  try {
    Attempt made{run_once(domain, fine, fine_options), fine};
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
      reachable <= limits::loosest_tolerance
          ? fmt::format("Set solver.tolerance to {:g}, or smooth the sharpest front with more "
                        "diffusion or dispersivity.",
                        reachable)
          : "Smooth the sharpest front with some diffusion or dispersivity.");
}

Solution conclude(const Domain& domain, Attempt best, const Options& options, const std::string& method) {
  Result& result = best.fine.result;
  result.method = fmt::format("{}, {}", method, integrator_label(domain.solver.integrator));
  result.error_estimate = best.estimate;
  result.tolerance_met = best.estimate <= result.tolerance;
  if (!result.tolerance_met) result.warnings.push_back(advice(result));
  set_peaks(result, best.fine.courses);
  if (!options.curves) result.profiles.clear();
  return {std::move(result), std::move(best.resolution)};
}

/// Of the poorer of the two solves.
std::optional<Resolution> first_resolution(const Domain& domain, double aim) {
  const bool is_steep = domain.has_nonlinear_isotherm;
  std::size_t degree = is_steep ? steep_degree : smooth_degree;
  for (const double threshold : is_steep ? steep_aims : smooth_aims) degree += aim < threshold ? 2 : 0;
  std::optional<Grid> grid =
      first_grid(domain, degree, aim, most_first_elements + elements_per_layer * domain.layers.size());
  if (!grid) return std::nullopt;
  const auto path = static_cast<double>(grid->elements());
  const double share = is_steep ? steep_step_share : smooth_step_share / (1 + path / elements_to_halve_it);
  return Resolution{std::move(*grid), degree,
                    closeness_for(domain, Scheme::spectral, std::max(share * aim, tightest_step_tolerance))};
}

/// The best attempt within the budget; empty if the first is beyond it, unless that `must` be finished.
std::optional<Attempt> refine(const Domain& domain, Resolution first, const Options& options, double budget,
                              bool must) {
  Refiner refiner(domain, std::move(first));
  std::optional<Attempt> best;
  double last_estimate = unlimited;
  for (int round = 0; round < most_rounds; ++round) {
    std::optional<Attempt> made =
        attempt(domain, refiner.coarse(), refiner.fine(), options, round, must && !best ? unlimited : budget);
    if (!made) break;
    made->estimate = refiner.guarded(*made);
    budget -= made->fine.work;
    const bool goes_on = made->estimate > domain.tolerance && budget > made->fine.work &&
                         refiner.improve(*made, last_estimate);
    last_estimate = made->estimate;
    if (!best || made->estimate < best->estimate) best = std::move(made);
    if (!goes_on) break;
  }
  return best;
}

}  // namespace

std::vector<double> profile_depths(const Domain& domain, const Grid& grid, std::size_t degree) {
  const auto elements = static_cast<double>(grid.elements());
  const double in_element = std::min(static_cast<double>(degree), most_profile_points / elements);
  std::vector<double> depths = {0};
  double owed = 0;
  for (std::size_t i = 0; i < domain.slabs.size(); ++i) {
    const Slab& slab = domain.slabs[i];
    const std::vector<double>& edges = grid.edges[i];
    for (std::size_t k = 1; k < edges.size(); ++k) {
      owed += std::max(in_element, degree > 1 ? fewest_profile_points * (edges[k] - edges[k - 1]) *
                                                    slab.thickness / domain.thickness
                                              : 0);
      const auto count = std::max<std::size_t>(static_cast<std::size_t>(owed), k + 1 == edges.size() ? 1 : 0);
      owed = std::max(owed - static_cast<double>(count), 0.0);
      const std::vector<double> shares = even_spread(edges[k - 1], edges[k], count + 1);
      for (std::size_t j = 1; j < shares.size(); ++j) depths.push_back(slab.top + slab.thickness * shares[j]);
    }
  }
  return depths;
}

Solution solve_to_tolerance(const Domain& domain, const Options& options, double budget) {
  const double tolerance = domain.tolerance;
  const bool must_be_spectral =
      domain.solver.scheme == Scheme::spectral && !domain.has_fixed_cells && domain.solver.time_step == 0;
  budget *= 1 + static_cast<double>(domain.periods.size()) / periods_per_budget;
  // The poorest solve may take what it must, since without it there is no answer at all.
  for (double aim = tolerance;; aim = std::min(aim_step * aim, poorest_aim)) {
    std::optional<Resolution> first = first_resolution(domain, aim);
    if (!first && aim < poorest_aim) continue;
    if (!first && !must_be_spectral) {
      Solution solution = solve_by_doubling(domain, Scheme::tvd, options, budget * fallback_budget_share);
      std::vector<std::string>& warnings = solution.result.warnings;
      warnings.insert(warnings.begin(), describe_smearing(domain, solution.resolution));
      return solution;
    }
    if (!first)
      first = {fixed_grid(domain, even_elements), smooth_degree,
               closeness_for(domain, Scheme::spectral, volume_step_share * aim)};
    std::optional<Attempt> best = refine(domain, std::move(*first), options, budget, aim >= poorest_aim);
    if (!best) continue;
    const std::string method = fmt::format("{} spectral elements of degree {}",
                                           best->resolution.grid.elements(), best->resolution.degree);
    return conclude(domain, std::move(*best), options, method);
  }
}

Solution solve_by_doubling(const Domain& domain, Scheme scheme, const Options& options, double budget) {
  const double tolerance = domain.tolerance;
  const std::optional<Grid> graded = first_grid(domain, outline_degree, poorest_aim, most_outline_elements);
  Grid grid = graded ? *graded : fixed_grid(domain, first_even_elements);
  const auto divided = [](const Grid& whole, std::size_t pieces) {
    return split(whole, std::vector<std::size_t>(whole.elements(), pieces));
  };
  const double step_tolerance =
      std::clamp(volume_step_share * tolerance, graded ? smooth_volume_steps.low : tightest_steps_at_jump,
                 smooth_volume_steps.high);
  Resolution coarse{divided(grid, cells_per_element), 1, closeness_for(domain, scheme, step_tolerance)};
  std::optional<Attempt> best;
  for (int round = 0; round < most_rounds; ++round) {
    Resolution fine = coarse;
    fine.grid = divided(coarse.grid, 2);
    fine.closeness.step_tolerance /= doubling_factor;
    std::optional<Attempt> made = attempt(domain, coarse, fine, options, round, best ? budget : unlimited);
    if (!made) break;
    // At first order the finer grid's error is as large as the difference, and at a bare jump it is larger.
    if (scheme == Scheme::upwind || !graded) made->estimate = std::min(2 * made->estimate, 1.0);
    best = std::move(made);
    budget -= best->fine.work;
    if (best->estimate <= tolerance || budget < doubling_factor * best->fine.work) break;
    if (!graded && fine.grid.elements() > most_cells_at_jump) break;
    coarse.grid = fine.grid;
  }
  const std::string method =
      fmt::format("{} {} cells", best->resolution.grid.elements_in_layers(domain), name_of(scheme));
  return conclude(domain, std::move(*best), options, method);
}

}  // namespace seepline::solver
