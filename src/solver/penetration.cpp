#include "solver/penetration.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "support/search.hpp"

namespace seepline::solver {
namespace {

double value_at(const Mesh& mesh, const double* c, double depth) {
  std::size_t slab = 0;
  while (slab + 1 < mesh.slabs.size() && mesh.slabs[slab].bottom() < depth) ++slab;
  const double share = std::clamp((depth - mesh.slabs[slab].top) / mesh.slabs[slab].thickness, 0.0, 1.0);
  const std::vector<double>& edges = mesh.grid.edges[slab];
  const std::size_t element = element_at(edges, share);
  std::array<double, highest_degree + 1> factors{};
  mesh.element.interpolate((share - edges[element]) / (edges[element + 1] - edges[element]),
                           std::span(factors).first(mesh.degree() + 1));
  return std::inner_product(factors.begin(), factors.begin() + mesh.degree() + 1,
                            c + mesh.spans[slab].first_node + element * mesh.degree(), 0.0);
}

double depth_of(const Mesh& mesh, std::size_t node) {
  const auto span = std::prev(std::ranges::upper_bound(mesh.spans, node, {}, &Mesh::Span::first_node));
  const Slab& slab = mesh.slabs[span - mesh.spans.begin()];
  return slab.top + slab.thickness * span->shares[node - span->first_node];
}

}  // namespace

Penetration initial_penetration(const Domain& domain, std::size_t species) {
  return {initial_reach(domain, species)};
}

void deepen(Penetration& penetration, const transport::System& system, std::size_t species) {
  const Mesh& mesh = system.mesh();
  const double limit = system.domain().output.limit[species].value_or(HUGE_VAL);
  const double* c = &system.variables()[species * mesh.nodes];
  std::size_t under = mesh.nodes;  // the first node from which all are within the limit
  while (under > 0 && c[under - 1] <= limit) --under;
  if (under == 0) return;
  if (under == mesh.nodes) {
    const bool is_given = system.ends()[1].is_given();
    const double depth = mesh.slabs.back().beyond ? HUGE_VAL : system.domain().thickness;
    const double clearance = is_given ? HUGE_VAL : c[under - 1] - limit;
    penetration = {depth,
                   penetration.depth == depth ? std::max(penetration.clearance, clearance) : clearance};
    return;
  }
  const double below = depth_of(mesh, under);
  if (below <= penetration.depth.value_or(-1)) return;
  const double depth = find_crossing([&](double z) { return -value_at(mesh, c, z); }, -limit,
                                     depth_of(mesh, under - 1), below);
  if (depth <= penetration.depth.value_or(-1)) return;
  const double further = depth * (1 + limit_accuracy);
  penetration = {
      depth, std::min(value_at(mesh, c, depth * (1 - limit_accuracy)) - limit,
                      further < mesh.slabs.back().bottom() ? limit - value_at(mesh, c, further) : HUGE_VAL)};
}

}  // namespace seepline::solver
