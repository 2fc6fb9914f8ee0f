#include "input/case/readers.hpp"

#include <fmt/format.h>

#include <cmath>

#include "input/case/values.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"

namespace seepline::input {
namespace {

/// H = thickness × density × leachable fraction / concentration.
BySpecies<double> height_from_waste(Block block, const BySpecies<Series>& concentration) {
  Reader& reader = block.reader();
  const double thickness = block.number("thickness");
  const double density = block.number("density");
  const Entry shares = block.get("mass_fraction");
  std::vector<double> heights;
  std::string& origin = reader.origins["waste"] = fmt::format(
      "thickness {:g} {}, density {:g} kg/L, mass_fraction", thickness, reader.units.names().length, density);
  for (const Entry& share : entries_by_species(reader, shares)) {
    const std::size_t s = heights.size();
    const double mass = thickness * density * reader.number_in(share, {}, block.row("mass_fraction").range);
    origin += fmt::format("{} {:g}", s > 0 ? ";" : "", mass / (thickness * density));
    const double initial = concentration[s].after(0);
    heights.push_back(std::nan(""));
    // A product that forms in the source starts from nothing, in the water of the first species.
    if (s > 0 && initial == 0 && mass == 0) {
      heights.back() = heights[0];
    } else if (shares && (initial == 0 || mass == 0)) {
      reader.refuse(
          shares, "the height of " + reader.species[s] + " needs a mass_fraction and a concentration above 0",
          "Give both for the first species, and both or neither for each other; or give height in place of "
          "waste.");
    }
    try {
      if (mass > 0 && initial > 0)
        heights.back() = mass * reader.convert({1, "kg/L"}, {"concentration", s}) / initial;
    } catch (const Unreadable& error) {
      reader.refuse(block.entry(), "waste needs concentrations that are masses per volume", error.remedy);
    }
  }
  return heights;
}

}  // namespace

Boundary read_boundary(Block block) {
  using Type = Boundary::Type;
  Reader& reader = block.reader();
  Boundary end;
  const Entry type = block.get("type");
  const bool is_pollutes = type && normal_name(type.node->text) == "fixed_outflow";
  if (is_pollutes)
    reader.refuse(type, "'fixed outflow' is not known here", "POLLUTE's fixed outflow base is 'aquifer'.");
  const std::optional<std::size_t> index = is_pollutes ? std::nullopt : block.read_type();
  if (!index) {
    block.abandon();
    end.type = Type::concentration;  // which no later check objects to
    return end;
  }
  end.type = static_cast<Type>(*index);
  if (end.type == Type::flux && block.entry().node->find("concentration") != nullptr &&
      block.entry().node->find("flux") == nullptr) {
    reader.refuse(type, "a flux boundary takes a mass flux, not a concentration",
                  "For water that enters at a given concentration, use 'type: inflow'.");
    block.abandon();
    return {};
  }
  if (is_reservoir(end)) end.decay_rate = read_decay_rates(block);
  block.read_members(&end);
  if (end.infiltration) block.refuse_both("infiltration", "collection");
  if (end.upgradient_flux) block.refuse_both("upgradient_flux", "darcy_flux");
  if (end.type != Type::finite_mass) return end;
  if (block.get("waste")) {
    block.refuse_both("waste", "height");
    end.height = height_from_waste(block.within("waste"), end.concentration);
  } else if (!block.require("height", "7.5 m")) {
    end.height = std::nan("");
  }
  return end;
}

}  // namespace seepline::input
