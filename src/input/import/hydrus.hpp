/// A HYDRUS-1D project, as its version 4.08 reads one. Signs are its own: x and all fluxes run upward.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "input/import/draft.hpp"

namespace seepline::input::hydrus {

/// Of one solute in one material.
struct Chemistry {
  Field ks, nu, beta;  ///< s = ks c^beta / (1 + nu c^beta)
  Field water_loss, solid_loss;
  Field water_chain, solid_chain;  ///< further losses, which feed the next solute
  Field water_production, solid_production;
  Field alpha;  ///< of the exchange with immobile water, or of the kinetic sites
};

struct Soil {
  Field residual, saturated, alpha, n, conductivity, connectivity;
  Field density = {}, dispersivity = {}, fraction = {}, immobile = {};
  Field optimal_head = {};  ///< of roots
  std::vector<Chemistry> chemistry = {};

  bool has_two_regions() const { return immobile > 0; }
  bool has_two_sites() const { return immobile <= 0 && fraction < 1; }
};

struct Solute {
  Field diffusion;
  Field top = {}, bottom = {};
  Field root_limit = {};
};

struct ProfileNode {
  Field depth;
  Field head;  ///< or the water content
  std::size_t soil;
  Field roots;
  std::vector<Field> dissolved = {};
  std::vector<Field> delayed = {};  ///< in the immobile water, or on the kinetic sites
};

/// It holds from the end of the one before.
struct Weather {
  Field until, rain, evaporation, transpiration, driest_head, bottom_flux, bottom_head, top_head;
  std::vector<Field> top = {}, bottom = {};
};

struct End {
  Field varies;
  Field code;  ///< above 0 for a head
  Field flux = {};
  Field solute_code = {};
};

struct Project {
  std::string heading;
  std::string length, time, concentration;  ///< as a case names them
  Field units;
  Field computes_water, has_solutes, has_roots, has_atmosphere;
  Field cosine;
  End top, bottom;
  Field ponds, deepest_pond, drains_freely, seeps, seepage_head;
  Field starts_from_contents;
  Field soil_model;
  std::vector<Soil> soils;
  Field start, end;  ///< where the run ends, which the records may bring forward
  std::vector<double> print_times;
  Field print_interval;  ///< 0 for none
  std::vector<Solute> solutes;
  Field has_tortuosity, starts_at_equilibrium, pulse_end;
  Field transpiration, wettest_head, high_demand_head, low_demand_head, wilting_head, high_demand, low_demand;
  std::vector<ProfileNode> nodes;
  std::vector<double> observed_depths;
  std::vector<Weather> records;  ///< those within the run
  struct Doubt {
    Field at;
    std::string cause, remedy;
  };
  std::vector<Doubt> doubts;

  double thickness() const { return nodes.back().depth; }
  double span() const { return end - start; }
  bool has_weather() const { return top.varies.is_on() && top.code < 0 && has_atmosphere.is_on(); }
  using ByRecord = std::function<Field(const Weather&)>;
  /// One value of the records, over the time since the start.
  std::vector<Knot> steps(const ByRecord& value) const;
  std::string flux_unit() const { return length + "/" + time; }
  std::string solute_name(std::size_t s) const {
    return solutes.size() == 1 ? "solute" : "solute" + std::to_string(s + 1);
  }
};

/// Gives a file of the project by its name; null if it is missing and not needed.
using Opener = std::function<const Source*(const std::string& name, bool is_needed)>;

// These throw `InputError` for a damaged file, and for an option that is not imported.
Project read(const Opener& open);
void read_profile(Records& file, bool has_delayed_phase, Project& project);
void read_atmosphere(Records& file, Project& project);
/// 0 if the file names none.
int read_version(Records& file, Project& project);
/// Each flag is paired with what it switches on.
void refuse_options(const std::vector<std::pair<Field, const char*>>& options);

CaseText to_case(const Project& project, const std::string& name, LongSeries long_series);

/// The pressure head of a node at the start.
double initial_head(const Project& project, const ProfileNode& node);
/// The flux downward that the initial heads drive, for a project that solves no flow.
Field steady_flux(const Project& project);
/// Returns whether evaporation may dry the surface.
bool write_computed_flow(const Project& project, Draft& draft);
void write_layers(const Project& project, Draft& draft);
/// `flux` is the steady one, or 0 if the flow is computed.
void write_solutes(const Project& project, Draft& draft, double flux);
/// Steps over time or, for the key `initial`, a profile.
void write_by_species(const Project& project, Draft& draft, int level, const std::string& key,
                      const std::string& table, const std::function<std::vector<Knot>(std::size_t)>& knots);

}  // namespace seepline::input::hydrus
