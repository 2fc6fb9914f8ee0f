/// Studies that are made of many solves: comparing schemes or designs, fitting data, sweeping inputs and
/// seeking one. A plan comes from a `CaseFile`, or is filled in by hand. docs/studies.md says what each value
/// means.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "seepline/solve.hpp"

namespace seepline::study {

struct ComparePlan {
  std::vector<Scheme> schemes;  ///< all of them if empty
  std::vector<int> cells;       ///< rising; chosen for each scheme if empty
};

/// A number of the case that a study varies, in the case's units. A fit starts from its value.
struct Parameter {
  std::string path;
  std::string unit;
  double value = 0;
  std::vector<std::string> choices = {};  ///< if a sweep varies a word, its values are positions among these
};

/// A case with other values for the parameters.
struct Variant {
  Case the_case;
  double pore_volume = 0;  ///< the time unit `pv`, which may depend on the parameters; 0 if there is none
  double area = 0;         ///< of the column, if it is known
};
/// Safe to call from many threads. Throws `InputError` for impossible values.
using Vary = std::function<Variant(std::span<const double>)>;

/// What a fit's data may be. A mass is in concentration × length, or per solid in concentration × L/kg.
enum class Measured {
  concentration,
  flux,
  cumulative_mass,  ///< past the depth, per area
  sorbed,
  total,  ///< per bulk volume
  water_content,
  head,
  total_per_solid
};

/// A measured value.
struct Observation {
  double time = 0;
  bool in_pore_volumes = false;
  double depth = 0;
  double offset = 0;
  std::size_t species = 0;
  bool is_flux_concentration = false;
  double value = 0;
  double weight = 1;
  std::string file = {};
  Measured quantity = Measured::concentration;
  bool is_below_limit =
      false;               ///< `value` is then the detection limit, and only a prediction above it counts
  bool in_volume = false;  ///< `time` is the volume of water that has entered, in length³
  std::size_t experiment = 0;
};

/// The case under the conditions of some of a fit's data.
struct Experiment {
  std::string name;
  Vary vary;                            ///< takes all of the plan's parameters
  std::vector<std::size_t> parameters;  ///< the positions of those that it depends on
};

struct FitPlan {
  std::vector<Parameter> parameters;
  std::vector<Range> bounds;  ///< finite, for each parameter
  std::vector<Observation> data;
  std::size_t skipped = 0;  ///< rows with no value to use
  int starts = 0;           ///< chosen from the number of parameters if 0
  std::uint64_t seed = 1;
  Vary vary;
  std::vector<Experiment> experiments =
      {};  ///< if there are none, all data are of the case that `vary` gives
  bool log_residuals = false;
  // For the report: what was met and read in the case and its data.
  std::vector<Problem> warnings = {};
  std::vector<TableReading> tables = {};
};

struct Distribution {
  enum class Type { list, uniform, log_uniform, triangular, normal, lognormal };
  Type type = Type::list;
  std::vector<double> values = {};  ///< of a list
  Range range = {};                 ///< cuts off the tails of a normal or lognormal one
  double centre = 0;                ///< the mode, the mean or the median
  double spread = 0;                ///< the standard deviation, or the geometric one
};

struct SweepPlan {
  std::vector<Parameter> parameters;
  std::vector<Distribution> distributions;  ///< for each parameter
  std::size_t samples = 1;                  ///< of the distributions, for each combination of the lists
  std::uint64_t seed = 1;
  Vary vary;
};

/// One scheme on one grid, against the exact solution.
struct Trial {
  Scheme scheme;
  int cells;
  Result result = {};
  double max_error = 0;  ///< at the outputs, as a share of the largest concentration
  std::optional<double> order = std::nullopt;
  double numerical_dispersion = 0;
  double expected_dispersion = 0;  ///< v Δz / 2 for upwind, plus v² Δt / 2R for a fixed step
  double grid_peclet = 0;          ///< the largest v Δz / D
  double overshoot = 0;            ///< beyond the range of the exact solution, as a share of the largest
};

struct Comparison {
  Result exact;
  std::vector<Trial> trials;
};

struct Estimate {
  Parameter parameter;  ///< with the fitted value
  double standard_error = 0;
  double low95 = 0;
  double high95 = 0;
  std::vector<double> correlations = {};
};

/// Observations that lie along one curve, over time or over depth.
struct DataSeries {
  bool is_profile = false;
  std::vector<std::size_t> members = {};
  std::vector<double> x = {};  ///< of the fitted curve
  std::vector<double> curve = {};
  std::vector<double> low95 = {};  ///< of the curve itself, from the parameters' errors
  std::vector<double> high95 = {};
};

struct FittedExperiment {
  std::string name;  ///< empty for the case's own conditions
  Case the_case;
};

struct Fit {
  std::vector<Estimate> estimates;
  std::vector<Observation> data;  ///< with times in the case's unit
  std::vector<double> fitted;
  std::vector<DataSeries> series;
  std::size_t skipped = 0;
  double sum_of_squares = 0;
  double rmse = 0;
  double r_squared = 0;
  double aic = 0;
  int starts = 0;
  int agreeing_starts = 0;  ///< that ended at the best minimum
  Case the_case;            ///< with the fitted values
  Result quality;           ///< of the solution at the fitted values, with the fit's warnings
  std::vector<FittedExperiment> experiments = {};
  /// By observation: observed less fitted, or that of their logarithms. It is not weighted.
  std::vector<double> residuals = {};
  bool log_residuals = false;  ///< the sum of squares, RMSE, R² and AIC are then of the logarithms too

