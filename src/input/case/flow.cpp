#include "input/case/flow.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "domain/leakage.hpp"
#include "input/case/values.hpp"

namespace seepline::input {
namespace {

Series read_leakage(Reader& reader, const Entry& entry) {
  Block block(reader, entry);
  const double metres = reader.units.metres();
  const double speed = metres / reader.units.seconds();
  const auto above_zero = [&](Block& within, const char* key, const char* unit, const char* example) {
    return reader.number_in(within.require(key, example), {unit}, positive, std::nan(""));
  };
  constexpr std::array<std::string_view, 2> contacts = {"good", "poor"};
  const CompositeLiner liner{
      static_cast<Contact>(reader.choice(block.require("contact", "good"), contacts).value_or(0)),
      metres * above_zero(block, "thickness", "length", "0.6 m"),
      speed * above_zero(block, "conductivity", "length/time", "1e-9 m/s")};
  if (liner.conductivity > most_conductivity * (1 + 1e-9)) {
    reader.refuse(block.get("conductivity"), "Giroud's equations hold only up to 1e-6 m/s",
                  "Give flow.darcy_flux in place of leakage.");
  }
  const Entry head = block.require("head", "0.3 m");
  const Series heads = read_series(reader, head, {"length"});
  if (heads.shape() == Series::Shape::linear && !heads.is_constant()) {
    reader.refuse(head, "a head that changes linearly is not supported", "Give it as steps.");
  }
  std::string& origin = reader.origins["leakage"] =
      fmt::format("Giroud's equations for {} contact, soil {:g} m thick with conductivity {:g} m/s",
                  contacts.at(static_cast<std::size_t>(liner.contact)), liner.thickness, liner.conductivity);
  const double last = heads.points().back().at;
  origin += fmt::format(", head {:g} m", heads.lowest(last) * metres) +
            (heads.is_constant() ? "" : fmt::format(" to {:g} m", heads.highest(last) * metres));
  std::vector<Series::Point> fluxes = heads.points();
  for (Series::Point& point : fluxes) point.value = 0;
  const Entry holes = block.require("holes", "[{density: 2.5 1/ha, area: 1 cm2}]");
  if (holes && holes.items().empty())
    reader.refuse(holes, "the list is empty", "Give one or more kinds of hole.");
  for (const Entry& item : holes.items()) {
    Block hole(reader, item);
    const double density =
        reader.number_in(hole.require("density", "2.5 1/ha"), {"1/length2"}, not_negative) /
        (metres * metres);
    const double area = above_zero(hole, "area", "length2", "1 cm2") * metres * metres;
    origin += fmt::format("; {:g} holes/ha of {:g} cm2", density * 1e4, area * 1e4);
    for (std::size_t i = 0; i < fluxes.size(); ++i) {
      const double height = heads.points()[i].value * metres;
      const double flow = hole_flow(liner, area, height);
      if (std::isnan(flow) && !std::isnan(area + height + liner.conductivity + liner.thickness)) {
        reader.refuse(head, "the head is negative, or too low for Giroud's equations with a hole this large",
                      "Check the units of head and area.");
      }
      fluxes[i].value += density * flow / speed;
    }
  }
  return {Series::Shape::steps, std::move(fluxes)};
}

}  // namespace

Series read_flow(Reader& reader, const Entry& entry) {
  Block block(reader, entry);
  const Entry given = block.get("darcy_flux");
  const Entry leakage = block.get("leakage");
  if (given && leakage)
    reader.refuse_key(leakage, "darcy_flux and leakage describe the same thing", "Keep one of them.");
  return leakage ? read_leakage(reader, leakage) : read_series(reader, given, {"length/time"});
}

}  // namespace seepline::input
