#include "domain/slabs.hpp"

#include <algorithm>

namespace seepline {
namespace {

constexpr double rounding = 1e-12;

std::vector<double> with_profile_knots(std::vector<double> knots, const BySpecies<Series>& profiles) {
  for (const Series& profile : profiles.values()) {
    if (profile.is_constant()) continue;
    for (const Series::Point& point : profile.points()) knots.push_back(point.at);
  }
  std::ranges::sort(knots);
  return knots;
}

}  // namespace

std::vector<double> Slab::initial(double share) const {
  std::vector<double> c(initial_top.size());
  for (std::size_t s = 0; s < c.size(); ++s) c[s] = initial(s, share);
  return c;
}

bool Slab::starts_with_solute() const {
  for (std::size_t s = 0; s < initial_top.size(); ++s) {
    if (starts_with(s)) return true;
  }
  return false;
}

std::vector<Slab> cut_into_slabs(const std::vector<Material>& layers, const BySpecies<Series>& profiles,
                                 std::size_t species, const std::vector<double>& knots) {
  const auto make_slab = [&](std::size_t index, double top, double thickness) {
    const Material& layer = layers[index];
    Slab slab{&layer, index, top, thickness};
    for (std::size_t s = 0; s < species; ++s) {
      const auto initial = [&](double depth) {
        return layer.initial ? (*layer.initial)[s] : profiles[s].on_piece(top + thickness / 2, depth);
      };
      slab.initial_top.push_back(initial(top));
      slab.initial_bottom.push_back(initial(top + thickness));
    }
    return slab;
  };
  const std::vector<double> cuts = with_profile_knots(knots, profiles);
  auto knot = cuts.begin();
  std::vector<Slab> slabs;
  double layer_top = 0;
  for (std::size_t index = 0; index < layers.size(); ++index) {
    const Layer& layer = layers[index];
    const double bottom = layer_top + layer.thickness;
    double top = layer_top;
    for (; knot != cuts.end() && *knot < bottom * (1 - rounding); ++knot) {
      if ((layer.initial && knots.empty()) || *knot <= top + rounding * bottom) continue;
      slabs.push_back(make_slab(index, top, *knot - top));
      top = *knot;
    }
    slabs.push_back(make_slab(index, top, layer.thickness - (top - layer_top)));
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
