#include "grid/transfer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace seepline {
namespace {

/// A node that holds less than this share of the most in its element is taken to lie ahead of a corner.
constexpr double empty_share = 1e-3;

}  // namespace

Transfer::Transfer(const Mesh& from, const Mesh& to, std::size_t slab) : from_(from), to_(to), slab_(slab) {
  const std::vector<double>& old_edges = from.grid.edges[slab];
  const std::vector<double>& old_shares = from.spans[slab].shares;
  const std::size_t count = from.degree() + 1;
  factors_.resize(to.spans[slab].shares.size() * count);
  for (const double share : to.spans[slab].shares) {
    const std::size_t old = element_at(old_edges, share);
    from.element.interpolate((share - old_edges[old]) / (old_edges[old + 1] - old_edges[old]),
                             std::span(factors_).subspan(places_.size() * count, count));
    places_.push_back({old * from.degree(), element_at(old_shares, share)});
  }
  const std::vector<double>& edges = to.grid.edges[slab];
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const std::size_t old = element_at(old_edges, edges[i]) + 1;
    if (old_edges[old] == edges[i]) stretches_.push_back({old, i});
  }
}

double Transfer::value_at(std::size_t node, std::span<const double> densities, bool linear) const {
  const auto [first, above] = places_[node];
  const std::span<const double> own = densities.subspan(first, from_.degree() + 1);
  const double value = std::inner_product(own.begin(), own.end(), &factors_[node * own.size()], 0.0);
  const auto [low, high] = std::minmax(densities[above], densities[above + 1]);
  return !linear && std::abs(low) < empty_share * std::ranges::max(own) ? std::clamp(value, low, high)
                                                                        : value;
}

void Transfer::add_masses(std::span<const double> densities, std::span<double> masses, bool linear) const {
  std::vector<double> values(places_.size());
  for (std::size_t node = 0; node < values.size(); ++node) values[node] = value_at(node, densities, linear);
  const auto for_each_node = [&](const Mesh& mesh, std::size_t first, std::size_t end, const auto& visit) {
    for (std::size_t element = first; element < end; ++element) {
      for (std::size_t k = 0; k <= mesh.degree(); ++k)
        visit(element * mesh.degree() + k, mesh.spans[slab_].sizes[element] * mesh.element.weights()[k]);
    }
  };
  Stretch last{0, 0};
  for (const Stretch stretch : stretches_) {
    // The nodes at a stretch's ends belong to its neighbours too, so they take a part only if no other can.
    const auto claim = [&](std::size_t node) {
      const bool is_end = node == last.new_end * to_.degree() || node == stretch.new_end * to_.degree();
      return (is_end ? empty_share : 1) * (linear ? 1 : std::abs(values[node])) + 1e-200;
    };
    double lacking = 0;
    double claims = 0;
    for_each_node(from_, last.old_end, stretch.old_end,
                  [&](std::size_t node, double weight) { lacking += weight * densities[node]; });
    for_each_node(to_, last.new_end, stretch.new_end, [&](std::size_t node, double weight) {
      lacking -= weight * values[node];
      claims += weight * claim(node);
    });
    for_each_node(to_, last.new_end, stretch.new_end, [&](std::size_t node, double weight) {
      masses[node] += weight * (values[node] + claim(node) / claims * lacking);
    });
    last = stretch;
  }
}

}  // namespace seepline
