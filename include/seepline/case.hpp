/// A case as plain data. Numbers are in the case's `Units`; docs/case-format.md says what each one means.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "seepline/chemistry.hpp"
#include "seepline/error.hpp"
#include "seepline/flow.hpp"
#include "seepline/series.hpp"

namespace seepline {

struct Units {
  std::string length = "m";
  std::string time = "d";
  std::string concentration;  ///< empty where concentrations are relative
  std::string mass_per_area;  ///< empty for concentration × length
  /// Concentration × length, expressed in `mass_per_area`. Only the written results use it.
  BySpecies<double> mass_factor = 1.0;
};

struct Immobile {
  double mobile_fraction = 1;
  BySpecies<double> exchange_rate;
  std::optional<double> sorbent_fraction = std::nullopt;  ///< `mobile_fraction` if empty
};

struct Fractures {
  int sets = 1;
  double spacing = 0;
  double aperture = 0;
  BySpecies<Series> diffusion;
};

struct LateralFlow {
  Series darcy_flux;
  double length = 1;
};

enum class Contact { good, poor };

struct Holes {
  double density = 0;  ///< how many there are per area
  double area = 0;     ///< of one
};

/// Connected wrinkles that have a hole in them.
struct Wrinkles {
  double length = 0;  ///< per area
  double half_width = 0;
  std::optional<double> transmissivity = std::nullopt;  ///< of the interface; by `Leakage::contact` if empty
};

/// The flow through a geomembrane that lies on a soil liner.
struct Leakage {
  Contact contact = Contact::good;
  Series head;
  double thickness = 0;     ///< of the soil
  double conductivity = 0;  ///< of the soil
  std::vector<Holes> holes;
  /// What loading the case put in `Case::darcy_flux`. A program that changes that flux overrides the leakage.
  std::optional<Series> loaded_flux = std::nullopt;
  std::vector<std::string> layers = {};  ///< the soil, by name, in place of `thickness` and `conductivity`
  std::optional<Wrinkles> wrinkles = std::nullopt;
  Series base_head = {};  ///< the pressure head under the soil
  std::optional<double> service_life = std::nullopt;
};

struct Layer {
  std::string name;
  double thickness = 0;
  double porosity = 0;
  BySpecies<Series> diffusion;
  Series dispersivity;
  BySpecies<double> partition = 1.0;
  double dry_density = 0;  ///< kg/L
  BySpecies<Sorption> sorption;
  BySpecies<double> retardation = 1.0;  ///< for a species with no `sorption`
  std::optional<Immobile> immobile;
  std::optional<Fractures> fractures;
  Series drain;
  LateralFlow lateral_flow;
  std::vector<Reaction> reactions;
  std::optional<BySpecies<double>> initial;  ///< takes the place of `Case::initial` in this layer
  int cells = 0;                             ///< 0 leaves them to the solver
  double grading = 1;
  std::optional<BySpecies<double>> lateral_diffusion;  ///< in a section; `diffusion` if empty
  double transverse_dispersivity = 0;
  std::optional<double> conductivity = std::nullopt;               ///< saturated
  std::optional<BySpecies<double>> free_diffusion = std::nullopt;  ///< in place of `diffusion`
  std::optional<Retention> retention = std::nullopt;               ///< without one the layer stays saturated
  std::optional<AirWaterInterface> air_water_interface = std::nullopt;
  std::string soil = {};  ///< the class that a case file took its defaults from
  /// In place of `drain`, which then takes all the water that this liner under it does not let through.
  std::optional<Leakage> drain_leakage = std::nullopt;
  // A start out of equilibrium. A species with no value starts at equilibrium.
  BySpecies<std::optional<double>> initial_immobile = {};
  BySpecies<std::optional<double>> initial_sorbed = {};  ///< on the kinetic sites, in concentration × L/kg
};

enum class LeavingWater { carries_solute, evaporates };

struct Boundary {
  enum class Type { concentration, inflow, flux, zero_flux, outflow, finite_mass, aquifer, infinite };
  Type type = Type::zero_flux;
  BySpecies<Series> concentration;  ///< for `finite_mass` and `aquifer`, the constant initial one
  BySpecies<Series> flux;
  BySpecies<double> decay_rate;
  // finite_mass
  BySpecies<double> height;
  Series collection;
  BySpecies<Series> increase;
  // aquifer
  double thickness = 0;
  double porosity = 0;
  Series darcy_flux;
  double length = 0;
  BySpecies<double> dispersion;  ///< along the aquifer, in a section
  // finite_mass and aquifer
  std::vector<Reaction> reactions = {};
  // inflow
  LeavingWater leaving_water = LeavingWater::carries_solute;
  std::optional<Series> infiltration = std::nullopt;     ///< finite_mass: in place of `collection`
  std::optional<Series> upgradient_flux = std::nullopt;  ///< aquifer: in place of `darcy_flux`
};

struct Output {
  std::vector<double> times;   ///< rising
  std::vector<double> depths;  ///< rising
  std::vector<double> offsets;
  BySpecies<std::optional<double>> limit;
};

enum class Integrator { automatic, cvode, ida };
enum class Scheme { automatic, spectral, upwind, central, tvd };

struct Solver {
  std::optional<double> tolerance;  ///< from 1e-6 to 1e-3 if empty, by the kind of case
  Integrator integrator = Integrator::automatic;
  Scheme scheme = Scheme::automatic;
  int cells = 0;
  double time_step = 0;
};

struct Section {
  double source_width = 0;
  double source_edge = 0;
};

/// What was taken from one column of a table, for `solve check` and the report.
struct TableReading {
  std::string path;  ///< of the key that names the file
  std::string text;
};

/// The head of the report. Each is shown as it is written.
struct TitleBlock {
  std::string project = {};
  std::string author = {};
  std::string checked_by = {};
  std::string date = {};
  std::string revision = {};
  std::string notes = {};
};

/// Ties a case's times to dates. Every day has 24 hours.
struct Calendar {
  double start = 0;      ///< time 0, in seconds since 1970-01-01 00:00
  double time_unit = 1;  ///< the case's, in seconds
};

struct Case {
  std::string title;
  Units units;
  std::vector<std::string> species = {"solute"};
  Series darcy_flux;  ///< at the top, positive downward
  std::vector<Layer> layers;
  Boundary top;
  Boundary bottom;
  std::vector<Reaction> reactions;
  BySpecies<Series> initial;  ///< over depth
  Output output;
  Solver solver;
  std::optional<Section> section;
  std::vector<Problem> warnings;  ///< legal but suspicious values met while reading
  std::map<std::string, std::string>
      origins;  ///< for the report: the inputs that a flux or a height was computed from
  std::optional<Leakage> leakage = std::nullopt;  ///< gives the flux at the top, in place of `darcy_flux`
  std::vector<TableReading> tables = {};
  /// These two and the layers' conductivities give the flux, in place of `darcy_flux`.
  std::optional<FlowBoundary> flow_top = std::nullopt;
  std::optional<FlowBoundary> flow_bottom = std::nullopt;
  Orientation orientation = Orientation::vertical;
  double inclination = 0;  ///< degrees from the vertical
  std::optional<InitialWater> initial_water = std::nullopt;
  std::optional<Roots> roots = std::nullopt;
  bool water_only = false;  ///< no solute is computed, so `top` and `bottom` are not read
  std::optional<TitleBlock> report = std::nullopt;
  std::vector<std::string> stationary = {};  ///< the species that neither flow nor diffuse
  std::optional<Calendar> calendar = std::nullopt;
};

}  // namespace seepline
