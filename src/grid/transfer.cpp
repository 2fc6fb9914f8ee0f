#include "grid/transfer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace seepline {

double Transfer::Stencil::apply(std::span<const double> values) const {
  return std::inner_product(factors.begin(), factors.end(), &values[first_node], 0.0);
}

Transfer::Transfer(const Mesh& from, const Mesh& to, std::size_t slab)
    : element_(to.element), sizes_(to.spans[slab].sizes) {
  const std::vector<double>& old_edges = from.grid.edges[slab];
  const std::size_t old_nodes = from.degree() + 1;
  const auto value_in = [&](std::size_t old, double share) {
    Stencil stencil{old * from.degree(), std::vector<double>(old_nodes)};
    from.element.interpolate((share - old_edges[old]) / (old_edges[old + 1] - old_edges[old]),
                             stencil.factors);
    return stencil;
  };
  for (const double share : to.spans[slab].shares)
    values_.push_back(value_in(element_at(old_edges, share), share));

  const std::vector<double>& edges = to.grid.edges[slab];
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    std::vector<Stencil>& overlaps = integrals_.emplace_back();
    for (std::size_t old = element_at(old_edges, edges[i]); old_edges[old] < edges[i + 1]; ++old) {
      const double top = std::max(edges[i], old_edges[old]);
      const double bottom = std::min(edges[i + 1], old_edges[old + 1]);
      if (bottom <= top) continue;
      // The old element's own quadrature is exact for its polynomial over any part of it.
      Stencil& sum = overlaps.emplace_back(Stencil{old * from.degree(), std::vector<double>(old_nodes)});
      for (std::size_t k = 0; k < old_nodes; ++k) {
        const Stencil point = value_in(old, std::lerp(top, bottom, from.element.nodes()[k]));
        const double weight = from.element.weights()[k] * (bottom - top) * from.slabs[slab].thickness;
        for (std::size_t j = 0; j < old_nodes; ++j) sum.factors[j] += weight * point.factors[j];
      }
    }
  }

  // The correction is the parabola 6 x (1 − x), whose integral is 1. An element of degree 1 has only its ends
  // to take it.
  for (std::size_t k = 0; k <= to.degree(); ++k) {
    const double x = element_.nodes()[k];
    corrections_.push_back(element_.weights()[k] * (to.degree() == 1 ? 1 : 6 * x * (1 - x)));
  }
}

void Transfer::add_masses(std::span<const double> densities, std::span<double> masses) const {
  const std::size_t degree = element_.degree();
  for (std::size_t i = 0; i < sizes_.size(); ++i) {
    double lacking = 0;
    for (const Stencil& overlap : integrals_[i]) lacking += overlap.apply(densities);
    for (std::size_t k = 0; k <= degree; ++k) {
      const double mass = sizes_[i] * element_.weights()[k] * values_[i * degree + k].apply(densities);
      masses[i * degree + k] += mass;
      lacking -= mass;
    }
    for (std::size_t k = 0; k <= degree; ++k) masses[i * degree + k] += corrections_[k] * lacking;
  }
}

}  // namespace seepline
