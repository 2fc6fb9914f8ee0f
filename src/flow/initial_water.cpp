/// The part of `Richards` that finds the water at time 0.
#include <algorithm>
#include <cmath>

#include "flow/richards.hpp"

namespace seepline::flow {

std::vector<double> Richards::initial_state() {
  const InitialWater& initial = water_.initial;
  set_conditions(0, 0);
  std::vector<double> state(size());
  // The search for a steady state starts at rest on a water table, from which the soil has only to wet.
  const double base_head =
      water_.bottom.type == FlowBoundary::Type::head ? ends_[1].knots[0] : -soils_.back().suction_scale();
  for (std::size_t slab = soils_.size(); slab-- > 0;) {
    const Mesh::Span& span = mesh_.spans[slab];
    const Slab& own = mesh_.slabs[slab];
    for (std::size_t i = 0; i < span.weights.size(); ++i) {
      const double depth = own.top + own.thickness * span.shares[i];
      const auto read = [&](const Series& profile) {
        return profile.on_piece(own.top + own.thickness / 2, depth);
      };
      const double head =
          initial.head            ? read(*initial.head)
          : initial.water_content ? soils_[slab].head_at(read(*initial.water_content))
          : initial.water_table
              ? water_.gravity * (depth - *initial.water_table)
              : std::min(base_head + water_.gravity * (depth - domain_.thickness), std::max(base_head, 0.0));
      heads_[span.first_node + i] = head;
      contents_[first_point(slab) + i] = soils_[slab].at(head).content;
      state[span.first_node + i] += span.weights[i] * contents_[first_point(slab) + i];
    }
  }
  state[0] += pond();
  evaluate();
  accepted_heads_ = heads_;
  find_gains();
  flows_[came_in] = faces_.front().flux;
  flows_[went_out] = faces_.back().flux;
  if (initial.is_steady()) find_steady_state(state);
  std::ranges::fill(gains_, 0.0);
  return state;
}

/// By backward Euler steps that grow until one is far longer than anything takes to settle.
void Richards::find_steady_state(std::vector<double>& state) {
  constexpr double tolerance = 1e-9;  // as a share of the thickness
  constexpr double growth = 3;
  constexpr double long_enough = 1e7;  // in times that the tightest layer takes to pass its water
  constexpr int most_steps = 5000;
  double quickest = HUGE_VAL;
  double slowest = 0;
  for (const Material& layer : domain_.layers) {
    quickest = std::min(quickest, layer.thickness / layer.conductivity.value());
    slowest = std::max(slowest, domain_.thickness / layer.conductivity.value());
  }
  std::vector<double> next = state;
  double gamma = 1e-6 * quickest;
  for (int step = 0; step < most_steps && gamma > 1e-14 * quickest; ++step) {
    const double allowed = tolerance * domain_.thickness * std::max(1.0, 1e-4 * gamma / quickest);
    if (!solve({0, 0, gamma, allowed}, state, next)) {
      gamma /= growth * growth;
      continue;
    }
    // So long a step would magnify the rounding of the fluxes, so the water is taken from the heads.
    accepted_heads_ = heads_;
    double moved = 0;
    for (std::size_t i = 0; i < heads_.size(); ++i)
      moved += std::abs(held_[i] - std::exchange(state[i], held_[i]));
    std::ranges::transform(states_, contents_.begin(), &Soil::State::content);
    if (gamma > long_enough * slowest || (moved < tolerance * domain_.thickness && gamma > slowest * 1e3))
      return;
    gamma *= growth;
  }
  throw SolveError("flow.initial: there is no steady state for the conditions at time 0: " +
                   describe_failure());
}

}  // namespace seepline::flow
