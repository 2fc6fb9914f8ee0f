/// What a solve returns, in the case's units. Masses are in concentration × length.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace seepline {

struct Sample {
  double concentration = 0;
  double flux = 0;
  double darcy_flux = 0;
  std::optional<double> immobile;  ///< in the immobile water, or the mean of a fractured layer's blocks
  std::optional<double> sorbed;    ///< per mass of solid, in concentration × L/kg
  std::optional<double> at_restart =
      std::nullopt;  ///< J / q of the first water, at the moment when a stopped flow starts again

  /// What a sample of the passing water holds; empty where none passes.
  std::optional<double> flux_concentration() const {
    return darcy_flux != 0 ? flux / darcy_flux : at_restart;
  }
};

/// The layers' budget since time 0.
struct Budget {
  double stored = 0;
  double initial = 0;
  double entered_top = 0;
  double left_bottom = 0;
  double reacted = 0;  ///< net loss
  double drained = 0;

  double error() const { return stored - initial - entered_top + left_bottom + reacted + drained; }
};

/// The true maximum over time at one place.
struct Peak {
  double value = 0;
  double time = 0;
  bool still_rising = false;             ///< at the last output time, so the real peak comes later
  std::optional<double> first_exceeded;  ///< when `Output::limit` was first passed
  bool is_resolved =
      true;  ///< false if nothing above the error has arrived, so a later peak is not ruled out
  /// False if the error leaves in doubt whether the limit is exceeded, or when, to 1 %.
  bool limit_is_settled = true;
  bool rises_again = false;  ///< at the last output time, after the peak, so a higher one may follow
};

/// How far down one species ever exceeds its limit.
struct Reach {
  std::optional<double> deepest = std::nullopt;  ///< empty if no depth does, or if it has no limit
  bool is_settled = true;                        ///< to 1 %
};

/// The solution between the output points, for drawing.
struct Curve {
  std::size_t species = 0;
  double at = 0;  ///< the time of a profile, or the depth of a history
  std::vector<double> x = {};
  std::vector<double> concentration = {};
};

/// A section's concentrations at one time, for drawing.
struct Field {
  std::size_t species = 0;
  double time = 0;
  std::vector<double> offsets = {};
  std::vector<double> depths = {};
  std::vector<double> concentration = {};  ///< a row of offsets for each depth
};

struct WaterSample {
  double head = 0;
  double water_content = 0;
  double darcy_flux = 0;
};

/// The water's budget since time 0, in volumes per area.
struct WaterBudget {
  double stored = 0;  ///< in the layers, leaving out a pond
  double initial = 0;
  double entered_top = 0;  ///< net, into the soil
  double left_bottom = 0;
  double runoff = 0;
  double evaporated = 0;
  double transpired = 0;
  double ponded = 0;  ///< at this time
  double drained = 0;

  double error() const { return stored - initial - entered_top + left_bottom + transpired + drained; }
};

/// Empty unless the case computes its flow.
struct WaterResult {
  std::vector<WaterSample> samples = {};  ///< by time, then depth
  std::vector<WaterBudget> budgets = {};  ///< by time
  double balance_error = 0;               ///< as a share of the budget's largest term

  // For drawing.
  struct Profile {
    double time = 0;
    std::vector<double> depths = {};
    std::vector<WaterSample> samples = {};
  };
  std::vector<Profile> profiles = {};
  std::vector<std::pair<double, WaterBudget>> history = {};  ///< times and their budgets

  double error_estimate = 0;  ///< of the cumulative flows alone, as a share of the largest
};

struct Result {
  std::vector<std::string> species;  ///< none if only water is computed
  std::vector<double> times;
  std::vector<double> depths;
  std::vector<double> offsets;  ///< empty unless the case is a section

  std::vector<Sample> samples;   ///< see `sample`
  std::vector<Budget> budgets;   ///< see `budget`
  std::vector<Peak> peaks;       ///< see `peak`
  std::vector<Peak> base_peaks;  ///< by species, at the bottom; in a section, at the worst offset
  std::vector<double> largest;   ///< by species: the concentration that errors are shares of

  /// By species: what errors in fluxes and in masses are shares of, unless the results hold a larger value.
  std::vector<double> flux_scales;
  std::vector<double> mass_scales;

  std::vector<Curve> profiles;
  std::vector<Curve> histories;
  std::vector<Curve> along_base;  ///< in a section, over the offset
  std::vector<Field> fields;

  std::string method;
  double tolerance = 0;
  double error_estimate = 0;
  bool tolerance_met = true;         ///< and every limit is settled
  bool grid_is_fixed = false;        ///< by `cells` or `time_step`; a missed tolerance is then no failure
  std::optional<double> true_error;  ///< against the exact solution, once verified
  double mass_balance_error = 0;     ///< as a share of the budget's largest term
  std::size_t unknowns = 0;
  std::size_t steps = 0;
  double seconds = 0;
  std::vector<std::string> warnings;
  std::vector<Reach> reaches = {};  ///< by species
  WaterResult water = {};

  std::size_t offset_count() const { return offsets.empty() ? 1 : offsets.size(); }
  std::size_t place(std::size_t depth, std::size_t solute, std::size_t offset = 0) const {
    return (depth * offset_count() + offset) * species.size() + solute;
  }
  const Sample& sample(std::size_t time, std::size_t depth, std::size_t solute = 0,
                       std::size_t offset = 0) const {
    return samples.at(time * peaks.size() + place(depth, solute, offset));
  }
  const Budget& budget(std::size_t time, std::size_t solute = 0) const {
    return budgets.at(time * species.size() + solute);
  }
  const WaterSample& water_sample(std::size_t time, std::size_t depth) const {
    return water.samples.at(time * depths.size() + depth);
  }
  const Peak& peak(std::size_t depth, std::size_t solute = 0, std::size_t offset = 0) const {
    return peaks.at(place(depth, solute, offset));
  }
};

}  // namespace seepline
