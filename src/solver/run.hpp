/// One solve, on a chain of grids.
#pragma once

#include <functional>
#include <vector>

#include "results/limits.hpp"
#include "solver/stage.hpp"

namespace seepline::solver {

/// By element of one grid: the most that its highest terms held, over the largest concentration.
struct ErrorIndicators {
  std::vector<double> ever;
  std::vector<double> at_outputs;
};

/// By node of a grid of finite volumes: see `BendGauge`.
struct Bends {
  std::vector<double> passing = {};
  std::vector<double> at_outputs = {};
};

/// The result has no error estimate yet, and so no peaks. Its method names only the integrator.
struct Run {
  Result result;
  std::vector<Course> courses;              ///< by watched depth, then species
  std::vector<ErrorIndicators> indicators;  ///< for each grid in turn
  double work = 0;                          ///< steps × unknowns, weighted by their cost
  std::vector<Penetration> penetrations;    ///< by species
  std::vector<GridChange> changes;          ///< that it found by following its fronts
  double output_indicator = 0;  ///< the worst at a watched depth at an output, over the species' scale
  bool has_switch = false;      ///< as in `Roughness`, at any time
  Bends bends = {};             ///< with unsaturated flow, in place of `indicators`
};

struct RunOptions {
  std::vector<double> profile_depths = {};
  bool histories = false;
  bool fixed_steps = false;  ///< of the case's `time_step`
  /// Called every few steps with the share of the time that is done and the work so far. It may throw.
  std::function<void(double done, double work)> on_progress = nullptr;
  WaterOn water_on = nullptr;  ///< the given flow if empty
  bool own_profiles =
      false;  ///< after time 0 they are drawn on the grid of the moment, and not at `profile_depths`
};

/// Throws `SolveError`.
Run run_once(const Domain& domain, const Resolution& resolution, const RunOptions& options);

}  // namespace seepline::solver
