/// The block `units`, and what a case's units rule out.
#include <cmath>

#include "domain/leakage.hpp"
#include "domain/water_balance.hpp"
#include "input/case/readers.hpp"
#include "input/case/values.hpp"
#include "model/flow_checks.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"

namespace seepline::input {
namespace {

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

}  // namespace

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

/// These have equations or defaults in real units.
void refuse_unnamed_units(Reader& reader, const Case& the_case) {
  if (reader.units.is_named()) return;
  if (reader.start || !leakages_of(the_case).empty() || has_unsaturated_flow(the_case)) {
    reader.refuse({nullptr, "units"}, "dates, leakage and unsaturated flow need real units, and not L and T",
                  "Name them, as in {length: cm, time: d}.");
  }
}

}  // namespace seepline::input
