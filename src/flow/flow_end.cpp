#include "flow/flow_end.hpp"

#include <algorithm>

namespace seepline::flow {

FlowEnd::FlowEnd(const SoilWater& water, bool is_top, double inside, double time) {
  using Type = FlowBoundary::Type;
  const FlowBoundary& end = is_top ? water.top : water.bottom;
  switch (end.type) {
    case Type::head:
      knots.fill(end.head.on_piece(inside, time));
      levels = {HUGE_VAL, 0, -HUGE_VAL};
      break;
    case Type::flux:
      levels.fill((is_top ? 1 : -1) * end.flux.on_piece(inside, time));
      break;
    case Type::weather:
      rain = std::max(end.rain.on_piece(inside, time), 0.0);
      evaporation = std::max(end.evaporation.on_piece(inside, time), 0.0);
      knots = {water.driest_head.on_piece(inside, time), end.max_ponding};
      levels = {rain, rain - evaporation, -HUGE_VAL};
      has_weather = true;
      ponds = end.max_ponding > 0;
      break;
    case Type::free_drainage:
      drainage = water.gravity;
      break;
    case Type::seepage:
      knots[1] = end.head.on_piece(inside, time);
      levels[2] = -HUGE_VAL;
      break;
    case Type::zero_flux:
      break;
  }
}

double FlowEnd::allowed(double head) const {
  if (std::isinf(levels[0])) head = std::max(head, knots[0]);
  return std::isinf(levels[2]) ? std::min(head, knots[1]) : head;
}

FlowEnd::Stair FlowEnd::at(double head, double needed) const {
  // The levels on the two sides of this head.
  const std::size_t below = head <= knots[0] ? 0 : head <= knots[1] ? 1 : 2;
  const std::size_t above = head < knots[0] ? 0 : head < knots[1] ? 1 : 2;
  if (below != above && needed <= levels.at(below) && needed >= levels.at(above)) return {needed, head, head};
  const std::size_t own = needed > levels.at(below) ? below : above;
  return {levels.at(own), own == 0 ? -HUGE_VAL : knots.at(own - 1), own == 2 ? HUGE_VAL : knots.at(own)};
}

}  // namespace seepline::flow
