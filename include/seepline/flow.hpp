/// The parts of a case that describe computed flow. docs/case-format.md says what each number means.
#pragma once

#include <optional>
#include <vector>

#include "seepline/series.hpp"

namespace seepline {

/// What holds for the water at one end of the layers.
struct FlowBoundary {
  enum class Type { head, flux, zero_flux, weather, free_drainage, seepage };
  Type type = Type::zero_flux;
  Series head = {};  ///< the pressure head; for `seepage`, that at which the face opens
  Series flux = {};  ///< positive downward
  // weather
  Series rain = {};
  Series evaporation = {};                           ///< potential
  std::optional<Series> driest_head = std::nullopt;  ///< −1000 m if empty
  double max_ponding = 0;
};

enum class Orientation { vertical, horizontal };

/// The water at time 0: one of the first three, or else the steady state.
struct InitialWater {
  std::optional<Series> head = std::nullopt;           ///< over depth
  std::optional<Series> water_content = std::nullopt;  ///< over depth
  std::optional<double> water_table = std::nullopt;    ///< its depth, with the water at rest

  bool is_steady() const { return !head && !water_content && !water_table; }
};

/// Under a low demand, roots take all that is asked of them from a drier soil.
struct Demand {
  double low = 0;  ///< a potential transpiration, as is the next
  double high = 0;
  double head_at_low = 0;  ///< in place of the third stress head, which holds from `high` up
};

struct Roots {
  enum class Shape { uniform, linear };
  Series transpiration = {};  ///< potential
  Series depth = {};
  Shape shape = Shape::uniform;
  std::optional<Series> density = std::nullopt;  ///< over depth, in place of `shape`
  std::vector<double> stress_heads = {};         ///< Feddes's four, from wet to dry
  BySpecies<double> solute_uptake = 0.0;         ///< the highest concentration that their water carries
  std::optional<Demand> demand = std::nullopt;
};

/// How a soil's water content and conductivity fall with the head.
struct Retention {
  enum class Type { van_genuchten, brooks_corey, gardner };
  Type type = Type::van_genuchten;
  double residual = 0;
  double alpha = 0;
  double n = 0;
  double connectivity = 0.5;
  double air_entry = 0;  ///< a suction, so not negative
  double lambda = 0;
};

/// Of the air-water interface, per bulk volume.
struct InterfaceArea {
  enum class Type { constant, linear, thermodynamic };
  Type type = Type::constant;
  double area = 0;  ///< for `linear`, that of dry soil
  double scale = 1;
};

struct AirWaterInterface {
  InterfaceArea area = {};
  BySpecies<double> kaw = 0.0;
  BySpecies<std::optional<double>> half_saturation = {};
};

}  // namespace seepline
