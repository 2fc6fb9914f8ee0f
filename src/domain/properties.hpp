/// Quantities that follow from a case by definition, whatever the method of solution.
#pragma once

#include <cstddef>
#include <vector>

#include "seepline/case.hpp"

namespace seepline {

/// The mobile or the immobile part of a layer, per bulk volume.
struct Zone {
  double water = 0;
  double solid_share = 0;
};
Zone mobile_zone(const Layer& layer);
/// The immobile water, or the blocks of a fractured layer. It holds nothing in other layers.
Zone immobile_zone(const Layer& layer);
inline bool has_immobile_zone(const Layer& layer) { return layer.immobile || layer.fractures; }

/// ρ kd, from `sorption` or from `retardation`; 0 for a nonlinear isotherm.
double linear_sorption(const Layer& layer, std::size_t species);
/// The mass per bulk volume and unit concentration at equilibrium, leaving out a nonlinear isotherm.
double linear_capacity(const Layer& layer, std::size_t species);
/// The part of that which is in the mobile zone and responds at once.
double instant_capacity(const Layer& layer, std::size_t species);

/// De in the water that flows: the fractures' where there are any.
const Series& mobile_diffusion(const Layer& layer, std::size_t species);
inline std::string diffusion_path(const Layer& layer) {
  return "layers." + layer.name + (layer.fractures ? ".fractures.diffusion" : ".diffusion");
}
/// θm K De + αL |q|, the factor of −∂c/∂z in the flux.
double conductance(const Layer& layer, std::size_t species, double diffusion, double dispersivity,
                   double darcy_flux);

/// The case's reactions, then the layer's own.
std::vector<const Reaction*> reactions_in(const Case& problem, const Layer& layer);
bool has_nonlinear_isotherm(const Case& problem);
bool has_fixed_cells(const Case& problem);
double tolerance_of(const Case& problem);
double total_thickness(const Case& problem);
inline double end_time(const Case& problem) { return problem.output.times.back(); }

/// The Darcy flux at the top of each layer and, last, at the bottom: what enters, less what is drained.
/// Series are read on the piece that holds the time `inside`.
std::vector<double> darcy_fluxes(const Case& problem, double inside, double time);

/// A finite-mass source or an aquifer: well-mixed water at one end of the layers.
inline bool is_reservoir(const Boundary& end) {
  return end.type == Boundary::Type::finite_mass || end.type == Boundary::Type::aquifer;
}
/// H or n h; 0 for other boundaries.
double reservoir_volume(const Boundary& end, std::size_t species);
/// What leaves a reservoir per unit concentration, by decay and by collection or through-flow.
double reservoir_loss(const Boundary& end, std::size_t species, double inside, double time);

/// The mass per time that a boundary supplies whatever the solution does, as a series and its factor.
/// For a `concentration` boundary it is the concentration itself.
struct Supply {
  const Series* series = nullptr;
  double factor = 0;
};
/// `inward` is the Darcy flux into the layers.
Supply boundary_supply(const Boundary& end, std::size_t species, double inward);

void sort_unique(std::vector<double>& values);
/// `count` evenly spaced values, with both ends exact.
std::vector<double> even_spread(double from, double to, std::size_t count);

}  // namespace seepline
