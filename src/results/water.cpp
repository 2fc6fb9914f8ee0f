#include "results/water.hpp"

#include <algorithm>
#include <cmath>

#include "support/worst.hpp"

namespace seepline {

double flow_scale(const WaterResult& water) {
  constexpr double least_share = 1e-3;
  double scale = 0;
  for (const WaterBudget& b : water.budgets) {
    for (const double flow : {b.entered_top, b.left_bottom, b.runoff, b.evaporated, b.transpired, b.drained,
                              least_share * b.stored})
      scale = std::max(scale, std::abs(flow));
  }
  return scale;
}

double water_balance_error(const WaterResult& water) {
  double scale = flow_scale(water);
  for (const WaterBudget& budget : water.budgets) scale = std::max(scale, budget.stored);
  double worst = 0;
  for (const WaterBudget& budget : water.budgets) worst = worst_of(worst, std::abs(budget.error()) / scale);
  return worst;
}

}  // namespace seepline
