#pragma once

#include <cstddef>
#include <optional>

#include "grid/grid.hpp"

namespace seepline::space {

/// The shortest time after a jump at which the solution has to be right.
double shortest_wait(const Case& problem);

/// A grid laid from the physics, on which elements of this degree should be good to `accuracy`.
/// Empty if the fronts are too sharp for `most` elements beyond one in each slab.
std::optional<Grid> first_grid(const Case& problem, std::size_t degree, double accuracy, std::size_t most);

}  // namespace seepline::space
