#include "grid/size_cap.hpp"

#include <algorithm>

namespace seepline {
namespace {

/// An element may be this many times the cap, so that its halves are no further from it.
constexpr double slack = 1.45;
/// The cap's growth per distance, which lets each element be about three times its neighbour.
constexpr double growth = 1.5;

}  // namespace

void SizeCap::add(const std::vector<Slab>& slabs, const Grid& grid, double from, double to) {
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    const std::vector<double>& edges = grid.edges[i];
    for (std::size_t k = 1; k < edges.size(); ++k) {
      const double top = slabs[i].top + edges[k - 1] * slabs[i].thickness;
      const double size = (edges[k] - edges[k - 1]) * slabs[i].thickness;
      if (top + size > from && top < to && edges.size() > 2) add(top, top + size, size);
    }
  }
}

void SizeCap::halve(const Slab& slab, double top, double bottom, std::vector<double>& edges) const {
  const double from = slab.top + top * slab.thickness;
  const double size = (bottom - top) * slab.thickness;
  const auto is_broken = [&](const Stretch& one) {
    const double gap = std::max(one.from - from - size, from - one.to);
    return size > slack * (gap < -size * 1e-9 ? one.size : 2 * one.size + growth * gap);
  };
  if (bottom - top < 1e-11 || std::ranges::none_of(stretches_, is_broken)) return edges.push_back(bottom);
  halve(slab, top, (top + bottom) / 2, edges);
  halve(slab, (top + bottom) / 2, bottom, edges);
}

Grid SizeCap::apply(const std::vector<Slab>& slabs, const Grid& grid) const {
  Grid capped;
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    std::vector<double>& edges = capped.edges.emplace_back(1, 0.0);
    for (std::size_t k = 1; k < grid.edges[i].size(); ++k)
      halve(slabs[i], grid.edges[i][k - 1], grid.edges[i][k], edges);
  }
  return capped;
}

}  // namespace seepline
