/// What errors in the water are shares of.
#pragma once

#include "seepline/result.hpp"

namespace seepline {

/// The largest cumulative flow. Water that is nearly at rest is no scale for its own errors, so it counts as
/// a thousandth of what is stored at least.
double flow_scale(const WaterResult& water);
double water_balance_error(const WaterResult& water);

}  // namespace seepline
