#include "solver/levels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "domain/time_scales.hpp"
#include "grid/first_grid.hpp"
#include "solver/refiner.hpp"

namespace seepline::solver {
namespace {

constexpr int most_rounds = 6;
/// A corner converges slowly. Within so many tolerances one more run is likely to do, and may take so many
/// more budgets.
constexpr double near_miss = 4;
constexpr double spare_budgets = 2;
constexpr std::size_t most_starting_elements = 600;
constexpr std::size_t elements_per_layer = 4;

/// How a run spends its aim. Step errors add up along a smooth front's way. A law's front sharpens itself and
/// forgets them, but may end in a corner, which does not repay a high degree.
struct Manner {
  std::size_t degree;   ///< of the poorer run
  double tight;         ///< the tolerance below which two more repay their cost
  double step_share;    ///< a step's tolerance, over the aim
  double smooth_share;  ///< `Following::smooth`, over the aim
  double corner_share;
  double leeway;
};
constexpr Manner smooth_manner{8, 5e-8, 0.012, 10, 10, 1};
constexpr Manner corner_manner{4, 1e-5, 0.2, 20, 3, 300};

/// Each run aims this many times lower than the last, and at a limit `limit_step` times.
constexpr double aim_step = 5;
constexpr double limit_step = 6;
/// The most that the richer run's error is taken to be, as a share of the poorer one's.
constexpr double slowest_rate = 0.8;
/// With a switch, a difference is taken to be at least this share of the one before.
constexpr double fastest_fall = 0.25;

/// `Following::lasting` over the tolerance, in the first run. It falls as this power of the aim, which with
/// the higher degree makes a first-order error about four times less.
constexpr double lasting_share = 150;
constexpr double lasting_power = 0.6;

// The grid resolves a jump from this share of the domain's wait on, and from the share `wait_per_crossing` of
// any crossing that is in doubt.
constexpr double wait_share = 0.3;
constexpr double wait_share_for_limit = 0.1;
constexpr double wait_per_crossing = 0.03;

/// The first run's `Level::relative`, for each `decades_per_relative` that the limit lies below the source:
/// the lower a toe, the steeper it is, and the less an error moves it.
constexpr double first_relative = 0.03;
constexpr double decades_per_relative = 3;
constexpr double relative_step_share = 0.2;
constexpr double first_finest = 0.6 * limit_accuracy;

/// How much is asked of one run.
struct Level {
  double aim;       ///< for its error, as a share of the largest concentration
  double relative;  ///< the same near a limit, as a share of it; 0 if the aim will do
  double finest;    ///< as in `Following`
  std::size_t degree;
  // Once a run has shown them.
  std::vector<double> scales = {};
  double wait = HUGE_VAL;  ///< at most
};

const Manner& manner_of(const Domain& domain) { return is_smooth(domain) ? smooth_manner : corner_manner; }

double relative_for(const Domain& domain) {
  return first_relative * std::max(1.0, -std::log10(domain.faintest) / decades_per_relative);
}

std::optional<Resolution> resolution_at(const Domain& domain, const Level& level) {
  const Manner& manner = manner_of(domain);
  const double strictness = level.aim / domain.tolerance;
  transport::Closeness closeness = closeness_for(
      domain, Scheme::spectral, std::max(manner.step_share * level.aim, tightest_step_tolerance / aim_step));
  for (std::size_t s = 0; s < level.scales.size(); ++s) {
    if (level.scales[s] > 0) closeness.scales[s] = level.scales[s];
  }
  closeness.relative_tolerance = relative_step_share * level.relative;
  closeness.wait *= level.relative > 0 ? wait_share_for_limit : wait_share;
  // A law may leave a lasting trace of the time when a jump was finer than the grid.
  closeness.wait = std::min(closeness.wait * (is_smooth(domain) ? 1 : strictness), level.wait);
  std::optional<Grid> grid =
      starting_grid(domain, level.degree, level.aim, closeness.wait,
                    most_starting_elements + elements_per_layer * domain.layers.size());
  if (!grid) return std::nullopt;
  const Following following{.smooth = manner.smooth_share * level.aim,
                            .corner = manner.corner_share * level.aim,
                            .leeway = manner.leeway,
                            .lasting = lasting_share * domain.tolerance * std::pow(strictness, lasting_power),
                            .relative = level.relative,
                            .finest = level.finest};
  return Resolution{std::move(*grid), level.degree, std::move(closeness), {}, following};
}

/// The least that the richer run's error is taken to be, as a share of the poorer one's.
double assumed_rate(const Domain& domain, int round) {
  const bool has_rate_law = domain.any_reaction([](const Reaction& one) { return one.law != nullptr; });
  if (has_rate_law && domain.has_nonlinear_isotherm) return 0.7;
  return round == 0 && !is_smooth(domain) ? 0.6 : 0.5;
}

Level richer(Level level, double limit_factor) {
  level.aim /= aim_step;
  level.relative /= limit_factor;
  level.finest /= std::sqrt(limit_factor);
  return level;
}

Level after(const Domain& domain, Level level, const Run& run, bool is_settled) {
  level.scales = run.result.largest;
  for (const Course& course : run.courses) {
    const std::optional<double>& crossed = course.peak.first_exceeded;
    if (!course.peak.limit_is_settled && crossed)
      level.wait =
          std::min(level.wait, wait_per_crossing * std::max(*crossed, instant_share * domain.end_time));
  }
  if (level.relative > 0 && std::ranges::any_of(run.penetrations, &Penetration::is_unresolved))
    level.wait = wait_share_for_limit * std::min(level.wait, wait_share_for_limit * shortest_wait(domain));
  if (!is_settled && level.relative == 0) level.relative = relative_for(domain);
  return richer(std::move(level), is_settled ? 2 : limit_step);
}

}  // namespace

bool has_low_limit(const Domain& domain) { return domain.faintest < domain.tolerance; }

std::optional<Solution> solve_by_following(const Domain& domain, const Options& options, double budget,
                                           bool limit_is_in_doubt) {
  const Manner& manner = manner_of(domain);
  Level level{domain.tolerance, has_low_limit(domain) || limit_is_in_doubt ? relative_for(domain) : 0,
              first_finest, manner.degree + (domain.tolerance < manner.tight ? 2 : 0)};
  const std::optional<Resolution> poorer = resolution_at(domain, level);
  level = richer(level, limit_step);
  level.degree += 2;
  std::optional<Attempt> best;
  double last_apart = HUGE_VAL;
  double spare = is_smooth(domain) ? 0 : spare_budgets * budget;
  for (int round = 0; round < most_rounds && poorer; ++round) {
    const std::optional<Resolution> fine = resolution_at(domain, level);
    if (!fine) break;
    std::optional<Attempt> made = best ? attempt(domain, best->fine, *fine, options, round, budget)
                                       : attempt(domain, *poorer, *fine, options, round, budget);
    if (!made) break;
    const double apart = made->estimate;
    const double seen_rate = apart < slowest_rate * last_apart ? apart / last_apart : slowest_rate;
    const double rate = std::max(assumed_rate(domain, round), seen_rate);
    made->estimate = worst_of(apart * rate / (1 - rate), made->fine.output_indicator);
    // The error at a switch changes sign as its edge goes from node to node, so two runs may agree by chance.
    const bool needs_third = made->fine.has_switch && round == 0;
    if (made->fine.has_switch && round > 0)
      made->estimate = worst_of(made->estimate, fastest_fall * last_apart * rate / (1 - rate));
    last_apart = apart;
    budget -= made->fine.work;
    if (made->estimate <= near_miss * domain.tolerance) budget += std::exchange(spare, 0);
    best = std::move(made);
    const bool is_settled = settle_limits(domain, *best);
    if ((best->estimate <= domain.tolerance && is_settled && !needs_third) || budget < best->fine.work) break;
    level = after(domain, std::move(level), best->fine, is_settled);
  }
  if (!best) return std::nullopt;
  const std::string method = fmt::format("spectral elements of degree {} that follow the fronts, on {} grids",
                                         best->resolution.degree, best->fine.changes.size() + 1);
  return conclude(domain, std::move(*best), options, method);
}

}  // namespace seepline::solver
