#include "input/case/layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/case/laws.hpp"
#include "input/case/values.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"

namespace seepline::input {
namespace {

Immobile read_immobile(Reader& reader, const Entry& entry) {
  Block block(reader, entry);
  Immobile immobile{block.required_number("mobile_fraction", "", "0.8"),
                    numbers_by_species(reader, block.require("exchange_rate", "0.1 1/d"), "1/time")};
  if (const Entry share = block.get("sorbent_fraction")) immobile.sorbent_fraction = reader.number(share);
  return immobile;
}

Fractures read_fractures(Reader& reader, const Entry& entry) {
  Block block(reader, entry);
  return {static_cast<int>(reader.whole_number(block.require("sets", "2"), 1, 3, 1)),
          block.required_number("spacing", "length", "1 m"),
          block.required_number("aperture", "length", "10 um"),
          series_by_species(reader, block.get("diffusion"), "length2/time")};
}

/// H = thickness × density × leachable fraction / concentration.
BySpecies<double> height_from_waste(Reader& reader, const Entry& entry,
                                    const BySpecies<Series>& concentration) {
  Block block(reader, entry);
  const double thickness =
      reader.number_in(block.require("thickness", "12 m"), {"length"}, positive, std::nan(""));
  const double density =
      reader.number_in(block.require("density", "600 kg/m3"), {"kg/L"}, positive, std::nan(""));
  const Entry shares = block.require("mass_fraction", "0.2 %");
  std::vector<double> heights;
  std::string& origin = reader.origins["waste"] = fmt::format(
      "thickness {:g} {}, density {:g} kg/L, mass_fraction", thickness, reader.units.names().length, density);
  for (const Entry& share : entries_by_species(reader, shares)) {
    const std::size_t s = heights.size();
    const double mass = thickness * density * reader.number_in(share, {}, fraction);
    origin += fmt::format("{} {:g}", s > 0 ? ";" : "", mass / (thickness * density));
    const double initial = concentration[s].after(0);
    heights.push_back(std::nan(""));
    if (shares && (initial == 0 || mass == 0)) {
      reader.refuse(
          shares, "the height of " + reader.species[s] + " needs a mass_fraction and a concentration above 0",
          "Give both for every species, or give height in place of waste.");
    }
    try {
      if (mass > 0 && initial > 0)
        heights.back() = mass * reader.convert({1, "kg/L"}, {"concentration", s}) / initial;
    } catch (const Unreadable& error) {
      reader.refuse(entry, "waste needs concentrations that are masses per volume", error.remedy);
    }
  }
  return heights;
}

void read_finite_mass(Block& block, Boundary& end) {
  Reader& reader = block.reader();
  const Entry waste = block.get("waste");
  const Entry height = waste ? block.get("height") : block.require("height", "7.5 m");
  if (waste && height) reader.refuse(waste, "height and waste describe the same thing", "Keep one of them.");
  if (waste) {
    end.height = height_from_waste(reader, waste, end.concentration);
  } else {
    end.height = numbers_by_species(reader, height, "length", height ? 0 : std::nan(""));
  }
  end.collection = read_series(reader, block.get("collection"), {"length/time"});
  end.increase = series_by_species(reader, block.get("increase"), "concentration/time");
  end.decay_rate = read_decay_rates(block);
}

void read_aquifer(Block& block, Boundary& end, bool in_section) {
  Reader& reader = block.reader();
  end.thickness = block.required_number("thickness", "length", "3 m");
  end.porosity = block.required_number("porosity", "", "0.3");
  end.darcy_flux = read_series(reader, block.get("darcy_flux"), {"length/time"});
  end.length = block.number("length", "length", 0);
  end.concentration = series_by_species(reader, block.get("concentration"), "concentration");
  end.decay_rate = read_decay_rates(block);
  const Entry dispersion = block.get("dispersion");
  end.dispersion = numbers_by_species(reader, dispersion, "length2/time");
  if (dispersion && !in_section) {
    reader.refuse_key(dispersion, "dispersion along the aquifer needs a section",
                      "Add a section, or remove it.");
  }
}

}  // namespace

std::vector<Entry> layer_entries(const Entry& list) {
  std::vector<Entry> entries = list.items();
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i].path = "layers." + layer_name(*entries[i].node, i);
  return entries;
}

