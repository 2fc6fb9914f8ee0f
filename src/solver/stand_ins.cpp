#include "solver/stand_ins.hpp"

#include <algorithm>
#include <cmath>

#include "results/difference.hpp"
#include "results/limits.hpp"
#include "results/scales.hpp"

namespace seepline::solver {
namespace {

constexpr double sharpening = 4;
/// The error goes as the added diffusion, so a third of the difference is left. This is with a margin.
constexpr double error_in_differences = 0.5;

/// Marks each verdict on a limit that the two do not share, with room for what is left of their difference.
void compare_limits(const Result& poorer, const Output& output, Result& richer) {
  const std::size_t species = richer.species.size();
  for (const auto peaks : {&Result::peaks, &Result::base_peaks}) {
    for (std::size_t i = 0; i < (richer.*peaks).size(); ++i) {
      Peak& own = (richer.*peaks)[i];
      const Peak& other = (poorer.*peaks)[i];
      if (const std::optional<double>& limit = output.limit[i % species]) {
        own.limit_is_settled &= agree(own.first_exceeded, other.first_exceeded, 1) &&
                                std::abs(own.value - other.value) <= std::abs(own.value - *limit);
      }
    }
  }
  for (std::size_t s = 0; s < richer.reaches.size(); ++s)
    richer.reaches[s].is_settled &= agree(richer.reaches[s].deepest, poorer.reaches[s].deepest, 1);
}

/// Richardson's, to no added diffusion. The curves for drawing stay the richer one's.
Result extrapolated(const Result& poorer, Result richer) {
  const auto extend = [](double other, double& own) { own += (own - other) / (sharpening - 1); };
  for (std::size_t i = 0; i < richer.samples.size(); ++i) {
    Sample& own = richer.samples[i];
    for (const auto value : {&Sample::concentration, &Sample::flux})
      extend(poorer.samples[i].*value, own.*value);
    for (const auto value : {&Sample::immobile, &Sample::sorbed}) {
      if (std::optional<double>& held = own.*value) extend((poorer.samples[i].*value).value_or(*held), *held);
    }
  }
  for (std::size_t i = 0; i < richer.budgets.size(); ++i) {
    for (const auto term : budget_terms) extend(poorer.budgets[i].*term, richer.budgets[i].*term);
  }
  for (const auto peaks : {&Result::peaks, &Result::base_peaks}) {
    for (std::size_t i = 0; i < (richer.*peaks).size(); ++i)
      extend((poorer.*peaks)[i].value, (richer.*peaks)[i].value);
  }
  richer.error_estimate = (sharpening * richer.error_estimate + poorer.error_estimate) / (sharpening - 1);
  return richer;
}

}  // namespace

Result without_skins(Result result, const Domain& domain, const std::vector<TightLayer>& layers) {
  for (const TightLayer& tight : layers) {
    const Material& layer = domain.layers[tight.index];
    const double top = std::ranges::find(domain.slabs, &layer, &Slab::layer)->top;
    for (const std::size_t s : tight.species) {
      const double held = result.largest[s] * layer.linear_capacity[s] * layer.thickness;
      result.mass_scales[s] = std::max(result.mass_scales[s], held);
      result.flux_scales[s] = std::max(result.flux_scales[s], held / domain.end_time);
      const double deepest = result.reaches[s].deepest.value_or(-1);
      if (deepest > top && deepest < top + tight.skin) result.reaches[s].deepest = top;
    }
  }
  result.mass_balance_error = mass_balance_error(result);
  return result;
}

std::optional<Result> solve_stand_ins(const Domain& domain, double most_sharpness,
                                      const std::function<Result(double)>& solve) {
  std::optional<Result> in_doubt;
  std::optional<Result> earlier;
  Result poorer = solve(1);
  for (int round = 1;
       std::pow(sharpening, round) <= most_sharpness && poorer.error_estimate <= domain.tolerance; ++round) {
    const double sharpness = std::pow(sharpening, round);
    Result richer = solve(sharpness);
    const double added = error_in_differences * difference(poorer, richer).reported();
    Result extended = extrapolated(poorer, richer);
    const double left = earlier ? difference(*earlier, extended).reported() : HUGE_VAL;
    const bool is_extended = extended.error_estimate + left < richer.error_estimate + added;
    Result made = is_extended ? extended : richer;
    made.error_estimate += is_extended ? left : added;
    made.tolerance = domain.tolerance;
    const double noise = std::min(std::max(poorer.error_estimate, richer.error_estimate), domain.faintest);
    if (richer.tolerance_met && made.error_estimate <= domain.tolerance &&
        !is_smeared(poorer, richer, noise)) {
      compare_limits(poorer, domain.output, made);
      if (are_limits_settled(made)) return made;
      in_doubt = std::move(made);
    }
    if (earlier && std::min(added, left) * sharpness > domain.tolerance * most_sharpness) break;
    earlier = std::move(extended);
    poorer = std::move(richer);
  }
  if (in_doubt) report_unsettled(domain, *in_doubt);
  return in_doubt;
}

}  // namespace seepline::solver
