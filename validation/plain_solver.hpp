/// A plain solver of nonlinear columns, to judge the product by. It shares no code with it: cell-centred
/// finite volumes on an even grid, BDF2 with steps that are fixed beforehand, and nothing rounded off near
/// zero.
#pragma once

#include <array>
#include <optional>
#include <vector>

namespace seepline::validation {

struct PlainLayer {
  enum class Isotherm { linear, freundlich, langmuir };  ///< with two species, Langmuir's sites are shared
  double thickness = 0;
  double porosity = 0;
  double diffusion = 0;
  double dispersivity = 0;
  double density = 0;
  Isotherm isotherm = Isotherm::linear;
  std::array<double, 2> amount = {};  ///< by species: kd, kf or the capacity
  std::array<double, 2> shape = {};   ///< the exponent or the affinity
  double equilibrium_fraction = 1;
  double kinetic_rate = 0;
  double mobile_fraction = 1;
  double exchange_rate = 0;
  double initial = 0;  ///< of the first species
};

/// In which nothing jumps.
struct PlainPeriod {
  double end;
  double darcy_flux;
  std::array<double, 2> source;
};

struct PlainCase {
  std::size_t species = 1;
  std::vector<PlainLayer> layers;
  std::vector<PlainPeriod> periods;
  bool top_is_given = false;  ///< else an inflow. The bottom is an outflow
  // Of the first species, in the water.
  double removal = 0;
  double max_rate = 0;
  double half_saturation = 1;
  double yield = 0;  ///< of the second, from Monod's rate
  std::vector<double> times;
  std::vector<std::size_t> places;  ///< the output depths, in tenths of a layer from the top
  std::optional<double> limit;      ///< of the first species
};

struct PlainResult {
  std::vector<double> concentrations;  ///< by time, place and species
  std::vector<double> peaks;           ///< by place and species
  std::vector<double> crossings;       ///< by place; −1 where the limit is never exceeded
  double deepest = -1;
  std::array<double, 2> largest = {};
};

/// Doubling `fineness` halves every cell and every step. Throws std::runtime_error if Newton's method fails.
PlainResult solve_plainly(const PlainCase& plain, std::size_t fineness);

}  // namespace seepline::validation
