/// What can be read off a case at a glance, even one that has not been checked.
#pragma once

#include "seepline/case.hpp"

namespace seepline {

bool has_nonlinear_isotherm(const Case& the_case);
bool has_fixed_cells(const Case& the_case);
bool has_limit(const Output& output);
/// By species.
std::vector<bool> stationary_species(const Case& the_case);
double tolerance_of(const Case& the_case);
double total_thickness(const Case& the_case);
inline double end_time(const Case& the_case) { return the_case.output.times.back(); }
inline bool has_computed_flow(const Case& the_case) { return the_case.flow_top || the_case.flow_bottom; }
/// Whether that takes Richards's equation.
bool has_unsaturated_flow(const Case& the_case);
/// The fall in elevation per length of the layers.
double gravity_gradient(const Case& the_case);

/// Of clean water against air, in N/m.
inline constexpr double surface_tension = 0.072;

/// De: as given, or from `free_diffusion` by Millington and Quirk's tortuosity, θ^(7/3) / θs², at θ = θs.
BySpecies<Series> pore_diffusion(const Layer& layer);

inline bool has_drain(const Layer& layer) { return layer.drain_leakage || !layer.drain.is_zero(); }

/// A finite-mass source or an aquifer: well-mixed water at one end of the layers.
inline bool is_reservoir(const Boundary& end) {
  return end.type == Boundary::Type::finite_mass || end.type == Boundary::Type::aquifer;
}

/// The case's leakage, unless a program has since given it a flux of its own; else null.
inline const Leakage* leakage_in_use(const Case& the_case) {
  if (!the_case.leakage) return nullptr;
  const std::optional<Series>& loaded = the_case.leakage->loaded_flux;
  return loaded && *loaded != the_case.darcy_flux ? nullptr : &*the_case.leakage;
}

}  // namespace seepline
