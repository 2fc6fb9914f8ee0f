/// The names and the units of what a fit's data may be.
#pragma once

#include <array>
#include <string>

#include "seepline/study.hpp"

namespace seepline {

/// As a pattern.
inline std::string unit_of(study::Measured quantity) {
  constexpr std::array units = {"concentration",
                                "concentration*length/time",
                                "concentration*length",
                                "concentration*L/kg",
                                "concentration",
                                "",
                                "length",
                                "concentration*L/kg"};
  return units.at(static_cast<std::size_t>(quantity));
}

inline std::string name_of(study::Measured quantity) {
  constexpr std::array names = {
      "concentration", "flux", "cumulative_mass", "sorbed", "total", "water_content", "head", "total"};
  return names.at(static_cast<std::size_t>(quantity));
}

inline std::string quantity_name(const study::Observation& one) {
  return one.is_flux_concentration ? "flux_concentration" : name_of(one.quantity);
}

inline bool is_of_water(study::Measured quantity) {
  return quantity == study::Measured::water_content || quantity == study::Measured::head;
}

}  // namespace seepline
