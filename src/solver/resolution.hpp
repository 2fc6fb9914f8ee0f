/// Everything that sets how closely one run follows its domain.
#pragma once

#include <cstddef>
#include <vector>

#include "transport/system.hpp"

namespace seepline::solver {

/// From this time on, a run is on another grid.
struct GridChange {
  double time;
  Grid grid;
};

struct Resolution {
  Grid grid;
  std::size_t degree = 1;
  transport::Closeness closeness = {};
  std::vector<GridChange> changes = {};  ///< in rising order, after time 0
};

/// With the scales and the wait that a domain starts from.
transport::Closeness closeness_for(const Domain& domain, Scheme scheme, double step_tolerance);

}  // namespace seepline::solver
