#include "input/case/readers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "domain/checks.hpp"
#include "domain/leakage.hpp"
#include "domain/plausibility.hpp"
#include "domain/saturated_flow.hpp"
#include "domain/series_math.hpp"
#include "domain/water_balance.hpp"
#include "input/case/values.hpp"
#include "model/flow_checks.hpp"
#include "model/labels.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"
#include "model/validate.hpp"
#include "support/spacing.hpp"

namespace seepline::input {
namespace {

/// Each layer's block, under the path that its name gives it.
std::vector<Entry> layer_entries(const Entry& list) {
  std::vector<Entry> entries = list.items();
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i].path = "layers." + layer_name(*entries[i].node, i);
  return entries;
}

/// A pump's rate, over the column's area.
void read_discharge(Block& flow, Case& the_case) {
  Reader& reader = flow.reader();
  const double diameter = flow.number("diameter");
  reader.area = flow.number("area", std::numbers::pi / 4 * diameter * diameter);
  const auto refuse_both = [&](const char* key, const char* other) {
    if (flow.get(key) && flow.entry().node->find(other) != nullptr)
      reader.refuse_key(flow.get(key), fmt::format("{} and {} describe the same thing", key, other),
                        "Keep one of them.");
  };
  refuse_both("area", "diameter");
  for (const char* other : {"darcy_flux", "leakage", "top"}) refuse_both("discharge", other);
  const Entry entry = flow.get("discharge");
  if (!entry) return;
  if (!flow.get("area")) flow.require("diameter", "2.5 cm");
  const Series discharge = read_series(reader, entry, {flow.row("discharge").unit}, any_number, "time");
  the_case.darcy_flux = sum_of({{reader.area > 0 ? 1 / reader.area : std::nan(""), discharge}});
  const Units& units = reader.units.names();
  reader.origins["discharge"] = fmt::format(
      "{} through {}",
      discharge.is_constant() ? with_unit(discharge.after(0), unit_label(units, "length3/time")) : "a series",
      with_unit(reader.area, unit_label(units, "length2")));
}

void read_flow(Block& top, Case& the_case) {
  Reader& reader = top.reader();
  Block flow = top.within("flow");
  read_computed_flow(flow, the_case);
  the_case.leakage = read_leakage(flow.within("leakage"));
  reader.darcy_flux.reset();
  read_discharge(flow, the_case);
  flow.read_members(&the_case);
  if (flow.get("discharge") || flow.get("darcy_flux")) reader.darcy_flux = the_case.darcy_flux;
  if (flow.get("darcy_flux") && flow.get("leakage"))
    reader.refuse_key(flow.get("leakage"), "darcy_flux and leakage describe the same thing",
                      "Keep one of them.");
  if (flow.get("darcy_flux") && has_computed_flow(the_case))
    reader.add(reader.locate(flux_given_twice("flow.darcy_flux")));
}

/// Lets `pv` stand for the water in all layers over the Darcy flux. The main pass reports any errors.
void define_pore_volume(Reader& reader, Block& top, bool time_is_known) {
  const Entry flow = top.get("flow");
  if (!flow || flow.node->find("top") != nullptr) return;
  const Node* flux = flow.node->find(flow.node->find("discharge") != nullptr ? "discharge" : "darcy_flux");
  const std::optional<Number> given = flux == nullptr ? std::nullopt : scan_number(flux->text);
  if (flux != nullptr && !flux->is_scalar()) return;
  if (!time_is_known && (!given || given->unit.empty())) return;
  const std::size_t known_problems = reader.problems.size();
  double water = 0;
  Case flowing;
  flowing.units = reader.units.names();
  read_flow(top, flowing);
  for (const Entry& entry : layer_entries(top.get("layers"))) {
    Layer& layer = flowing.layers.emplace_back();
    layer.name = entry.path.substr(entry.path.find('.') + 1);
    layer.thickness = reader.number({entry.node->find("thickness")}, {"length"});
    if (flowing.leakage)
      layer.conductivity = reader.number({entry.node->find("conductivity")}, {"length/time"});
    water += layer.thickness * reader.number({entry.node->find("porosity")});
  }
  if (const Node* source = reader.root().find("top");
      flowing.leakage && source != nullptr && source->find("infiltration") != nullptr)
    flowing.top.infiltration = read_series(reader, {source->find("infiltration"), "top.infiltration"},
                                           {"length/time"}, not_negative, "time");
  const Series darcy_flux = top_flux(flowing);
  const double duration = water / std::abs(darcy_flux.is_constant() ? darcy_flux.after(0) : 0);
  const bool unread =
      reader.problems.size() > known_problems || water <= 0 || std::isnan(darcy_flux.after(0));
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
  set(units.get("length"), &UnitSystem::set_length);
  set(units.get("concentration"), &UnitSystem::set_concentration);
  const Entry time = units.get("time");
  const bool in_pore_volumes = time && normal_name(time.node->text) == "pv";
  if (!in_pore_volumes) set(time, &UnitSystem::set_time);
  define_pore_volume(reader, top, !in_pore_volumes);
  if (in_pore_volumes) set(time, &UnitSystem::set_time);
  reader.variables.reset();  // any that were read so far are in another unit of time
}

void read_start(Reader& reader, const Entry& entry) {
  if (!entry) return;
  reader.start = Moment{std::nan("")};
  try {
    if (const std::string text = reader.text(entry); !text.empty()) reader.start = parse_date(text);
  } catch (const Unreadable& error) {
    reader.refuse(entry, error.cause, error.remedy);
  }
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
  const Key& row = top.row("molar_mass");
  for (const Entry& own : entries_by_species(reader, top.get("molar_mass"))) {
    masses.push_back(reader.number_in(own, {row.unit}, row.range));
  }
  reader.molar_masses = masses;
}

/// A boundary's value for all species passes a stationary one by, but one of its own is a mistake.
std::vector<std::string> read_stationary(Reader& reader, const Entry& list) {
  std::vector<std::string> names;
  for (const Entry& item : list.items()) {
    const std::optional<std::size_t> species = reader.species_named(item, reader.text(item));
    if (!species) continue;
    const std::string& name = names.emplace_back(reader.species[*species]);
    for (const char* end : {"top", "bottom"}) {
      for (const char* key : {"concentration", "flux", "increase"}) {
        const std::string path = fmt::format("{}.{}.{}", end, key, name);
        const auto [node, rest] = follow(reader.root(), path);
        if (rest.empty() && scan_number(node->text).value_or(Number{1, ""}).value != 0)
          reader.refuse({node, path}, name + " is stationary, so none of it enters here",
                        "Give it to a layer as its initial, or take it out of stationary.");
      }
    }
  }
  return names;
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
std::vector<double> default_depths(const Case& the_case) {
  const double total = total_thickness(the_case);
  std::vector<double> depths = {0};
  for (const Layer& layer : the_case.layers) {
    if (!(layer.thickness > 0 && std::isfinite(total) && layer.thickness <= total)) return {0};
    const auto steps = static_cast<std::size_t>(std::max(1.0, std::round(20 * layer.thickness / total)));
    const std::vector<double> own = even_spread(depths.back(), depths.back() + layer.thickness, steps + 1);
    depths.insert(depths.end(), own.begin() + 1, own.end());
  }
  sort_and_merge(depths);
  return depths;
}

Output read_output(Block block, const Case& the_case) {
  Output output;
  block.read_members(&output);
  if (!block.get("depths")) output.depths = default_depths(the_case);
  if (const double base = total_thickness(the_case); block.reader().keeps_depths_within && base > 0) {
    for (double& depth : output.depths) depth = std::min(depth, base);
    output.depths.push_back(base);
    sort_and_merge(output.depths);
  }
  if (the_case.section && !block.get("offsets") && the_case.section->source_width > 0)
    output.offsets = even_spread(-the_case.section->source_width, the_case.section->source_width, 9);
  return output;
}

/// A field may be left blank, to be filled in on paper.
std::optional<TitleBlock> read_title_block(Block block) {
  if (!block.entry()) return std::nullopt;
  TitleBlock fields;
  for (const Key& key : case_keys().row("report").table->keys) {
    const Entry entry = block.get(key.name);
    if (entry && (entry.node->is_list() || entry.node->is_map())) {
      block.reader().refuse(entry, "this is not plain text", "Put it in quotes.");
    } else if (entry) {
      *std::get<std::string*>(key.member(&fields)) = trimmed(entry.node->text);
    }
  }
  return fields;
}

std::vector<Layer> read_layers(Block& top) {
  const Entry list = top.get("layers");
  if (list && list.node->children.size() > limits::layers) {
    top.reader().refuse(list, fmt::format("over the limit of {} layers", limits::layers),
                        "Merge layers that are alike.");
    return {};
  }
  std::vector<Layer> layers;
  for (const Entry& entry : layer_entries(list)) {
    Layer& layer = layers.emplace_back();
    Block block(top.reader(), entry, *top.row("layers").table);
    read_soil(block, layer);
    read_drain_leakage(block, layer);
    block.read_members(&layer);
    layer.name = entry.path.substr(entry.path.find('.') + 1);
  }
  return layers;
}

/// The defaults of these two keys are other keys' values, which a species that their maps leave out would
/// miss.
void fill_left_out(Reader& reader, const Node& node, const Case& the_case, Layer& layer) {
  if (!reader.problems.empty() || (!layer.initial && !layer.lateral_diffusion)) return;
  const std::string path = "layers." + layer.name;
  const std::vector<Entry> initial = entries_by_species(reader, {node.find("initial"), path + ".initial"});
  const std::vector<Entry> across = entries_by_species(reader, {node.find("lateral_diffusion"), path});
  std::vector<double> diffusions;
  for (std::size_t s = 0; s < initial.size(); ++s) {
    diffusions.push_back(across[s] ? (*layer.lateral_diffusion)[s] : pore_diffusion(layer)[s].after(0));
    if (!layer.initial || initial[s] || the_case.initial[s].is_zero()) continue;
    reader.warn({initial[s].path,
                 fmt::format("{} is left out here, so it starts at 0, and not at the top-level initial",
                             the_case.species[s]),
                 "Give it a value, even if that is 0."});
  }
  if (layer.lateral_diffusion) layer.lateral_diffusion = diffusions;
}

/// Once all formulas are read. A block that only holds an anchor is the user's own.
void note_variables(Reader& reader, const Entry& block) {
  if (!block || (block.node->is_anchor && !reader.variables) || reader.journal == nullptr) return;
  if (!block.node->is_map())
    return reader.refuse(block, "this must map names to numbers", "Write it like {v: 25 cm/d, R: 3}.");
  std::vector<std::string> phrases;
  for (const Node& own : block.node->children) {
    if (reader.variables && reader.variables->used().contains(&own)) {
      phrases.push_back(fmt::format("{} = {:.6g}", own.key, reader.variables->used().at(&own)));
    } else {
      reader.warn({"variables." + own.key, "no formula uses this variable, so it has no effect",
                   "Use it in a number, as in '=2 * " + own.key + "', or remove it."});
    }
  }
  if (!phrases.empty()) reader.origins["variables"] = fmt::format("{}", fmt::join(phrases, ", "));
}

/// These have equations or defaults in real units.
void refuse_unnamed_units(Reader& reader, const Case& the_case) {
  if (reader.units.is_named()) return;
  if (reader.start || !leakages_of(the_case).empty() || has_unsaturated_flow(the_case)) {
    reader.refuse({nullptr, "units"}, "dates, leakage and unsaturated flow need real units, and not L and T",
                  "Name them, as in {length: cm, time: d}.");
  }
}

/// The keys that others depend on, or that mean more than their rows say, come before the rest.
Case read_keys(Reader& reader) {
  Block top(reader, {&reader.root()}, case_keys());
  Case the_case;
  if (const Entry title = top.get("title"); title && title.node->kind != Node::Kind::empty)
    the_case.title = reader.text(title);
  read_start(reader, top.get("start"));
  {
    Block units = top.within("units");
    read_units(reader, top, units);
    read_species(reader, top);
    the_case.units = read_mass_unit(reader, units.get("mass_per_area"));
  }
  if (reader.start) the_case.calendar = {reader.start->seconds, reader.units.seconds()};
  the_case.species = reader.species;
  the_case.stationary = read_stationary(reader, top.get("stationary"));
  read_flow(top, the_case);
  if (top.get("section")) {
    Block section = top.within("section");
    const double width = section.number("source_width");
    the_case.section = {width, section.number("source_edge", width / 100)};
    section.read_members(&*the_case.section);
  }
  the_case.layers = read_layers(top);
  const bool has_top = static_cast<bool>(top.get("top"));
  the_case.water_only = !top.get("bottom") && !has_top && has_computed_flow(the_case);
  if (!the_case.water_only) {
    top.require("top", "{type: concentration, concentration: 1}");
    top.require("bottom", "{type: zero_flux}");
    the_case.top = read_boundary(top.within("top"));
    the_case.bottom = read_boundary(top.within("bottom"));
  }
  the_case.output = read_output(top.within("output"), the_case);
  the_case.report = read_title_block(top.within("report"));
  top.read_members(&the_case);
  load_leakage(reader, the_case);
  set_yields(reader, the_case);
  const std::vector<Entry> layers = top.get("layers").items();
  for (std::size_t i = 0; i < the_case.layers.size(); ++i)
    fill_left_out(reader, *layers[i].node, the_case, the_case.layers[i]);
  for (const char* study : {"compare", "fit", "sweep", "seek"}) top.get(study);
  note_variables(reader, top.get("variables"));
  refuse_unnamed_units(reader, the_case);
  return the_case;
}

/// A profile in metres in a case in centimetres covers a hundredth of the layers, or the reverse.
void doubt_profile(const Case& the_case, std::vector<Problem>& doubts) {
  constexpr double mismatch = 50;
  const double thickness = total_thickness(the_case);
  for (const Series& profile : the_case.initial.values()) {
    const Series::Point last = profile.points().back();
    if (profile.points().size() < 3 || profile.is_constant()) continue;
    if (last.at < mismatch * thickness && (last.at > thickness / mismatch || last.value == 0)) continue;
    return doubts.push_back({"initial",
                             fmt::format("the profile ends at {0:g} {2}, and the layers at {1:g} {2}",
                                         last.at, thickness, the_case.units.length),
                             "Check the unit of its depths. Its last value holds down to the bottom."});
  }
}

/// A geomembrane's diffusion of 0 says that a species passes only with the leakage, if it is written out.
bool is_meant_tight(Reader& reader, const Case& the_case, const Problem& doubt) {
  const auto [node, rest] = follow(reader.root(), doubt.path);
  const auto is_its = [&](const Layer& layer) {
    return layer.porosity == 1 && doubt.path == "layers." + layer.name + ".diffusion";
  };
  if (!rest.empty() || doubt.cause.find("free water") != std::string::npos ||
      std::ranges::none_of(the_case.layers, is_its))
    return false;
  return std::ranges::all_of(entries_by_species(reader, {node, doubt.path}),
                             [](const Entry& own) { return own.node != nullptr; });
}

bool is_within(const std::string& path, const std::string& outer) {
  return !outer.empty() && path.starts_with(outer) &&
         (path.size() == outer.size() || path[outer.size()] == '.');
}

}  // namespace

Case read_case(Reader& reader) {
  Case the_case = read_keys(reader);
  const std::vector<Problem> unread = reader.problems;
  const bool flow_is_unread = std::ranges::any_of(unread, [](const Problem& one) {
    return one.path.starts_with("flow") || one.path.find('.') == std::string::npos;
  });
  Checked checked = check_case(the_case);
  for (Problem& found : checked.problems) {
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
  if (!reader.problems.empty() || !checked.domain) return the_case;
  the_case.warnings = reader.warnings;
  the_case.origins = reader.origins;
  // With no real units, no value is too large or too small.
  const double metres = reader.units.is_named() ? reader.units.metres() : std::nan("");
  std::vector<Problem> doubts = find_implausible(*checked.domain, metres, reader.units.seconds());
  doubt_profile(the_case, doubts);
  std::ranges::move(find_flow_doubts(the_case), std::back_inserter(doubts));
  std::ranges::move(find_water_balance_doubts(the_case), std::back_inserter(doubts));
  for (Problem& doubt : doubts) {
    const bool was_asked_for =
        doubt.path == "top.leaving_water" && follow(reader.root(), doubt.path).rest.empty();
    if (is_meant_tight(reader, the_case, doubt)) continue;
    if (!was_asked_for && the_case.warnings.size() < limits::messages)
      the_case.warnings.push_back(reader.locate(std::move(doubt)));
  }
  return the_case;
}

}  // namespace seepline::input
