/// From a project to a case: its heading, the order of its parts, and its output.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "input/import/hydrus.hpp"

namespace seepline::input::hydrus {
namespace {

void write_heading(const Project& project, Draft& draft) {
  for (const auto& [at, cause, remedy] : project.doubts) draft.warn(at, cause, remedy);
  if (project.start != 0)
    draft.warn(project.start,
               fmt::format("times count from here, so HYDRUS's {} is 0", spelt(project.start, project.time)),
               "Add that to a time of the results to compare.");
  draft.title(project.heading);
  const bool has_unit = !project.concentration.empty() && !project.solutes.empty();
  draft.line(0,
             fmt::format("units: {{length: {}, time: {}{}}}", project.length, project.time,
                         has_unit ? ", concentration: " + project.concentration : ""),
             project.units);
  std::vector<std::string> names;
  while (names.size() < project.solutes.size()) names.push_back(project.solute_name(names.size()));
  if (names.size() > 1) draft.line(0, fmt::format("species: [{}]", fmt::join(names, ", ")));
}

/// `dries` says that evaporation may dry the surface.
void write_output(const Project& project, Draft& draft, bool dries) {
  constexpr double most_intervals = 20'000;
  constexpr int even_depths = 10;
  constexpr std::size_t most_times_with_profiles = 5000;
  constexpr double skin = 0.005;  // of the thickness
  const auto in_order = [](std::vector<double> values, double whole) {
    std::ranges::sort(values);
    const auto is_same = [&](double a, double b) { return b - a <= 1e-9 * whole; };
    values.erase(std::unique(values.begin(), values.end(), is_same), values.end());
    return spelt_axis(values);
  };
  std::vector<double> times = {project.span()};
  for (const double time : project.print_times) {
    if (time > project.start && time < project.end) times.push_back(time - project.start);
  }
  const Field& interval = project.print_interval;
  if (interval > 0 && project.span() / interval > most_intervals) {
    draft.warn(interval,
               fmt::format("this would make over {} output times, so it is left out", most_intervals),
               "Give output.times to choose them yourself.");
  } else {
    for (int i = 1; interval > 0 && i * interval < project.span(); ++i) times.push_back(i * interval);
  }
  std::vector<double> depths = project.observed_depths;
  const int steps = times.size() > most_times_with_profiles ? 1 : even_depths;
  for (int i = dries ? 1 : 0; i <= steps; ++i) depths.push_back(project.thickness() * i / steps);
  // The water content of a drying surface falls all but at once, and only a vast grid would time that.
  if (const auto surface = std::ranges::find(depths, 0.0); dries && surface != depths.end()) {
    const double below = std::max(project.nodes[1].depth / 2, skin * project.thickness());
    std::ranges::replace(depths, 0.0, below);
    draft.warn(project.nodes[0].depth,
               fmt::format("the surface is an observation node, and is reported at {}",
                           spelt(below, project.length)),
               "Evaporation dries a skin that HYDRUS's node averages over. Depth 0 in output.depths gives "
               "the very surface, far more slowly.");
  }
  draft.line(0, "output:");
  draft.line(1, "times: " + in_order(times, project.span()), project.end, "TPrint and tMax, from tInit");
  draft.line(1, "depths: " + in_order(depths, project.thickness()), {},
             project.observed_depths.empty() ? "" : "with the observation nodes");
}

}  // namespace

std::vector<Knot> Project::steps(const ByRecord& value) const {
  std::vector<Knot> knots;
  double from = 0;
  for (const Weather& record : records) {
    knots.push_back({from, value(record)});
    from = record.until - start;
  }
  return knots;
}

CaseText to_case(const Project& project, const std::string& name, LongSeries long_series) {
  Draft draft(name, "", long_series);
  write_heading(project, draft);
  draft.line(0, "flow:");
  const bool is_computed = project.computes_water.is_on();
  const Field flux = is_computed ? Field{} : steady_flux(project);
  if (!is_computed)
    draft.line(1, "darcy_flux: " + spelt(flux, project.flux_unit()), flux,
               "lWat is off: from the initial heads");
  const bool dries = is_computed && write_computed_flow(project, draft);
  write_layers(project, draft);
  if (!project.solutes.empty()) write_solutes(project, draft, flux);
  write_output(project, draft, dries);
  return std::move(draft).finish(
      "From a HYDRUS-1D project, whose names stand beside the values. Depths and fluxes run downward.");
}

}  // namespace seepline::input::hydrus
