#include "transport/boundary_node.hpp"

#include <algorithm>

namespace seepline::transport {

BoundaryNode::BoundaryNode(const Boundary& condition, std::size_t at, BudgetTerm counted, std::size_t species)
    : boundary(&condition), node(at), budget_term(counted), supplies(species), losses(species) {}

void BoundaryNode::update(double inside, double time, double inward) {
  using Type = Boundary::Type;
  for (std::size_t s = 0; s < supplies.size(); ++s) {
    const Supply supply = boundary_supply(*boundary, s, inward);
    supplies[s] = supply.series == nullptr ? 0 : supply.factor * supply.series->on_piece(inside, time);
    if (is_reservoir(*boundary)) losses[s] = reservoir_loss(*boundary, s, inside, time);
    if (boundary->type == Type::inflow && boundary->leaving_water == LeavingWater::carries_solute)
      losses[s] = std::max(-inward, 0.0);
    if (boundary->type == Type::outflow || boundary->type == Type::infinite) losses[s] = -inward;
  }
  if (boundary->type != Type::concentration && boundary->type != Type::inflow) return;
  const double carried = is_given() ? 1 : std::max(inward, 0.0);
  const auto is_there = [&](const auto& ion) { return supplies[ion.first] > carried * ion.second; };
  if (std::ranges::any_of(least_ions, is_there)) return;
  for (const auto& [s, trace] : least_ions) supplies[s] = carried * trace;
}

}  // namespace seepline::transport
