#include "flow/computed_flow.hpp"

#include <algorithm>
#include <cmath>

namespace seepline::flow {
namespace {

/// A soil with no residual water can dry to nothing, and a concentration needs some.
constexpr double least_content = 1e-9;

}  // namespace

ComputedFlow::ComputedFlow(const Domain& domain, const Mesh& mesh)
    : mesh_(mesh), richards_(domain, mesh), initial_state_(richards_.initial_state()) {
  for (std::size_t slab = 0; slab < mesh.spans.size(); ++slab) {
    const std::vector<double> zeros(mesh.spans[slab].weights.size());
    fields_.push_back({zeros, zeros, zeros, std::vector<double>(zeros.size() - 1), zeros, zeros});
    std::optional<InterfaceAreaCurve>& area = areas_.emplace_back();
    if (const std::optional<AirWaterInterface>& interface = mesh.slabs[slab].layer->air_water_interface)
      area.emplace(interface->area, richards_.soil(slab), domain.soil_water.value().metre);
  }
  take_up_solve();
  complete_fields();
}

std::optional<double> ComputedFlow::take_up_solve() {
  std::optional<double> stranded;
  for (std::size_t slab = 0; slab < fields_.size(); ++slab) {
    const Mesh::Span& span = mesh_.spans[slab];
    const Slab& own = mesh_.slabs[slab];
    Field& field = fields_[slab];
    const double* contents = &richards_.contents()[richards_.first_point(slab)];
    const double immobile = own.layer->porosity - own.layer->mobile_zone.water;
    for (std::size_t i = 0; i < span.weights.size(); ++i) {
      field.content[i] = std::max(contents[i] - immobile, least_content);
      if (immobile > 0 && contents[i] <= immobile && own.layer->retention)
        stranded = own.top + own.thickness * span.shares[i];
    }
    for (std::size_t i = 0; i < span.sizes.size(); ++i)
      field.face_flux[i] = richards_.face_flux(span.first_element + i);
    std::copy_n(&richards_.uptakes()[richards_.first_point(slab)], field.uptake.size(), field.uptake.begin());
    const std::optional<InterfaceAreaCurve>& area = areas_[slab];
    for (std::size_t i = 0; i < span.weights.size() && area; ++i)
      field.interface[i] = span.weights[i] * area->at(richards_.heads()[span.first_node + i], contents[i]);
  }
  top_flux_ = richards_.liquid_inflow();
  bottom_flux_ = richards_.flows()[went_out];
  pond_ = {richards_.pond(), richards_.ponding()};
  return stranded;
}

void ComputedFlow::complete_fields() {
  const std::size_t last = mesh_.elements;
  double size_above = 0;
  for (std::size_t slab = 0; slab < fields_.size(); ++slab) {
    const Mesh::Span& span = mesh_.spans[slab];
    for (std::size_t i = 0; i < span.weights.size(); ++i) {
      const std::size_t node = span.first_node + i;
      fields_[slab].wetting[i] = richards_.wetting(node);
      if (i > 0) size_above = span.sizes[i - 1];
      double& flux = fields_[slab].darcy_flux[i];
      if (node == 0 || node == last) {
        flux = node == 0 ? richards_.flows()[came_in] - richards_.ponding() : bottom_flux_;
        continue;
      }
      const double size_below = i < span.sizes.size() ? span.sizes[i] : mesh_.spans[slab + 1].sizes[0];
      flux = std::lerp(richards_.face_flux(node - 1), richards_.face_flux(node),
                       size_above / (size_above + size_below));
    }
  }
}

}  // namespace seepline::flow
