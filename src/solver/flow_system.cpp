#include "solver/flow_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/labels.hpp"
#include "support/kernels.hpp"

namespace seepline::solver {
namespace {

// Richards's equation and transport never widen the integral of a difference between two solutions. So a
// step's errors are added up over the nodes, and weighed against the water or the mass that has moved so far.

/// That water counts as no less and no more than these shares of the thickness.
constexpr Range water_shares{0.003, 0.1};
/// And that mass as no less than this share of what the layers would hold at the species' scale.
constexpr double least_mass_share = 0.01;
/// Newton's method stops within this share of the error that a step may make.
constexpr double newton_share = 0.1;
constexpr int most_solute_rounds = 12;
/// An instant, as a share of its period.
constexpr double instant = 1e-10;

}  // namespace

FlowSystem::FlowSystem(const Domain& domain, flow::ComputedFlow& water, transport::System* solute,
                       const transport::Closeness& closeness)
    : domain_(domain),
      water_(water),
      solute_(solute),
      solute_size_(solute == nullptr ? 0 : solute->size()),
      step_tolerance_(closeness.step_tolerance),
      relative_tolerance_(closeness.relative_tolerance),
      water_scale_(water_shares.low * domain.thickness),
      mass_scales_(domain.species.size()),
      solute_weights_(solute_size_),
      residual_(solute_size_) {}

std::vector<double> FlowSystem::initial_state() {
  std::vector<double> state = solute_ == nullptr ? std::vector<double>{} : solute_->initial_state();
  state.insert(state.end(), water_.initial_state().begin(), water_.initial_state().end());
  return state;
}

void FlowSystem::begin(const Period& period) {
  period_ = period;
  if (solute_ != nullptr) solute_->begin(period);
}

bool FlowSystem::take_up_jump(std::span<double> state) {
  const std::vector<double> base(state.begin(), state.end());
  if (solute_ != nullptr) weigh_solute(base, solute_weights_);
  return solve_both({period_.middle(), period_.start, instant * (period_.end - period_.start),
                     newton_share * step_tolerance_ * water_scale_, true},
                    base, state);
}

bool FlowSystem::solve(double time, double gamma, std::span<const double> base, std::span<double> state) {
  return solve_both(
      {period_.middle(), period_.start + time, gamma, newton_share * step_tolerance_ * water_scale_}, base,
      state);
}

bool FlowSystem::solve_both(const flow::Richards::Step& step, std::span<const double> base,
                            std::span<double> state) {
  if (!water_.richards().solve(step, water_part(base), state.subspan(solute_size_))) {
    failure_ = water_.richards().describe_failure();
    return false;
  }
  const std::optional<double> stranded = water_.take_up_solve();
  if (solute_ == nullptr) return true;
  if (stranded) {
    failure_ = fmt::format(
        "at depth {} the soil has dried to its immobile water, which is (1 − mobile_fraction) × porosity, so "
        "none "
        "is left to flow. Raise mobile_fraction until that is below the residual water content.",
        with_unit(*stranded, domain_.units.length));
    return false;
  }
  if (solve_solute(step.time - period_.start, step.gamma, solute_part(base), state.first(solute_size_)))
    return true;
  failure_ = solute_->suspect();
  solute_->forget_failure();
  return false;
}

bool FlowSystem::solve_solute(double time, double gamma, std::span<const double> base,
                              std::span<double> state) {
  solute_->follow_water(time);
  for (int round = 0; round < most_solute_rounds; ++round) {
    if (!solute_->find_variables(solute_->time() - period_.start, state) ||
        !solute_->rates(solute_->variables(), residual_))
      return false;
    for (std::size_t i = 0; i < state.size(); ++i) residual_[i] = state[i] - base[i] - gamma * residual_[i];
    const std::span<const double> change = solute_->solve_newton(gamma, residual_);
    const Ode::Switching switching =
        solute_->is_linear() ? Ode::Switching::none : solute_->limit_step(residual_, change);
    double size = 0;
    for (std::size_t i = 0; i < state.size(); ++i) {
      state[i] -= residual_[i];
      size += std::abs(residual_[i]) * solute_weights_[i];
    }
    if (!std::isfinite(size)) return false;
    if (solute_->is_linear() || (size <= newton_share && switching != Ode::Switching::held)) return true;
  }
  return false;
}

void FlowSystem::weigh_solute(std::span<const double> state, std::span<double> weights) {
  const std::size_t budgets = solute_->variables().size();
  const auto for_each_store = [&](const auto& visit) {
    for (std::size_t slab = 0; slab < solute_->models().size(); ++slab) {
      for (const transport::Store& store : solute_->models()[slab].stores)
        visit(store, solute_->mesh().spans[slab].weights, slab);
    }
  };
  std::vector<double> masses(mass_scales_.size());
  for_each_store(
      [&](const transport::Store& store, const std::vector<double>& volumes, std::size_t /*slab*/) {
        // An end's state may hold a reservoir, or all that a boundary has supplied.
        masses[store.species] +=
            std::accumulate(&state[store.offset + 1], &state[store.offset + volumes.size() - 1], 0.0);
      });
  for (std::size_t s = 0; s < masses.size(); ++s) {
    mass_scales_[s] = std::max(
        {mass_scales_[s], masses[s], least_mass_share * solute_->scale(s) * solute_->total_capacity(s)});
    std::fill_n(&weights[budgets + s * transport::budget_terms], transport::budget_terms,
                1 / (step_tolerance_ * mass_scales_[s]));
  }
  for_each_store([&](const transport::Store& store, const std::vector<double>& volumes, std::size_t slab) {
    const std::size_t s = store.species;
    std::fill_n(&weights[store.offset], volumes.size(), 1 / (step_tolerance_ * mass_scales_[s]));
    const std::optional<double>& limit = domain_.output.limit[s];
    if (!limit || relative_tolerance_ == 0 || store.sites > 0) return;
    // A limit far below the source needs the low concentrations to be right in proportion.
    const double per_level =
        1 / (relative_tolerance_ * solute_->typical_capacity(slab, s) * domain_.thickness);
    for (std::size_t i = store.offset; i < store.offset + volumes.size(); ++i)
      weights[i] = std::max(weights[i], per_level / (*limit + std::abs(solute_->variables()[i])));
  });
}

void FlowSystem::error_weights(std::span<const double> state, std::span<double> weights) {
  for (const double flow : state.last(flow::water_terms))
    water_scale_ = std::clamp(std::abs(flow), water_scale_, water_shares.high * domain_.thickness);
  std::ranges::fill(weights.subspan(solute_size_), 1 / (step_tolerance_ * water_scale_));
  if (solute_ == nullptr) return;
  weigh_solute(state, solute_weights_);
  std::ranges::copy(solute_weights_, weights.begin());
}

}  // namespace seepline::solver
