/// The part of `Richards` that says why the flow cannot go on.
#include <fmt/format.h>

#include <algorithm>

#include "flow/richards.hpp"
#include "model/labels.hpp"

namespace seepline::flow {

std::size_t Richards::slab_of(std::size_t node) const {
  const auto after = std::ranges::upper_bound(mesh_.spans, node, {}, &Mesh::Span::first_node);
  return static_cast<std::size_t>(after - mesh_.spans.begin()) - 1;
}

double Richards::depth_of(std::size_t node) const {
  const std::size_t slab = slab_of(node);
  const Mesh::Span& span = mesh_.spans[slab];
  return mesh_.slabs[slab].top + mesh_.slabs[slab].thickness * span.shares[node - span.first_node];
}

std::string Richards::describe_failure() const {
  using Type = FlowBoundary::Type;
  constexpr double spent = 1e3;  // times a soil's suction scale, beyond which it passes next to no water
  const auto flux_at = [&](std::size_t side) {
    return (side == 0 ? water_.top : water_.bottom).type == Type::flux ? ends_.at(side).levels[1] : 0;
  };
  const auto name = [](std::size_t side) { return side == 0 ? "flow.top.flux" : "flow.bottom.flux"; };
  const auto rate = [&](double flux) {
    return with_unit(std::abs(flux), unit_label(domain_.units, "length/time"));
  };
  double room = 0;
  for (std::size_t slab = 0; slab < soils_.size(); ++slab) {
    for (std::size_t i = 0; i < mesh_.spans[slab].weights.size(); ++i)
      room += mesh_.spans[slab].weights[i] * (soils_[slab].porosity() - contents_[first_point(slab) + i]);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    const Soil& soil = soils_[side * (soils_.size() - 1)];
    const bool is_dry = heads_[side * faces_.size()] < -spent * soil.suction_scale() ||
                        (worst_node_ == side * faces_.size() && worst_residual_ > 0);
    if (flux_at(side) < 0 && is_dry) {
      return fmt::format(
          "the soil at depth {} has dried out, and cannot supply the {} of {}. {}",
          with_unit(depth_of(side * faces_.size()), domain_.units.length), rate(flux_at(side)), name(side),
          side == 0 ? "Use the type weather, which limits evaporation." : "Use free_drainage or a head.");
    }
    if (flux_at(side) > 0 && room < 1e-4 * domain_.thickness) {
      return fmt::format("the soil is full, and cannot take the {} of {}. {}", rate(flux_at(side)),
                         name(side),
                         side == 0 ? "Use the type weather, which lets the rest run off." : "Use a head.");
    }
  }
  const std::size_t slab = slab_of(worst_node_);
  const std::string place =
      fmt::format("at depth {}, in {}", with_unit(depth_of(worst_node_), domain_.units.length),
                  mesh_.slabs[slab].layer->name);
  if (drains_[slab] > 0 && worst_residual_ > 0)
    return fmt::format("the soil {}, has dried out, and cannot supply its drain. Lower the drain.", place);
  return fmt::format(
      "no head balances the water {}, where it was {}. Check that layer's values and their units.", place,
      with_unit(heads_[worst_node_], domain_.units.length));
}

}  // namespace seepline::flow
