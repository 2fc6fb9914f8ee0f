#include "solver/penetration.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "support/search.hpp"

namespace seepline::solver {
namespace {

double value_at(const transport::System& system, std::size_t species, double depth) {
  const Mesh& mesh = system.mesh();
  std::size_t slab = 0;
  while (slab + 1 < mesh.slabs.size() && mesh.slabs[slab].bottom() < depth) ++slab;
  const double share = std::clamp((depth - mesh.slabs[slab].top) / mesh.slabs[slab].thickness, 0.0, 1.0);
  const std::vector<double>& edges = mesh.grid.edges[slab];
  const std::size_t element = element_at(edges, share);
  std::array<double, highest_degree + 1> factors{};
  mesh.element.interpolate((share - edges[element]) / (edges[element + 1] - edges[element]),
                           std::span(factors).first(mesh.degree() + 1));
  return std::inner_product(factors.begin(), factors.begin() + mesh.degree() + 1,
                            system.concentrations(slab, species) + element * mesh.degree(), 0.0);
}

/// The slab and its node that are the deepest above a limit.
std::optional<std::pair<std::size_t, std::size_t>> deepest_above(const transport::System& system,
                                                                 std::size_t species, double limit) {
  for (std::size_t slab = system.mesh().spans.size(); slab-- > 0;) {
    const double* c = system.concentrations(slab, species);
    for (std::size_t node = system.mesh().spans[slab].weights.size(); node-- > 0;) {
      if (c[node] > limit) return {{slab, node}};
    }
  }
  return std::nullopt;
}

}  // namespace

Penetration initial_penetration(const Domain& domain, std::size_t species) {
  return {initial_reach(domain, species)};
}

void deepen(Penetration& penetration, const transport::System& system, std::size_t species) {
  const Mesh& mesh = system.mesh();
  const double limit = system.domain().output.limit[species].value_or(HUGE_VAL);
  const auto found = deepest_above(system, species, limit);
  if (!found) return;
  const auto [slab, node] = *found;
  const std::vector<double>& shares = mesh.spans[slab].shares;
  const bool ends_slab = node + 1 == shares.size();
  if (ends_slab && slab + 1 == mesh.spans.size()) {
    const double depth = mesh.slabs.back().beyond ? HUGE_VAL : system.domain().thickness;
    const double clearance = system.domain().is_given_at(depth, species)
                                 ? HUGE_VAL
                                 : system.concentrations(slab, species)[node] - limit;
    penetration = {depth,
                   penetration.depth == depth ? std::max(penetration.clearance, clearance) : clearance};
    return;
  }
  const auto at = [&](double z) { return value_at(system, species, z); };
  const auto depth_of = [&, &own = mesh.slabs[slab]](std::size_t i) {
    return own.top + own.thickness * shares[i];
  };
  const double below =
      depth_of(ends_slab ? node : node + 1);  // a stationary species may jump at an interface
  if (below <= penetration.depth.value_or(-1)) return;
  const double depth =
      ends_slab ? below : find_crossing([&](double z) { return -at(z); }, -limit, depth_of(node), below);
  if (depth <= penetration.depth.value_or(-1)) return;
  const double further = depth * (1 + limit_accuracy);
  penetration = {depth, std::min(at(depth * (1 - limit_accuracy)) - limit,
                                 further < mesh.slabs.back().bottom() ? limit - at(further) : HUGE_VAL)};
}

}  // namespace seepline::solver
