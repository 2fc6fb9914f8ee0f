#include "grid/soil_grid.hpp"

#include <algorithm>
#include <cmath>

namespace seepline {
namespace {

// The first grid's sizes, as shares of the thickness.
constexpr double surface_size = 0.004;
constexpr double interface_size = 0.015;
constexpr double usual_size = 0.05;
/// By which a cell may be larger than the next.
constexpr double growth = 0.25;
/// With more output depths than this they are read between the nodes.
constexpr std::size_t most_pinned_depths = 40;
/// Nor is one a node if it lies within this share of a cell from another.
constexpr double least_gap = 0.1;
constexpr double fewest_cells = 2;

/// A size that goes in straight lines between depths.
struct Sizes {
  std::vector<double> depths;
  std::vector<double> values;

  void limit_growth() {
    for (std::size_t i = 1; i < values.size(); ++i)
      values[i] = std::min(values[i], values[i - 1] + growth * (depths[i] - depths[i - 1]));
    for (std::size_t i = values.size() - 1; i-- > 0;)
      values[i] = std::min(values[i], values[i + 1] + growth * (depths[i + 1] - depths[i]));
  }
  /// Between two depths that are far apart, no more than what growth from either allows.
  double at(double depth) const {
    const std::size_t i = element_at(depths, depth);
    const double share = (depth - depths[i]) / (depths[i + 1] - depths[i]);
    return std::min({std::lerp(values[i], values[i + 1], share), values[i] + growth * (depth - depths[i]),
                     values[i + 1] + growth * (depths[i + 1] - depth)});
  }
};

/// Adds the edges after `from`, up to `to`, so that each cell is the same share of its wanted size.
void add_edges(const Sizes& sizes, double from, double to, double fewest, std::vector<double>& edges) {
  constexpr double stride = 0.2;  // in cells
  std::vector<double> marks = {from};
  while (marks.back() < to) marks.push_back(marks.back() + stride * sizes.at(marks.back()));
  const double strides =
      static_cast<double>(marks.size() - 1) - (marks.back() - to) / (marks.back() - *(marks.end() - 2));
  const double cells = std::max(std::ceil(strides * stride - 0.2), fewest);
  for (int cell = 1; cell < cells; ++cell) {
    const double place = strides * cell / cells;
    const auto i = static_cast<std::size_t>(place);
    edges.push_back(std::lerp(marks[i], marks[i + 1], place - static_cast<double>(i)));
  }
  edges.push_back(to);
}

Grid lay(const Domain& domain, Sizes sizes) {
  sizes.limit_growth();
  const std::vector<double> none;
  const std::vector<double>& pinned =
      domain.output.depths.size() <= most_pinned_depths ? domain.output.depths : none;
  Grid grid;
  for (const Slab& slab : domain.slabs) {
    std::vector<double> edges = {slab.top};
    for (const double depth : pinned) {
      const double gap = std::min(depth - edges.back(), slab.bottom() - depth);
      if (gap > 0 && gap > least_gap * sizes.at(depth)) add_edges(sizes, edges.back(), depth, 1, edges);
    }
    add_edges(sizes, edges.back(), slab.bottom(), edges.size() == 1 ? fewest_cells : 1, edges);
    for (double& edge : edges) edge = (edge - slab.top) / slab.thickness;
    edges.back() = 1;
    grid.edges.push_back(std::move(edges));
  }
  return grid;
}

}  // namespace

Grid first_soil_grid(const Domain& domain) {
  const double thickness = domain.thickness;
  Sizes sizes{{0}, {surface_size * thickness}};
  for (const Slab& slab : domain.slabs) {
    constexpr int pieces = 8;
    for (int i = 1; i <= pieces; ++i) {
      sizes.depths.push_back(slab.top + slab.thickness * i / pieces);
      sizes.values.push_back((i < pieces ? usual_size : interface_size) * thickness);
    }
  }
  return lay(domain, std::move(sizes));
}

Grid relaid(const Domain& domain, const Mesh& old, std::vector<double> sizes) {
  std::vector<double> depths = {0};
  for (std::size_t slab = 0; slab < old.spans.size(); ++slab) {
    for (std::size_t i = 1; i < old.spans[slab].shares.size(); ++i)
      depths.push_back(old.slabs[slab].top + old.slabs[slab].thickness * old.spans[slab].shares[i]);
  }
  return lay(domain, {std::move(depths), std::move(sizes)});
}

}  // namespace seepline
