#include "solver/refiner.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/worst.hpp"
#include "transport/sampler.hpp"

namespace seepline::solver {
namespace {

constexpr std::size_t most_unknowns = 20'000'000;

// The richer solve of a pair.
constexpr std::size_t extra_degrees = 2;
constexpr double stricter_steps = 5;

// Two solves can agree by chance at a few outputs, so a share of their difference elsewhere counts too, and
// so does a share of the richer one's error indicators.
constexpr double profile_share = 0.1;
constexpr double indicator_share = 0.003;

/// A refinement aims at this share of the tolerance, so that one round is likely to do.
constexpr double aim_share = 0.4;
/// A round has stalled if it leaves more than this share of the error, and the refiner gives up after so many
/// in a row.
constexpr double stalled_share = 0.5;
constexpr int most_stalls = 3;

/// A corner far from the outputs may do them no harm, so its elements count for little until a round stalls.
constexpr double first_far_weight = 1e-3;
constexpr double far_weight_growth = 30;
/// By the distance from an output, in elements: how much of an indicator reaches it.
constexpr std::array<double, 3> nearness = {1, 0.2, 0.02};
/// Peaks lie between the outputs, so once their error is this share of the tolerance, all times count.
constexpr double peak_share = 0.5;

/// Errors of the steps that all have one sign add up to at most about this many times a random walk.
constexpr double drift_reach = 300;
/// Elements explain the error if their worst indicator is above this share of it.
constexpr double explaining_share = 0.5;

/// An indicator below this is rounding.
constexpr double least_indicator = 1e-15;
/// Elements are split down to this share of the worst indicator, even where the outputs' error is less.
constexpr double deepest_cut = 0.1;
/// At a corner the error falls only as this power of an element's size, whatever the degree.
constexpr double corner_order = 3;
/// In one round. Beyond these the predictions are guesses.
constexpr double most_pieces = 4;
constexpr Range step_tightening{2, 20};

/// What one step was allowed, as a share of the largest concentration. Where that is far below the scale that
/// was expected, both solves take the same long steps.
double looseness(const Attempt& made) {
  const transport::Closeness& closeness = made.resolution.closeness;
  double worst = 0;
  for (std::size_t s = 0; s < closeness.scales.size(); ++s) {
    const double largest = made.fine.result.largest[s];
    if (largest > 0) worst = std::max(worst, closeness.step_tolerance * closeness.scales[s] / largest);
  }
  return std::min(worst, unknown_error);
}

}  // namespace

Refiner::Refiner(const Domain& domain, Resolution first)
    : domain_(domain),
      tolerance_(domain.tolerance),
      is_smooth_(is_smooth(domain)),
      coarse_(std::move(first)),
      far_weight_(is_smooth_ ? 1 : first_far_weight) {}

Resolution Refiner::fine() const {
  Resolution fine = coarse_;
  fine.degree += extra_degrees;
  fine.closeness.step_tolerance /= stricter_steps;
  return fine;
}

double Refiner::guarded(const Attempt& made) const {
  double indicator = 0;
  for (const double one : indicators(made, is_smooth_ ? 1 : 0, is_smooth_))
    indicator = worst_of(indicator, one);
  return worst_of(made.estimate, is_smooth_ ? profile_share * made.apart.profile : 0,
                  indicator_share * indicator, looseness(made));
}

bool Refiner::improve(const Attempt& made, double last_estimate) {
  const double excess = made.estimate / (aim_share * tolerance_);
  const bool has_stalled = made.estimate > stalled_share * last_estimate;
  stalls_ = has_stalled ? stalls_ + 1 : 0;
  if (stalls_ > most_stalls) return false;
  if (has_stalled) far_weight_ = std::min(1.0, far_weight_growth * far_weight_);
  const std::vector<double> errors =
      indicators(made, far_weight_, is_smooth_ || made.apart.peak > peak_share * tolerance_);
  const double worst = std::ranges::max(errors);

  // Step errors add up about as a random walk. They are to blame if they explain the miss, or nothing does.
  const double drift =
      coarse_.closeness.step_tolerance * std::sqrt(static_cast<double>(made.fine.result.steps));
  const bool in_time = made.estimate < drift || looseness(made) > tolerance_ ||
                       (made.estimate < drift_reach * drift && worst < explaining_share * made.estimate) ||
                       (has_stalled && worst < made.estimate);
  const std::size_t elements = coarse_.grid.elements();
  if (worst > least_indicator) {
    const double target =
        std::max(std::min(worst, std::max(made.estimate, deepest_cut * worst)) / excess, least_indicator);
    const double order = is_smooth_ ? static_cast<double>(coarse_.degree) + 1 : corner_order;
    std::vector<std::size_t> pieces(errors.size());
    std::ranges::transform(errors, pieces.begin(), [&](double error) {
      return static_cast<std::size_t>(
          std::clamp(std::ceil(std::pow(error / target, 1 / order)), 1.0, most_pieces));
    });
    coarse_.grid = split(coarse_.grid, pieces);
  }
  const double before = coarse_.closeness.step_tolerance;
  if (in_time)
    coarse_.closeness.step_tolerance = std::max(
        before / std::clamp(excess, step_tightening.low, step_tightening.high), tightest_step_tolerance);
  for (std::size_t s = 0; s < coarse_.closeness.scales.size(); ++s) {
    if (made.fine.result.largest[s] > 0) coarse_.closeness.scales[s] = made.fine.result.largest[s];
  }
  const double growth = static_cast<double>(coarse_.grid.elements()) / static_cast<double>(elements);
  return (growth > 1 || coarse_.closeness.step_tolerance < before) &&
         growth * static_cast<double>(made.fine.result.unknowns) < most_unknowns;
}

std::vector<double> Refiner::indicators(const Attempt& made, double far, bool ever) const {
  const ErrorIndicators& seen = made.fine.indicators.front();
  std::vector<double> errors(seen.ever.size());
  for (std::size_t i = 0; i < errors.size(); ++i)
    errors[i] = far * std::max(seen.ever[i], seen.at_outputs[i]);
  if (far == 1) return errors;
  const Mesh mesh(domain_, coarse_.grid, 1);
  const transport::Probes probes(mesh, domain_.watched_depths);
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    const std::size_t own = probes.place(probe).element;
    for (std::size_t i = own - std::min(own, nearness.size() - 1);
         i < std::min(own + nearness.size(), errors.size()); ++i) {
      const double share = nearness.at(std::max(i, own) - std::min(i, own));
      errors[i] = std::max({errors[i], share * seen.at_outputs[i], ever ? share * seen.ever[i] : 0});
    }
  }
  return errors;
}

}  // namespace seepline::solver
