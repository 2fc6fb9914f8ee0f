#include "solver/tolerance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>

#include "grid/first_grid.hpp"
#include "model/names.hpp"
#include "results/difference.hpp"
#include "solver/flow_tolerance.hpp"
#include "solver/levels.hpp"
#include "solver/refiner.hpp"
#include "solver/smearing.hpp"

namespace seepline::solver {
namespace {

/// Fronts that need more elements than this, and some for each layer, are too sharp for spectral ones.
constexpr std::size_t most_first_elements = 600;
constexpr std::size_t elements_per_layer = 4;
/// With more than this, a grid that follows a smooth front is quicker. It has this share of the budget to
/// show it.
constexpr std::size_t most_unfollowed_elements = 40;
constexpr double trial_budget_share = 1.0 / 16;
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
/// A peak under this many steps' errors may be noise.
constexpr double noise_in_steps = 3;

constexpr double unlimited = std::numeric_limits<double>::infinity();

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

bool is_smeared(const Attempt& made) {
  return is_smeared(made.poorer.result, made.fine.result,
                    noise_in_steps * made.resolution.closeness.step_tolerance);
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

Solution solve_to_tolerance(const Domain& domain, const Options& options, double budget) {
  if (domain.soil_water)
    return solve_flow_to_tolerance(
        domain, options, budget * (1 + static_cast<double>(domain.periods.size()) / periods_per_budget));
  const std::optional<Resolution> fixed = first_resolution(domain, domain.tolerance);
  if (!fixed && !first_resolution(domain, poorest_aim)) return solve_on_one_grid(domain, options, budget);
  // One grid is quicker for a smooth solution, unless its fronts travel far or a limit lies in its error.
  const bool suits_one_grid =
      fixed && is_smooth(domain) && !has_low_limit(domain) &&
      fixed->grid.elements() <= most_unfollowed_elements + elements_per_layer * domain.gridded_slabs.size();
  std::optional<Solution> on_one;
  if (suits_one_grid) on_one = solve_on_one_grid(domain, options, budget);
  if (on_one && (are_limits_settled(on_one->result) || on_one->result.error_estimate > domain.tolerance))
    return std::move(*on_one);
  const bool has_fallback = fixed && is_smooth(domain) && !has_low_limit(domain) && !on_one;
  const double own_budget = budget * (1 + static_cast<double>(domain.periods.size()) / periods_per_budget);
  std::optional<Solution> followed = solve_by_following(
      domain, options, own_budget * (has_fallback ? trial_budget_share : 1), on_one.has_value());
  if (followed && (followed->result.error_estimate <= domain.tolerance || (!on_one && !is_smooth(domain))))
    return std::move(*followed);
  if (!on_one) on_one = solve_on_one_grid(domain, options, budget);
  return std::move(followed && followed->result.error_estimate < on_one->result.error_estimate ? *followed
                                                                                               : *on_one);
}

Solution solve_on_one_grid(const Domain& domain, const Options& options, double budget) {
  if (domain.soil_water) return solve_to_tolerance(domain, options, budget);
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
    const bool is_too_sharp = !first;
    if (is_too_sharp)
      first = {fixed_grid(domain, even_elements), smooth_degree,
               closeness_for(domain, Scheme::spectral, volume_step_share * aim)};
    std::optional<Attempt> best = refine(domain, std::move(*first), options, budget, aim >= poorest_aim);
    if (!best) continue;
    if (is_too_sharp && is_smeared(*best)) best->estimate = unknown_error;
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
    if (scheme == Scheme::upwind || !graded) made->estimate = std::min(2 * made->estimate, unknown_error);
    if (is_smeared(*made)) made->estimate = unknown_error;
    budget -= made->fine.work;
    const bool is_done = (made->estimate <= tolerance && settle_limits(domain, *made)) ||
                         budget < doubling_factor * made->fine.work;
    best = std::move(made);
    if (is_done) break;
    if (!graded && fine.grid.elements() > most_cells_at_jump) break;
    coarse.grid = fine.grid;
  }
  const std::string method =
      fmt::format("{} {} cells", best->resolution.grid.elements_in_layers(domain), name_of(scheme));
  return conclude(domain, std::move(*best), options, method);
}

}  // namespace seepline::solver
