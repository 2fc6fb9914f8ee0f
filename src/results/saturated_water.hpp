/// The water where every layer stays saturated, which follows from the flux with no solve.
#pragma once

#include "domain/domain.hpp"
#include "seepline/result.hpp"

namespace seepline {

/// The domain has `heads`.
WaterResult saturated_water(const Domain& domain);

}  // namespace seepline
