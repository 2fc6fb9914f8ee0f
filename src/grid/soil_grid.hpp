/// Grids of finite volumes for unsaturated flow. Interfaces are nodes, and so are the output depths if they
/// are few.
#pragma once

#include <vector>

#include "grid/grid.hpp"

namespace seepline {

/// A coarse one, with small cells at the surface and at the interfaces.
Grid first_soil_grid(const Domain& domain);

/// With cells no larger than `sizes`, which are by node of `old`, and no sudden change from one to the next.
Grid relaid(const Domain& domain, const Mesh& old, std::vector<double> sizes);

}  // namespace seepline