  std::vector<double> values() const;
};

struct SweepRun {
  std::size_t number = 0;  ///< from 1
  std::vector<double> values = {};
  std::string failure = {};        ///< why it has no result, if it has none
  std::vector<Peak> peaks = {};    ///< by species
  std::vector<double> curve = {};  ///< by time, then species
  double error_estimate = 0;
  double mass_balance_error = 0;
  bool tolerance_met = true;
  std::size_t steps = 0;
  std::vector<std::string> warnings = {};
  // By species. Both are empty in a shard of version 0.1.0.
  std::vector<Reach> reaches = {};
  std::vector<std::optional<double>> limits = {};  ///< which a sweep may vary too
};

/// The runs whose number leaves `index` when divided by `count`, with `count` itself for a remainder of 0.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
};

inline constexpr std::array<int, 5> percentiles = {5, 25, 50, 75, 95};

struct Percentiles {
  std::array<double, percentiles.size()> levels = {};
  double mean = 0;
  double exceeded = 0;  ///< the share of the runs that have passed the limit by then
};

struct Influence {
  std::size_t parameter;
  double
      variance_share;  ///< of the peak's rank, explained by this input alone; it sees rises and falls alike
  double rank_correlation;  ///< Spearman's
};

/// For one species.
struct Spread {
  std::vector<Percentiles> over_time;
  Percentiles peak;
  Percentiles peak_time;
  std::size_t still_rising = 0;
  std::size_t unresolved = 0;
  std::vector<Influence> influences;  ///< the strongest first
  std::size_t unsettled = 0;          ///< runs whose error leaves the limit in doubt
  std::size_t rising_again = 0;
};

/// One combination of a sweep's lists, with all the samples of its distributions.
struct Alternative {
  std::vector<double> values;        ///< of the parameters that have lists
  std::size_t solved = 0;            ///< of its runs
  std::vector<Spread> spreads = {};  ///< by species, of the peaks alone; empty if no run was solved
};

struct Sweep {
  std::vector<SweepRun> runs;
  std::vector<double>
      times;  ///< at which every run is sampled: the case's, and enough more for a smooth plot
  std::vector<Spread> spreads;  ///< by species, over the runs that did not fail; empty if all did
  Result quality;               ///< the worst errors, with warnings about runs that failed or fell short
  std::vector<Alternative> alternatives = {};  ///< empty unless the plan has both lists and distributions
};

struct SeekPlan {
  Parameter parameter;
  Range range;  ///< finite
  Vary vary;
};

/// The bottom at one value of a seek's parameter.
struct SeekPoint {
  double value = 0;
  std::vector<Peak> peaks = {};  ///< by species
  std::size_t worst = 0;         ///< the species whose peak is highest beside its limit
  double ratio = 0;              ///< that peak over that limit
};

struct Seek {
  Parameter parameter;
  std::vector<SeekPoint> tried = {};  ///< in rising order
  /// Each value at which the limit is just met, in rising order. There is none if all values meet it, or none
  /// do.
  std::vector<SeekPoint> found = {};
  SeekPoint shown = {};  ///< the first of those or, with none, the value that comes nearest
  Case the_case = {};    ///< at that value
  Result result = {};    ///< likewise, with the seek's warnings
};

struct Design {
  std::string name;
  Case the_case;
};

/// The bottom of one design, in the first design's units.
struct DesignResult {
  std::vector<Peak> peaks = {};  ///< by the design's own species, as are the next two
  std::vector<std::optional<double>> limits = {};
  std::vector<double> left_bottom = {};  ///< by its last time, in `Units::mass_per_area`
  std::vector<double> times = {};
  std::vector<double> curve = {};  ///< by time, then species
};

struct Designs {
  std::vector<DesignResult> results;  ///< in the order of the designs
  Result quality;                     ///< the worst errors, and all warnings
};

// Each throws `InputError` for a case or a plan that cannot be carried out.

/// Of a linear case in one dimension.
Comparison compare(const Case& the_case, const ComparePlan& plan = {}, const Options& options = {});
Fit fit(const FitPlan& plan, const Options& options = {});
/// Each run is followed at the bottom. Its inputs and result depend on its number alone, not on the threads
/// or the shard.
Sweep sweep(const Case& the_case, const SweepPlan& plan, const Options& options = {}, Shard shard = {});
/// Finds where the worst species' peak at the bottom just meets `Output::limit`, on the side that meets it.
Seek seek(const SeekPlan& plan, const Options& options = {});
Designs compare_designs(const std::vector<Design>& designs, const Options& options = {});

std::size_t run_count(const SweepPlan& plan);
/// The statistics of runs that were made apart, as in shards.
Sweep gather(const Case& the_case, const SweepPlan& plan, std::vector<SweepRun> runs);

/// These write the tables, the summary and the report as the commands do.
void write_results(const Case& the_case, const Comparison& comparison, const std::filesystem::path& folder);
void write_results(const Fit& fit, const std::filesystem::path& folder);
void write_results(const Case& the_case, const SweepPlan& plan, const Sweep& sweep,
                   const std::filesystem::path& folder);
void write_results(const Seek& seek, const std::filesystem::path& folder);
void write_results(const std::vector<Design>& designs, const Designs& compared,
                   const std::filesystem::path& folder);

}  // namespace seepline::study
