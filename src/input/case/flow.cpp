/// The keys of computed flow that mean more than their rows say.
#include <fmt/format.h>

#include <cmath>

#include <numbers>

#include "domain/series_math.hpp"
#include "input/case/readers.hpp"
#include "input/case/values.hpp"
#include "model/flow_checks.hpp"
#include "model/labels.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"
#include "model/soil_classes.hpp"

namespace seepline::input {
namespace {

std::optional<FlowBoundary> read_flow_boundary(Block block) {
  if (!block.entry()) return std::nullopt;
  const std::optional<std::size_t> index = block.read_type();
  // No later check objects to a head.
  if (!index) return FlowBoundary{.type = FlowBoundary::Type::head, .head = std::nan("")};
  FlowBoundary end{.type = static_cast<FlowBoundary::Type>(*index)};
  block.read_members(&end);
  return end;
}

std::optional<InitialWater> read_initial_water(Block& flow) {
  const Entry entry = flow.get("initial");
  if (!entry) return std::nullopt;
  InitialWater initial;
  if (entry.node->is_map()) flow.within("initial").read_members(&initial);
  if (initial.is_steady() && !(entry.node->is_scalar() && normal_name(entry.node->text) == "steady")) {
    flow.reader().refuse(entry, "this gives no state of the water",
                         "Write {head: -100 cm}, {water_content: 0.2}, {water_table: 2 m} or steady.");
  }
  return initial;
}

std::optional<Roots> read_roots(Block block) {
  if (!block.entry()) return std::nullopt;
  Reader& reader = block.reader();
  Roots roots;
  for (const Entry& item : block.get("stress_heads").items())
    roots.stress_heads.push_back(reader.number(item, {block.row("stress_heads").unit}));
  const Node* shape = block.entry().node->find("distribution");
  if (shape != nullptr && shape->is_scalar())
    roots.shape = static_cast<Roots::Shape>(block.choice("distribution").value_or(0));
  block.read_members(&roots);
  return roots;
}

/// What the block leaves out comes from `defaults`, which are a soil class's, unless it names other curves.
Retention read_retention(Block block, const std::optional<Retention>& defaults) {
  Retention curve = defaults.value_or(Retention{});
  if (defaults && !block.get("type")) {
    block.set_type(retention_names[0]);
  } else if (const std::optional<std::size_t> index = block.read_type()) {
    curve.type = static_cast<Retention::Type>(*index);
  } else {
    return {.residual = std::nan(""), .alpha = std::nan(""), .n = std::nan("")};
  }
  const bool is_from_class = defaults && curve.type == defaults->type;
  const auto need = [&](const std::string& key, const char* example, double& value) {
    if (block.entry().node->find(key) == nullptr && !block.require(key, example)) value = std::nan("");
  };
  if (!defaults) need("residual", "0.05", curve.residual);
  if (!is_from_class) {
    curve.alpha = curve.n = 0;
    if (curve.type != Retention::Type::brooks_corey) need("alpha", "0.036 1/cm", curve.alpha);
    if (curve.type == Retention::Type::van_genuchten) need("n", "1.56", curve.n);
  }
  block.read_members(&curve);
  return curve;
}

void read_soil_class(Block& block, Layer& layer) {
  if (!block.get("soil")) return;
  const std::size_t index = block.choice("soil").value_or(0);
  const SoilClass& soil = soil_classes.at(index);
  const Reader& reader = block.reader();
  layer.soil = soil_class_names.at(index);
  layer.porosity = soil.porosity;
  layer.conductivity = reader.convert({soil.conductivity, "cm/d"}, {"length/time"});
  layer.retention = {
      .residual = soil.residual, .alpha = reader.convert({soil.alpha, "1/cm"}, {"1/length"}), .n = soil.n};
}

/// Gibbs's equation turns σ = σ0 (1 − b ln(1 + c/a)) into Γ = σ0 b / (R T) × c / (a + c).
void read_szyszkowski(Block block, AirWaterInterface& interface) {
  constexpr double gas_constant = 8.314462618;  // J/(mol K)
  constexpr double temperature = 293.15;        // K
  Reader& reader = block.reader();
  const std::vector<Entry> a = entries_by_species(reader, block.get("a"));
  const std::vector<Entry> b = entries_by_species(reader, block.get("b"));
  std::vector<double> kaw(a.size());
  std::vector<std::optional<double>> half_saturation(a.size());
  for (std::size_t s = 0; s < a.size(); ++s) {
    const double slope = reader.number_in(b[s], {}, block.row("b").range);
    if (slope == 0) continue;
    if (!a[s]) reader.refuse(b[s], reader.species[s] + " has a b and no a", "Give it both.");
    const double half = reader.number_in(a[s], {block.row("a").unit, s}, block.row("a").range, std::nan(""));
    half_saturation[s] = half;
    try {
      const double moles = slope * surface_tension / (gas_constant * temperature);
      kaw[s] = reader.convert({moles, "mol/m2"}, {"concentration*length", s}) / half;
    } catch (const Unreadable& error) {
      reader.refuse(block.entry(), "this needs concentrations that can be turned into moles", error.remedy);
    }
  }
  interface.kaw = kaw;
  interface.half_saturation = half_saturation;
}

AirWaterInterface read_interface(Block block) {
  Reader& reader = block.reader();
  AirWaterInterface interface;
  if (const Entry area = block.get("area"); area && !area.node->is_map()) {
    interface.area.area = reader.number_in(area, {block.row("area").unit}, not_negative);
  } else if (Block rule = block.within("area"); area) {
    interface.area.type = static_cast<InterfaceArea::Type>(rule.read_type().value_or(0));
    rule.read_members(&interface.area);
  }
  if (const Entry tension = block.get("szyszkowski")) {
    const bool has_kaw = static_cast<bool>(block.get("kaw"));
    if (block.get("half_saturation") || has_kaw)
      reader.refuse_key(tension, "this stands for kaw and half_saturation", "Keep this, or those two.");
    read_szyszkowski(block.within("szyszkowski"), interface);
  } else if (block.entry().node->find("kaw") == nullptr) {
    block.require("kaw", "0.004 cm");
  }
  block.read_members(&interface);
  return interface;
}

/// The ends, the initial water and the roots.
void read_computed_flow(Block& flow, Case& the_case) {
  the_case.flow_top = read_flow_boundary(flow.within("top"));
  the_case.flow_bottom = read_flow_boundary(flow.within("bottom"));
  the_case.initial_water = read_initial_water(flow);
  the_case.roots = read_roots(flow.within("roots"));
}

/// A pump's rate, over the column's area.
void read_discharge(Block& flow, Case& the_case) {
  Reader& reader = flow.reader();
  const double diameter = flow.number("diameter");
  reader.area = flow.number("area", std::numbers::pi / 4 * diameter * diameter);
  flow.refuse_both("area", "diameter");
  for (const char* other : {"darcy_flux", "leakage", "top"}) flow.refuse_both("discharge", other);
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

}  // namespace

void read_soil(Block& block, Layer& layer) {
  read_soil_class(block, layer);
  const Node& node = *block.entry().node;
  if (layer.soil.empty() && node.find("porosity") == nullptr && !block.require("porosity", "0.4"))
    layer.porosity = std::nan("");
  if (block.get("retention")) layer.retention = read_retention(block.within("retention"), layer.retention);
  if (block.get("air_water_interface"))
    layer.air_water_interface = read_interface(block.within("air_water_interface"));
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
  flow.refuse_both("leakage", "darcy_flux");
  if (flow.get("darcy_flux") && has_computed_flow(the_case))
    reader.add(reader.locate(flux_given_twice("flow.darcy_flux")));
}

}  // namespace seepline::input
