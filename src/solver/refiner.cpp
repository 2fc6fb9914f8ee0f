#include "solver/refiner.hpp"

#include <algorithm>
#include <cmath>

#include "domain/properties.hpp"
#include "support/worst.hpp"
#include "transport/sampler.hpp"

namespace seepline::study {
namespace {

constexpr std::size_t most_unknowns = 20'000'000;

bool has_nonlinear_reaction(const Case& problem) {
  return std::ranges::any_of(problem.layers, [&](const Layer& layer) {
    return std::ranges::any_of(reactions_in(problem, layer),
                               [](const Reaction* one) { return one->law != nullptr; });
  });
}

}  // namespace

Refiner::Refiner(const Case& problem, space::Resolution first)
    : case_(problem),
      tolerance_(tolerance_of(problem)),
      is_smooth_(!has_nonlinear_isotherm(problem) && !has_nonlinear_reaction(problem)),
      coarse_(std::move(first)),
      far_weight_(is_smooth_ ? 1 : 1e-3) {}

space::Resolution Refiner::fine() const {
  space::Resolution fine = coarse_;
  fine.degree += 2;
  fine.step_tolerance /= 5;
  return fine;
}

double Refiner::guarded(const Attempt& made) const {
  double tail = 0;
  for (const double one : indicators(made, is_smooth_ ? 1 : 0, is_smooth_)) tail = worst_of(tail, one);
  return worst_of(made.estimate, is_smooth_ ? 0.1 * made.apart.profile : 0, 0.003 * tail);
}

bool Refiner::improve(const Attempt& made, double last_estimate) {
  const double excess = made.estimate / (0.4 * tolerance_);
  const bool has_stalled = made.estimate > 0.5 * last_estimate;
  stalls_ = has_stalled ? stalls_ + 1 : 0;
  if (stalls_ > 3) return false;
  if (has_stalled) far_weight_ = std::min(1.0, 30 * far_weight_);
  const std::vector<double> errors =
      indicators(made, far_weight_, is_smooth_ || made.apart.peak > 0.5 * tolerance_);
  const double worst = std::ranges::max(errors);

  // Step errors add up about as a random walk. They are to blame if they explain the miss, or if no element
  // does.
  const double drift = coarse_.step_tolerance * std::sqrt(static_cast<double>(made.fine.result.steps));
  const bool in_time = made.estimate < drift ||
                       (made.estimate < 300 * drift && worst < 0.5 * made.estimate) ||
                       (has_stalled && worst < made.estimate);
  const bool in_space = worst > 0.03 * made.estimate || has_stalled || !in_time;
  const std::size_t elements = coarse_.grid.elements();
  if (in_space && worst > 1e-15) {
    const double target = std::max(std::min(worst, std::max(made.estimate, worst / 10)) / excess, 1e-15);
    const double order = is_smooth_ ? static_cast<double>(coarse_.degree) + 1 : 3;
    std::vector<std::size_t> pieces(errors.size());
    std::ranges::transform(errors, pieces.begin(), [&](double error) {
      return static_cast<std::size_t>(std::clamp(std::ceil(std::pow(error / target, 1 / order)), 1.0, 4.0));
    });
    coarse_.grid = split(coarse_.grid, pieces);
  }
  const double before = coarse_.step_tolerance;
  if (in_time)
    coarse_.step_tolerance = std::max(before / std::clamp(excess, 2.0, 20.0), 8 * tightest_step_tolerance);
  for (std::size_t s = 0; s < coarse_.scales.size(); ++s) {
    if (made.fine.result.largest[s] > 0) coarse_.scales[s] = made.fine.result.largest[s];
  }
  const double growth = static_cast<double>(coarse_.grid.elements()) / static_cast<double>(elements);
  return (growth > 1 || coarse_.step_tolerance < before) &&
         growth * static_cast<double>(made.fine.result.unknowns) < most_unknowns;
}

std::vector<double> Refiner::indicators(const Attempt& made, double far, bool ever) const {
  const Run& run = made.fine;
  std::vector<double> errors(run.tails.size());
  for (std::size_t i = 0; i < errors.size(); ++i)
    errors[i] = far * std::max(run.tails[i], run.output_tails[i]);
  if (far == 1) return errors;
  const space::Mesh mesh(coarse_.grid, 1);
  const space::Probes probes(mesh, watched_depths(case_));
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    const std::size_t own = probes.place(probe).element;
    for (std::size_t i = own - std::min<std::size_t>(own, 2); i < std::min(own + 3, errors.size()); ++i) {
      const double nearness = i == own ? 1 : i + 1 == own || i == own + 1 ? 0.2 : 0.02;
      errors[i] = std::max({errors[i], nearness * run.output_tails[i], ever ? nearness * run.tails[i] : 0});
    }
  }
  return errors;
}

}  // namespace seepline::study
