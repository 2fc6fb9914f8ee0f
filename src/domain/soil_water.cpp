#include "domain/soil_water.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/text/units.hpp"
#include "model/properties.hpp"

namespace seepline {
namespace {

using Type = FlowBoundary::Type;

constexpr double default_driest_head = -1000;  // m

/// A program may name its units as it likes. Those that are not known are taken as metres and days.
input::UnitSystem system_of(const Units& units) {
  input::UnitSystem system;
  try {
    system.set_length(units.length);
    system.set_time(units.time);
  } catch (const input::Unreadable&) {
    return system;
  }
  return system;
}

void doubt_heads(const Case& the_case, const SoilWater& water, std::vector<Problem>& doubts) {
  const char* remedy = "A suction is a negative head. If the soil is under that much water, all is well.";
  const double thickness = total_thickness(the_case);
  // A profile that is under water throughout has a head that rises with depth.
  if (const std::optional<Series>& head = water.initial.head;
      head && head->lowest(thickness) > 0 && head->before(thickness) <= head->after(0))
    doubts.push_back({"flow.initial.head", "a head above 0 starts the soil saturated", remedy});
  const double until = end_time(the_case);
  if (water.bottom.type == Type::head && water.bottom.head.highest(until) > thickness)
    doubts.push_back({"flow.bottom.head", "this head puts the water table above the surface", remedy});
  if (water.bottom.type == Type::seepage && water.bottom.head.highest(until) > 0) {
    doubts.push_back({"flow.bottom.head", "the face stays closed until water stands this high above it",
                      "A suction plate has a negative head."});
  }
  constexpr double deep_pond = 0.5;  // m
  if (water.top.type == Type::head && water.top.head.lowest(until) > deep_pond * water.metre)
    doubts.push_back({"flow.top.head", "a head above 0 is a pond of that depth", remedy});
}

void doubt_weather(const Case& the_case, const SoilWater& water, std::vector<Problem>& doubts) {
  const input::UnitSystem units = system_of(the_case.units);
  const double to_mm_a_day = 1000 * units.metres() * 86400 / units.seconds();
  const auto doubt_rate = [&](const char* path, const Series& rate) {
    constexpr double hottest = 50;  // mm/d, which an hour at noon in a desert does not reach
    const double highest = rate.highest(end_time(the_case)) * to_mm_a_day;
    if (highest > hottest)
      doubts.push_back(
          {path, fmt::format("{:.3g} mm/d is more than any climate has", highest), "Check its unit."});
  };
  doubt_rate("flow.top.evaporation", water.top.evaporation);
  if (water.roots) doubt_rate("flow.roots.transpiration", water.roots->transpiration);
}

}  // namespace

SoilWater::SoilWater(const Case& the_case)
    : top(the_case.flow_top.value_or(FlowBoundary{})),
      bottom(the_case.flow_bottom.value_or(FlowBoundary{})),
      initial(the_case.initial_water.value_or(InitialWater{})),
      roots(the_case.roots),
      gravity(gravity_gradient(the_case)),
      metre(1 / system_of(the_case.units).metres()),
      driest_head(top.driest_head.value_or(default_driest_head * metre)) {}

std::vector<double> SoilWater::knots() const {
  std::vector<double> depths;
  const Series profile = initial.head.value_or(initial.water_content.value_or(0));
  for (const Series::Point& point : profile.points()) {
    if (!profile.is_constant()) depths.push_back(point.at);
  }
  return depths;
}

std::vector<Problem> find_soil_water_doubts(const Case& the_case) {
  const SoilWater water(the_case);
  std::vector<Problem> doubts;
  doubt_heads(the_case, water, doubts);
  doubt_weather(the_case, water, doubts);
  for (const Layer& layer : the_case.layers) {
    constexpr double gravel = 1000;  // 1/m
    constexpr double rock = 1e-4;
    const double alpha = layer.retention ? layer.retention->alpha * water.metre : 0;
    if (alpha < gravel && (alpha == 0 || alpha > rock)) continue;
    doubts.push_back({"layers." + layer.name + ".retention.alpha",
                      fmt::format("{:.3g} 1/m is unlike any soil, most of which are from 0.5 to 15", alpha),
                      "Check its unit."});
  }
  return doubts;
}

}  // namespace seepline
