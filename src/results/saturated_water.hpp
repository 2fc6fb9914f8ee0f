/// The water where every layer stays saturated, which follows from the flux with no solve.
#pragma once

#include "domain/domain.hpp"
#include "seepline/result.hpp"

namespace seepline {

/// The domain has `heads`.
WaterResult saturated_water(const Domain& domain);
/// A case that has no solute either, as far as it goes without its water.
Result without_grid(const Domain& domain);

}  // namespace seepline
