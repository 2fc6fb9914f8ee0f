#include "input/case/case_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "domain/plausibility.hpp"
#include "domain/properties.hpp"
#include "input/case/flow.hpp"
#include "input/case/laws.hpp"
#include "input/case/layers.hpp"
#include "input/case/values.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"
#include "model/validate.hpp"

namespace seepline::input {
namespace {

/// Lets `pv` stand for the water in all layers over the Darcy flux. Errors are left for the main pass to
/// report.
void define_pore_volume(Reader& reader, Block& top, bool time_is_known) {
  const Entry flow = top.get("flow");
  if (!flow) return;
  const Node* flux = flow.node->find("darcy_flux");
  const std::optional<Number> given = flux == nullptr ? std::nullopt : scan_number(flux->text);
  if (flux != nullptr && !flux->is_scalar()) return;
  if (!time_is_known && (!given || given->unit.empty())) return;
  const std::size_t known_problems = reader.problems.size();
  double water = 0;
  for (const Entry& layer : layer_entries(top.get("layers"))) {
    water += reader.number({layer.node->find("thickness")}, {"length"}) *
             reader.number({layer.node->find("porosity")});
  }
  const Series darcy_flux = read_flow(reader, flow);
  const double duration = water / std::abs(darcy_flux.is_constant() ? darcy_flux.after(0) : 0);
  const bool unread = reader.problems.size() > known_problems || water <= 0;
  const bool is_circular = given && given->unit.find("pv") != std::string::npos;
  reader.problems.resize(known_problems);
  if (!is_circular && (unread || std::isfinite(duration))) {
    reader.units.set_pore_volume((unread ? 1 : duration) * reader.units.seconds());
  }
}

void read_units(Reader& reader, Block& top, Block& units) {
  const auto set = [&](const Entry& entry, void (UnitSystem::*setter)(const std::string&)) {
    try {
      if (const std::string text = reader.text(entry); !text.empty()) (reader.units.*setter)(text);
    } catch (const Unreadable& error) {
      reader.refuse(entry, error.cause, error.remedy);
    }
  };
  set(units.require("length", "m"), &UnitSystem::set_length);
  set(units.get("concentration"), &UnitSystem::set_concentration);
  const Entry time = units.require("time", "d");
  const bool in_pore_volumes = time && normal_name(time.node->text) == "pv";
  if (!in_pore_volumes) set(time, &UnitSystem::set_time);
  define_pore_volume(reader, top, !in_pore_volumes);
  if (in_pore_volumes) set(time, &UnitSystem::set_time);
}

void read_species(Reader& reader, Block& top) {
  const Entry list = top.get("species");
  const std::vector<Entry> items = list.items();
  if (list && (items.empty() || items.size() > limits::species)) {
    reader.refuse(list, fmt::format("there are {} species", items.size()),
                  fmt::format("Give from 1 to {}.", limits::species));
  } else if (list) {
    reader.species.clear();
    for (const Entry& item : items) reader.species.push_back(reader.text(item));
  }
  std::vector<double> masses;
  for (const Entry& own : entries_by_species(reader, top.get("molar_mass"))) {
    masses.push_back(reader.number_in(own, {"g/mol"}, positive));
  }
  reader.molar_masses = masses;
}

Units read_mass_unit(Reader& reader, const Entry& entry) {
  Units units = reader.units.names();
  units.mass_per_area = reader.text(entry);
  if (units.mass_per_area.empty()) return units;
  try {
    std::vector<double> factors;
    while (factors.size() < reader.species.size()) {
      factors.push_back(1 /
                        reader.convert({1, units.mass_per_area}, {"concentration*length", factors.size()}));
    }
    units.mass_factor = factors;
  } catch (const Unreadable& error) {
    reader.refuse(entry, error.cause, error.remedy);
  }
  return units;
}

/// About 20 even steps, with every interface among them.
std::vector<double> default_depths(const Case& problem) {
  const double total = total_thickness(problem);
  std::vector<double> depths = {0};
  for (const Layer& layer : problem.layers) {
    if (!(layer.thickness > 0 && std::isfinite(total) && layer.thickness <= total)) return {0};
    const auto steps = static_cast<std::size_t>(std::max(1.0, std::round(20 * layer.thickness / total)));
    const std::vector<double> own = even_spread(depths.back(), depths.back() + layer.thickness, steps + 1);
    depths.insert(depths.end(), own.begin() + 1, own.end());
  }
  sort_and_merge(depths);
  return depths;
}

Output read_output(Reader& reader, const Entry& entry, const Case& problem) {
  Block block(reader, entry);
  Output output;
  output.times = read_axis(reader, block.require("times", "[10, 50, 100]"), "time");
  const Entry depths = block.get("depths");
  output.depths = depths ? read_axis(reader, depths, "length") : default_depths(problem);
  const Entry offsets = block.get("offsets");
  output.offsets = read_axis(reader, offsets, "length");
  if (problem.section && !offsets && problem.section->source_width > 0) {
    output.offsets = even_spread(-problem.section->source_width, problem.section->source_width, 9);
  }
  std::vector<std::optional<double>> limits;
  for (const Entry& own : entries_by_species(reader, block.get("limit"))) {
    limits.push_back(own ? std::optional(reader.number(own, {"concentration", limits.size()}))
                         : std::nullopt);
  }
  output.limit = limits;
  return output;
}

Solver read_solver(Reader& reader, const Entry& entry) {
  Block block(reader, entry);
  Solver solver;
  if (const Entry tolerance = block.get("tolerance")) solver.tolerance = reader.number(tolerance);
  solver.integrator =
      static_cast<Integrator>(reader.choice(block.get("integrator"), integrator_names).value_or(0));
  solver.scheme = static_cast<Scheme>(reader.choice(block.get("scheme"), scheme_names).value_or(0));
  solver.cells = static_cast<int>(reader.whole_number(block.get("cells"), 1, limits::cells));
  solver.time_step = reader.number_in(block.get("time_step"), {"time"}, positive);
  return solver;
}

Section read_section(Reader& reader, const Entry& entry) {
  Block block(reader, entry);
  const double width = block.required_number("source_width", "length", "200 m");
  return {width, block.number("source_edge", "length", width / 100)};
}

Case read_keys(Reader& reader, const Registry& registry) {
  Block top(reader, {&reader.root()});
  Case problem;
  if (const Entry title = top.get("title"); title && title.node->kind != Node::Kind::empty) {
    problem.title = reader.text(title);
  }
  {
    Block units(reader, top.require("units", "{length: m, time: a, concentration: mg/L}"));
    read_units(reader, top, units);
    read_species(reader, top);
    problem.units = read_mass_unit(reader, units.get("mass_per_area"));
  }
  problem.species = reader.species;
  problem.darcy_flux = read_flow(reader, top.get("flow"));
  if (const Entry section = top.get("section")) problem.section = read_section(reader, section);
  const Entry layers = top.require("layers", "[{thickness: 4 m, porosity: 0.4, diffusion: 0.01 m2/a}]");
  if (layers && layers.node->children.size() > limits::layers) {
    reader.refuse(layers, fmt::format("over the limit of {} layers", limits::layers),
                  "Merge layers that are alike.");
  } else {
    for (const Entry& layer : layer_entries(layers)) {
      problem.layers.push_back(read_layer(reader, layer, registry, problem.section.has_value()));
    }
  }
  problem.top = read_boundary(reader, top.require("top", "{type: concentration, concentration: 1}"),
                              problem.section.has_value());
  problem.bottom =
      read_boundary(reader, top.require("bottom", "{type: zero_flux}"), problem.section.has_value());
  problem.reactions = read_reactions(reader, top.get("reactions"), registry);
  problem.initial = series_by_species(reader, top.get("initial"), "concentration", "length");
  problem.output = read_output(reader, top.require("output", "{times: [10, 50, 100]}"), problem);
  problem.solver = read_solver(reader, top.get("solver"));
  for (const char* study : {"compare", "fit", "sweep"}) top.get(study);
  return problem;
}

bool is_within(const std::string& path, const std::string& outer) {
  return !outer.empty() && path.starts_with(outer) &&
         (path.size() == outer.size() || path[outer.size()] == '.');
}

}  // namespace

Case read_case(Reader& reader, const Registry& registry) {
  Case problem = read_keys(reader, registry);
  const std::vector<Problem> unread = reader.problems;
  const bool flow_is_unread = std::ranges::any_of(unread, [](const Problem& one) {
    return one.path.starts_with("flow") || one.path.find('.') == std::string::npos;
  });
  for (Problem& found : find_problems(problem)) {
    // What follows from a value that could not be read is no news.
    const bool follows = std::ranges::any_of(unread, [&](const Problem& known) {
      return is_within(found.path, known.path) || is_within(known.path, found.path);
    });
    const bool is_doubtful = found.cause.starts_with("nan") || found.cause.starts_with("-nan") ||
                             found.cause.starts_with("empty") || found.cause.starts_with("there are 0") ||
                             (flow_is_unread && found.path.ends_with(".type"));
    if (reader.problems.size() >= limits::messages) break;
    if (!follows && !(is_doubtful && !unread.empty())) reader.add(reader.locate(std::move(found)));
  }
  if (!reader.problems.empty()) return problem;
  problem.warnings = reader.warnings;
  problem.origins = reader.origins;
  for (Problem& doubt : find_implausible(problem, reader.units.metres(), reader.units.seconds())) {
    if (problem.warnings.size() < limits::messages)
      problem.warnings.push_back(reader.locate(std::move(doubt)));
  }
  return problem;
}

}  // namespace seepline::input
