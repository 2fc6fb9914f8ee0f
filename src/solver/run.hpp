/// One solve, on one grid.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "results/outcome.hpp"
#include "transport/system.hpp"

namespace seepline::study {

/// The result has no error estimate yet, and so no peaks.
struct Run {
  Result result;
  std::vector<Course> courses;  ///< by watched depth, then species

  std::vector<double> tails;  ///< by element: the most that its highest terms held, as a share of the scale
  std::vector<double> output_tails;  ///< the same at the output times alone
  double work = 0;                   ///< steps × unknowns, weighted by their cost
};

struct RunOptions {
  std::vector<double> profile_depths = {};
  bool histories = false;
  bool fixed_steps = false;  ///< of the case's `time_step`
  /// Called every few steps with the share of the time that is done and the work so far. It may throw.
  std::function<void(double done, double work)> on_progress = nullptr;
};

/// Throws `SolveError`.
Run run_once(const Case& problem, const space::Resolution& resolution, const RunOptions& options);

/// By species, a concentration that its largest is unlikely to fall far short of.
std::vector<double> likely_scales(const Case& problem);

}  // namespace seepline::study
