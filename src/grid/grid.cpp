#include "grid/grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/spacing.hpp"

namespace seepline {
namespace {

/// Shares `total` out in proportion to `sizes`, with at least one each.
std::vector<std::size_t> apportion(std::size_t total, const std::vector<double>& sizes) {
  double size_left = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  std::size_t left = std::max(total, sizes.size());
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return sizes[i]; });
  std::vector<std::size_t> counts(sizes.size());
  for (std::size_t done = 0; done < order.size(); ++done) {
    const std::size_t i = order[done];
    const auto fair = static_cast<std::size_t>(std::lround(static_cast<double>(left) * sizes[i] / size_left));
    counts[i] = std::clamp<std::size_t>(fair, 1, left - (order.size() - done - 1));
    left -= counts[i];
    size_left -= sizes[i];
  }
  return counts;
}

std::vector<double> graded_edges(std::size_t cells, double grading) {
  std::vector<double> edges = {0};
  for (double size = 1; edges.size() <= cells; size *= grading) edges.push_back(edges.back() + size);
  const double total = edges.back();
  for (double& edge : edges) edge /= total;
  return edges;
}

/// A layer's edges as they fall in one of its slabs. The edge nearest to each cut moves onto it.
std::vector<double> edges_within(const std::vector<double>& layer_edges, double from, double to) {
  std::vector<double> edges = {0};
  for (std::size_t i = 1; i + 1 < layer_edges.size(); ++i) {
    if (layer_edges[i] + layer_edges[i - 1] > 2 * from && layer_edges[i] + layer_edges[i + 1] < 2 * to) {
      edges.push_back((layer_edges[i] - from) / (to - from));
    }
  }
  edges.push_back(1);
  return edges;
}

}  // namespace

std::size_t Grid::elements() const {
  return std::accumulate(
      edges.begin(), edges.end(), std::size_t{0},
      [](std::size_t sum, const std::vector<double>& own) { return sum + own.size() - 1; });
}

std::size_t element_at(const std::vector<double>& edges, double share) {
  return static_cast<std::size_t>(std::lower_bound(edges.begin() + 1, edges.end() - 1, share) -
                                  edges.begin()) -
         1;
}

Grid fixed_grid(const Domain& domain, std::size_t total) {
  std::vector<double> open;
  for (const Material& layer : domain.layers) {
    if (layer.cells == 0) open.push_back(layer.thickness);
    total -= std::min<std::size_t>(total, layer.cells);
  }
  const std::vector<std::size_t> shared = apportion(total, open);
  auto next_share = shared.begin();

  const std::vector<Slab>& slabs = domain.gridded_slabs;
  Grid grid;
  std::vector<double> layer_edges;
  double layer_top = 0;
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    const Slab& slab = slabs[i];
    const Material& layer = *slab.layer;
    if (slab.beyond) {
      constexpr double growth = 1.05;
      const double last = (1 - *(grid.edges.back().end() - 2)) * slabs[i - 1].thickness;
      const double cells = std::log1p(slab.thickness / last * (growth - 1)) / std::log(growth);
      grid.edges.push_back(graded_edges(static_cast<std::size_t>(std::ceil(cells)), growth));
      continue;
    }
    if (i == 0 || slabs[i - 1].layer != &layer) {
      layer_edges = graded_edges(layer.cells > 0 ? layer.cells : *next_share++, layer.grading);
      layer_top = slab.top;
    }
    grid.edges.push_back(edges_within(layer_edges, (slab.top - layer_top) / layer.thickness,
                                      (slab.bottom() - layer_top) / layer.thickness));
  }
  return grid;
}

Grid split(const Grid& grid, const std::vector<std::size_t>& pieces) {
  Grid finer;
  auto count = pieces.begin();
  for (const std::vector<double>& edges : grid.edges) {
    std::vector<double>& own = finer.edges.emplace_back(1, 0.0);
    for (std::size_t i = 1; i < edges.size(); ++i, ++count) {
      const bool has_room = edges[i] - edges[i - 1] > 1e-12;
      const std::vector<double> cuts = even_spread(edges[i - 1], edges[i], (has_room ? *count : 1) + 1);
      own.insert(own.end(), cuts.begin() + 1, cuts.end());
    }
  }
  return finer;
}

Grid merge(const Grid& grid, const std::vector<bool>& joins) {
  Grid coarser;
  std::size_t element = 0;
  for (const std::vector<double>& edges : grid.edges) {
    std::vector<double>& own = coarser.edges.emplace_back();
    for (std::size_t i = 0; i + 1 < edges.size(); ++i, ++element) {
      if (i == 0 || !joins[element]) own.push_back(edges[i]);
    }
    own.push_back(1);
  }
  return coarser;
}

Mesh::Mesh(const Domain& domain, Grid layout, std::size_t degree)
    : slabs(domain.gridded_slabs), grid(std::move(layout)), element(degree) {
  for (std::size_t slab = 0; slab < slabs.size(); ++slab) {
    const std::vector<double>& edges = grid.edges[slab];
    Span span{nodes - 1, elements, {}, {0}, {0}};
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double size = span.sizes.emplace_back((edges[i] - edges[i - 1]) * slabs[slab].thickness);
      span.weights.back() += size * element.weights()[0];
      for (std::size_t k = 1; k <= degree; ++k) {
        span.shares.push_back(std::lerp(edges[i - 1], edges[i], element.nodes()[k]));
        span.weights.push_back(size * element.weights()[k]);
      }
    }
    nodes += span.sizes.size() * degree;
    elements += span.sizes.size();
    spans.push_back(std::move(span));
  }
}

}  // namespace seepline
