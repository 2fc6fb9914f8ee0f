#include "flow/given_flow.hpp"

#include <algorithm>

namespace seepline {

GivenFlow::GivenFlow(const Domain& domain, const Mesh& mesh) : domain_(domain), mesh_(mesh) {
  for (std::size_t slab = 0; slab < mesh.spans.size(); ++slab) {
    const std::vector<double> zeros(mesh.spans[slab].shares.size());
    fields_.push_back({std::vector(zeros.size(), mesh.slabs[slab].layer->mobile_zone.water), zeros, zeros});
  }
  move_to({}, 0);
}

bool GivenFlow::changes_in(const Period& period) const {
  const auto slopes = [&](const Series& series) { return series.slope_after(period.middle()) != 0; };
  return slopes(domain_.darcy_flux) || std::ranges::any_of(domain_.layers, slopes, &Material::drain);
}

void GivenFlow::move_to(const Period& period, double time) {
  const std::vector<double> at_layers = domain_.darcy_fluxes(period.middle(), time);
  for (std::size_t slab = 0; slab < fields_.size(); ++slab) {
    const double above = darcy_flux_at(mesh_.slabs, {slab, 0}, at_layers);
    const double below = darcy_flux_at(mesh_.slabs, {slab, 1}, at_layers);
    std::vector<double>& flux = fields_[slab].darcy_flux;
    std::ranges::transform(mesh_.spans[slab].shares, flux.begin(),
                           [=](double share) { return above + (below - above) * share; });
    flux.back() = below;
  }
  top_flux_ = at_layers.front();
  bottom_flux_ = at_layers.back();
}

}  // namespace seepline