Layer read_layer(Reader& reader, const Entry& entry, const Registry& registry, bool in_section) {
  Block block(reader, entry);
  Layer layer;
  reader.text(block.get("name"));
  layer.name = entry.path.substr(entry.path.find('.') + 1);
  layer.thickness = block.required_number("thickness", "length", "4 m");
  layer.porosity = block.required_number("porosity", "", "0.4");
  layer.diffusion = series_by_species(reader, block.get("diffusion"), "length2/time");
  layer.dispersivity = read_series(reader, block.get("dispersivity"), {"length"});
  layer.partition = numbers_by_species(reader, block.get("partition"), "", 1);
  layer.dry_density = block.number("dry_density", "kg/L", 0);
  layer.sorption = read_sorption(reader, block.get("sorption"), registry);
  layer.retardation = numbers_by_species(reader, block.get("retardation"), "", 1);
  if (const Entry immobile = block.get("immobile")) layer.immobile = read_immobile(reader, immobile);
  if (const Entry fractures = block.get("fractures")) layer.fractures = read_fractures(reader, fractures);
  layer.drain = read_series(reader, block.get("drain"), {"length/time"});
  if (const Entry lateral = block.get("lateral_flow")) {
    Block flow(reader, lateral);
    layer.lateral_flow = {read_series(reader, flow.require("darcy_flux", "1 m/a"), {"length/time"}),
                          flow.required_number("length", "length", "200 m")};
  }
  layer.reactions = read_reactions(reader, block.get("reactions"), registry);
  if (const Entry initial = block.get("initial"))
    layer.initial = numbers_by_species(reader, initial, "concentration");
  layer.cells = static_cast<int>(reader.whole_number(block.get("cells"), 1, limits::cells));
  layer.grading = block.number("grading", "", 1);

  const Entry sideways = block.get("lateral_diffusion");
  const Entry transverse = block.get("transverse_dispersivity");
  if (sideways) layer.lateral_diffusion = numbers_by_species(reader, sideways, "length2/time");
  layer.transverse_dispersivity = reader.number(transverse, {"length"});
  for (const Entry& one : {sideways, transverse}) {
    if (one && !in_section) reader.refuse_key(one, "this needs a section", "Add a section, or remove it.");
  }
  return layer;
}

Boundary read_boundary(Reader& reader, const Entry& entry, bool in_section) {
  using Type = Boundary::Type;
  Block block(reader, entry);
  Boundary end;
  const Entry type = block.get("type");
  if (entry && entry.node->kind != Node::Kind::scalar && !type) {
    reader.refuse(type, "'type' is missing", suggest("", {boundary_names.begin(), boundary_names.end()}));
  }
  const bool is_pollutes = type && normal_name(type.node->text) == "fixed_outflow";
  if (is_pollutes)
    reader.refuse(type, "'fixed outflow' is not known here", "POLLUTE's fixed outflow base is 'aquifer'.");
  const std::optional<std::size_t> index = is_pollutes ? std::nullopt : reader.choice(type, boundary_names);
  if (!index) {
    block.abandon();
    end.type = Type::concentration;  // which no later check objects to
    return end;
  }
  end.type = static_cast<Type>(*index);
  if (end.type == Type::concentration || end.type == Type::inflow || end.type == Type::finite_mass) {
    end.concentration = series_by_species(reader, block.require("concentration", "1"), "concentration");
  }
  if (end.type == Type::flux && entry.node->find("concentration") != nullptr &&
      entry.node->find("flux") == nullptr) {
    reader.refuse(type, "a flux boundary takes a mass flux, not a concentration",
                  "For water that enters at a given concentration, use 'type: inflow'.");
    block.abandon();
    return {};
  }
  if (end.type == Type::flux)
    end.flux = series_by_species(reader, block.require("flux", "0.1"), "concentration*length/time");
  if (end.type == Type::finite_mass) read_finite_mass(block, end);
  if (end.type == Type::aquifer) read_aquifer(block, end, in_section);
  return end;
}

}  // namespace seepline::input
