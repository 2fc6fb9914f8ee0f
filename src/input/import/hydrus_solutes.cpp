/// From a project's solutes, at its ends and at the start, to those of a case.
#include <algorithm>
#include <cmath>

#include "input/import/hydrus.hpp"

namespace seepline::input::hydrus {
namespace {

/// What the water that enters at the top holds, such that as much solute enters as in HYDRUS.
Field entering(const Project& project, Draft& draft, const Weather& record, std::size_t s) {
  const Field& own = record.top[s];
  if (!project.has_weather() || project.top.solute_code > 0 || own == 0 || record.evaporation == 0)
    return own;
  const double rain = std::abs(record.rain);
  const double net = rain - std::abs(record.evaporation);
  if (net <= 0 && rain > 0 && project.ponds.is_on()) {
    draft.warn(own, "this rain is no more than the evaporation, and its solute enters",
               "In HYDRUS it does so only while there is a pond.");
    return own;
  }
  if (net <= 0 && rain > 0)
    draft.warn(own, "this rain is no more than the evaporation, so its solute is left out, as in HYDRUS",
               "To let it in, give such times their concentration in the imported case.");
  if (net > project.soils[project.nodes[0].soil].conductivity)
    draft.warn(own, "if some of this rain runs off, it takes its solute at this concentration",
               "In HYDRUS it takes more, at cTop × Prec / (Prec − rSoil).");
  if (net <= 0)
    return rain > 0 ? own.becomes(0) : own.becomes(project.computes_water.is_on() ? own.value : 0);
  return project.computes_water.is_on() ? own : own.becomes(own * rain / net);
}

void write_boundary_concentration(const Project& project, Draft& draft, bool is_top) {
  write_by_species(project, draft, 1, "concentration", is_top ? "top" : "bottom", [&](std::size_t s) {
    std::vector<Knot> knots = project.steps(
        [&](const Weather& one) { return is_top ? entering(project, draft, one, s) : one.bottom[s]; });
    if (knots.empty()) knots = {{0, is_top ? project.solutes[s].top : project.solutes[s].bottom}};
    const double pulse = std::max(project.pulse_end - project.start, 0.0);
    if (project.has_atmosphere.is_on() || pulse >= project.span()) return knots;
    if (pulse == 0 && knots[0].value != 0)
      draft.warn(project.pulse_end, "this is not after tInit, so no solute enters",
                 "It is a time on the project's clock, and not a length.");
    std::erase_if(knots, [&](const Knot& one) { return one.at >= pulse; });
    knots.push_back({pulse, project.pulse_end.becomes(0)});
    return knots;
  });
}

}  // namespace

void write_by_species(const Project& project, Draft& draft, int level, const std::string& key,
                      const std::string& table, const std::function<std::vector<Knot>(std::size_t)>& knots) {
  const std::size_t count = project.solutes.size();
  const bool is_profile = key == "initial";
  if (count > 1) draft.line(level, key + ":");
  for (std::size_t s = 0; s < count; ++s) {
    const std::string name = project.solute_name(s);
    draft.series(count > 1 ? level + 1 : level, count > 1 ? name : key,
                 {table + "-" + name, project.concentration, is_profile ? "depth" : "time",
                  is_profile ? project.length : project.time},
                 is_profile ? Series::Shape::linear : Series::Shape::steps, knots(s));
  }
}

/// HYDRUS lets no solute out with water that leaves through the top.
void write_solutes(const Project& project, Draft& draft, double flux) {
  const bool is_computed = project.computes_water.is_on();
  const Field& top = project.top.solute_code;
  const Field& bottom = project.bottom.solute_code;
  const bool takes_in = is_computed || flux > 0;
  draft.line(0, "top:");
  draft.line(1, top > 0 ? "type: concentration" : takes_in ? "type: inflow" : "type: zero_flux", top);
  if (top > 0 || takes_in) write_boundary_concentration(project, draft, true);
  if (top <= 0 && is_computed) draft.line(1, "leaving_water: evaporates");
  const bool brings = bottom < 0 && (is_computed || flux < 0);
  if (bottom == 0 && flux < 0)
    bottom.refuse("a zero gradient where water rises is not imported while lWat is off",
                  "Use -1, with the concentration of that water.");
  draft.line(0, "bottom:");
  draft.line(1,
             bottom > 0 ? "type: concentration"
             : brings   ? "type: inflow"
             : takes_in ? "type: outflow"
                        : "type: zero_flux",
             bottom);
  if (bottom > 0 || brings) write_boundary_concentration(project, draft, false);
  const auto is_clean = [](const ProfileNode& node) {
    return std::ranges::none_of(node.dissolved, &Field::is_on);
  };
  if (std::ranges::all_of(project.nodes, is_clean)) return;
  write_by_species(project, draft, 0, "initial", "initial", [&](std::size_t s) {
    std::vector<Knot> knots;
    for (const ProfileNode& node : project.nodes) knots.push_back({node.depth, node.dissolved[s]});
    return knots;
  });
}

}  // namespace seepline::input::hydrus
