/// The words that a case uses for each choice, in the order of their enumerations.
#pragma once

#include <array>
#include <string_view>

#include "seepline/case.hpp"

namespace seepline {

inline constexpr std::array<std::string_view, 8> boundary_names = {
    "concentration", "inflow", "flux", "zero_flux", "outflow", "finite_mass", "aquifer", "infinite"};
inline constexpr std::array<std::string_view, 6> flow_boundary_names = {
    "head", "flux", "zero_flux", "weather", "free_drainage", "seepage"};
inline constexpr std::array<std::string_view, 1> initial_water_names = {"steady"};
inline constexpr std::array<std::string_view, 2> root_shape_names = {"uniform", "linear"};
inline constexpr std::array<std::string_view, 3> retention_names = {"van_genuchten", "brooks_corey",
                                                                    "gardner"};
inline constexpr std::array<std::string_view, 3> interface_area_names = {"constant", "linear",
                                                                         "thermodynamic"};
inline constexpr std::array<std::string_view, 2> orientation_names = {"vertical", "horizontal"};
inline constexpr std::array<std::string_view, 5> scheme_names = {"auto", "spectral", "upwind", "central",
                                                                 "tvd"};
inline constexpr std::array<std::string_view, 3> integrator_names = {"auto", "cvode", "ida"};
inline constexpr std::array<std::string_view, 2> contact_names = {"good", "poor"};
inline constexpr std::array<std::string_view, 2> leaving_water_names = {"carries_solute", "evaporates"};
inline constexpr std::array<std::string_view, 2> shape_names = {"steps", "linear"};
inline constexpr std::array<std::string_view, 2> spacing_names = {"linear", "log"};
inline constexpr std::array<std::string_view, 2> zone_names = {"mobile", "immobile"};
inline constexpr std::array<std::string_view, 2> date_order_names = {"day_first", "month_first"};
/// The first three are kinds of concentration, and the rest follow `study::Measured`.
inline constexpr std::array<std::string_view, 9> quantity_names = {
    "concentration", "resident", "flux_concentration", "flux", "cumulative_mass",
    "sorbed",        "total",    "water_content",      "head"};
inline constexpr std::array<std::string_view, 3> censored_names = {"limit", "half", "skip"};
inline constexpr std::array<std::string_view, 2> residual_names = {"linear", "log"};
/// All but the list, which comes first and has no name.
inline constexpr std::array<std::string_view, 5> distribution_names = {"uniform", "log_uniform", "triangular",
                                                                       "normal", "lognormal"};

inline std::string_view name_of(Boundary::Type type) {
  return boundary_names.at(static_cast<std::size_t>(type));
}
inline std::string_view name_of(FlowBoundary::Type type) {
  return flow_boundary_names.at(static_cast<std::size_t>(type));
}
inline std::string_view name_of(Scheme scheme) { return scheme_names.at(static_cast<std::size_t>(scheme)); }

}  // namespace seepline
