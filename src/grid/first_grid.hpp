/// The first grid, sized from how fronts will spread.
#pragma once

#include <cstddef>
#include <optional>

#include "grid/grid.hpp"

namespace seepline {

/// A grid laid from the physics, on which elements of this degree should be good to `accuracy`.
/// Empty if the fronts are too sharp for `most` elements beyond one in each slab.
std::optional<Grid> first_grid(const Domain& domain, std::size_t degree, double accuracy, std::size_t most);

/// The same for only the moment after a jump, up to the time `wait`. A run that follows its fronts starts
/// from it.
std::optional<Grid> starting_grid(const Domain& domain, std::size_t degree, double accuracy, double wait,
                                  std::size_t most);

}  // namespace seepline
