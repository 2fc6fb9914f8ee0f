#include "model/properties.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace seepline {

bool has_nonlinear_isotherm(const Case& the_case) {
  return std::ranges::any_of(the_case.layers, [](const Layer& layer) {
    return std::ranges::any_of(layer.sorption.values(),
                               [](const Sorption& one) { return one.law != nullptr; });
  });
}

bool has_fixed_cells(const Case& the_case) {
  return the_case.solver.cells > 0 ||
         std::ranges::any_of(the_case.layers, [](const Layer& layer) { return layer.cells > 0; });
}

bool has_limit(const Output& output) {
  return std::ranges::any_of(output.limit.values(), [](const auto& one) { return one.has_value(); });
}

std::vector<bool> stationary_species(const Case& the_case) {
  std::vector<bool> flags;
  for (const std::string& name : the_case.species)
    flags.push_back(std::ranges::count(the_case.stationary, name) > 0);
  return flags;
}

bool has_unsaturated_flow(const Case& the_case) {
  return has_computed_flow(the_case) &&
         std::ranges::any_of(the_case.layers, [](const Layer& layer) { return layer.retention.has_value(); });
}

/// As a sine, it is exactly 0 at 90°.
double gravity_gradient(const Case& the_case) {
  if (the_case.orientation == Orientation::horizontal) return 0;
  return std::sin((90 - the_case.inclination) * std::numbers::pi / 180);
}

double tolerance_of(const Case& the_case) {
  if (has_unsaturated_flow(the_case)) return the_case.solver.tolerance.value_or(1e-3);
  return the_case.solver.tolerance.value_or(the_case.section || has_nonlinear_isotherm(the_case) ? 1e-4
                                                                                                 : 1e-6);
}

BySpecies<Series> pore_diffusion(const Layer& layer) {
  if (!layer.free_diffusion) return layer.diffusion;
  std::vector<Series> values;
  for (const double free : layer.free_diffusion->values())
    values.emplace_back(free * std::cbrt(layer.porosity));
  return values;
}

double total_thickness(const Case& the_case) {
  double total = 0;
  for (const Layer& layer : the_case.layers) total += layer.thickness;
  return total;
}

}  // namespace seepline
