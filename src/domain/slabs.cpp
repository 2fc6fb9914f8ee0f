#include "domain/slabs.hpp"

#include <algorithm>

namespace seepline {
namespace {

constexpr double rounding = 1e-12;

std::vector<double> profile_knots(const Case& problem) {
  std::vector<double> knots;
  for (const Series& profile : problem.initial.values()) {
    if (profile.is_constant()) continue;
    for (const Series::Point& point : profile.points()) knots.push_back(point.at);
  }
  std::ranges::sort(knots);
  return knots;
}

Slab make_slab(const Case& problem, std::size_t index, double top, double thickness) {
  const Layer& layer = problem.layers[index];
  Slab slab{&layer, index, top, thickness};
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    const auto initial = [&](double depth) {
      return layer.initial ? (*layer.initial)[s] : problem.initial[s].on_piece(top + thickness / 2, depth);
    };
    slab.initial_top.push_back(initial(top));
    slab.initial_bottom.push_back(initial(top + thickness));
  }
  return slab;
}

}  // namespace

std::vector<Slab> cut_into_slabs(const Case& problem) {
  const std::vector<double> knots = profile_knots(problem);
  auto knot = knots.begin();
  std::vector<Slab> slabs;
  double layer_top = 0;
  for (std::size_t index = 0; index < problem.layers.size(); ++index) {
    const Layer& layer = problem.layers[index];
    const double bottom = layer_top + layer.thickness;
    double top = layer_top;
    for (; knot != knots.end() && *knot < bottom * (1 - rounding); ++knot) {
      if (layer.initial || *knot <= top + rounding * bottom) continue;
      slabs.push_back(make_slab(problem, index, top, *knot - top));
      top = *knot;
    }
    slabs.push_back(make_slab(problem, index, top, layer.thickness - (top - layer_top)));
    layer_top = bottom;
  }
  return slabs;
}

Slab slab_beyond(const Slab& last, double thickness) {
  return {last.layer,          last.layer_index,    last.bottom(), thickness,
          last.initial_bottom, last.initial_bottom, true};
}

Position locate(const std::vector<Slab>& slabs, double depth) {
  const auto last = slabs.end() - (slabs.back().beyond ? 2 : 1);
  const auto slab = std::partition_point(
      slabs.begin(), last, [&](const Slab& one) { return one.bottom() * (1 + rounding) < depth; });
  const double share = depth >= slab->bottom() * (1 - rounding) ? 1 : (depth - slab->top) / slab->thickness;
  return {static_cast<std::size_t>(slab - slabs.begin()), std::max(share, 0.0)};
}

double darcy_flux_at(const std::vector<Slab>& slabs, Position position, const std::vector<double>& fluxes) {
  const Slab& slab = slabs[position.slab];
  const double above = fluxes[slab.layer_index];
  const double below = fluxes[slab.layer_index + 1];
  if (slab.beyond || above == below) return below;
  const double layer_top = std::ranges::lower_bound(slabs, slab.layer_index, {}, &Slab::layer_index)->top;
  const double share = (slab.top - layer_top + position.share * slab.thickness) / slab.layer->thickness;
  return share > 1 - rounding ? below : above + (below - above) * share;
}

}  // namespace seepline
