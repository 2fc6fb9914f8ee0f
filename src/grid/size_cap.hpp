/// The largest element that is allowed at each depth.
#pragma once

#include <vector>

#include "grid/grid.hpp"

namespace seepline {

class SizeCap {
 public:
  /// Allows no more than `size` between two depths. Away from them the cap grows with the distance.
  void add(double from, double to, double size) { stretches_.push_back({from, to, size}); }
  /// Each element of a grid between two depths, where it lies.
  void add(const std::vector<Slab>& slabs, const Grid& grid, double from, double to);
  /// Halves each element until it is near enough to the cap. The edges that there are stay.
  Grid apply(const std::vector<Slab>& slabs, const Grid& grid) const;

 private:
  struct Stretch {
    double from;
    double to;
    double size;
  };
  void halve(const Slab& slab, double top, double bottom, std::vector<double>& edges) const;

  std::vector<Stretch> stretches_;
};

}  // namespace seepline
