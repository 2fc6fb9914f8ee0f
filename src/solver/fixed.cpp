#include "solver/fixed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "domain/properties.hpp"
#include "grid/first_grid.hpp"
#include "model/labels.hpp"
#include "model/names.hpp"
#include "results/difference.hpp"
#include "solver/run.hpp"

namespace seepline::study {

space::Resolution fixed_resolution(const Case& problem, Scheme scheme, std::size_t cells) {
  const bool is_spectral = scheme == Scheme::automatic || scheme == Scheme::spectral;
  return {space::fixed_grid(problem, cells),
          is_spectral ? fixed_degree : 1,
          is_spectral ? Scheme::spectral : scheme,
          std::max(tolerance_of(problem) * (is_spectral ? 1e-3 : 1e-2), 1e-13),
          likely_scales(problem),
          space::shortest_wait(problem)};
}

Result solve_at(const Case& problem, const space::Resolution& resolution, const Options& options,
                const std::vector<double>& profile_depths) {
  RunOptions run_options{profile_depths, options.curves, problem.solver.time_step > 0};
  if (options.progress)
    run_options.on_progress = [&](double done, double /*work*/) { options.progress("solving", done); };
  Run run = run_once(problem, resolution, run_options);
  set_peaks(run.result, run.courses);
  return std::move(run.result);
}

Solution solve_as_asked(const Case& problem, const Options& options) {
  const Scheme scheme = problem.solver.scheme;
  if (!has_fixed_cells(problem) && problem.solver.time_step == 0) {
    const bool is_spectral = scheme == Scheme::automatic || scheme == Scheme::spectral;
    return is_spectral ? solve_to_tolerance(problem, options) : solve_by_doubling(problem, scheme, options);
  }
  Case free = problem;
  free.solver.scheme = Scheme::automatic;
  free.solver.time_step = 0;
  const Solution reference = solve_to_tolerance(free, {false, options.threads, options.progress});

  space::Resolution resolution = reference.resolution;
  if (has_fixed_cells(problem)) {
    resolution = fixed_resolution(problem, scheme == Scheme::automatic ? resolution.scheme : scheme,
                                  problem.solver.cells);
  } else if (scheme != Scheme::automatic && scheme != resolution.scheme) {
    resolution =
        scheme == Scheme::spectral
            ? fixed_resolution(problem, scheme, 64)
            : solve_by_doubling(free, scheme, {false, options.threads, options.progress}, work_budget / 100)
                  .resolution;
  }
  resolution.grid.slabs = space::slabs_to_solve(problem);  // `free` does not outlive this call
  Result result =
      solve_at(problem, resolution, options,
               options.curves ? profile_depths(resolution.grid, resolution.degree) : std::vector<double>{});
  result.grid_is_fixed = true;
  result.error_estimate = difference(result, reference.result).reported() + reference.result.error_estimate;
  result.tolerance_met = result.error_estimate <= result.tolerance;
  result.method =
      fmt::format("{} {} {}, {}", resolution.grid.elements_in_layers(), name_of(resolution.scheme),
                  resolution.degree > 1 ? "elements" : "cells",
                  problem.solver.time_step > 0
                      ? "backward Euler steps of " + with_unit(problem.solver.time_step, problem.units.time)
                      : std::string(integrator_label(problem.solver.integrator)));
  return {std::move(result), std::move(resolution)};
}

}  // namespace seepline::study
