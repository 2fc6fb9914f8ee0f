#include "domain/leakage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "domain/saturated_flow.hpp"
#include "input/text/number.hpp"
#include "input/text/units.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"

namespace seepline {
namespace {

using std::numbers::pi;

// In metres and seconds: the range that Giroud's equations are used within.
constexpr double most_conductivity = 1e-6;
constexpr double highest_head = 3;
constexpr Range hole_diameters{0.5e-3, 25e-3};

constexpr double gravity = 9.80665;
constexpr double discharge_coefficient = 0.6;  ///< of a sharp-edged orifice

/// Giroud's equations are empirical, and hold in metres and seconds alone.
struct InSi {
  InSi(const Leakage& leakage, const Units& units) {
    try {
      input::UnitSystem system;
      system.set_length(units.length);
      system.set_time(units.time);
      metres = system.metres();
      speed = metres / system.seconds();
    } catch (const input::Unreadable&) {
      metres = speed = std::nan("");
    }
    liner = {leakage.contact, leakage.thickness * metres, leakage.conductivity * speed};
  }
  double metres;  ///< in the case's unit of length
  double speed;   ///< m/s in its unit of length / time
  CompositeLiner liner{};
};

/// HELP's documentation has a further factor of 0.877 for water at 15 °C. Its printed results leave it out,
/// and so does this. NaN if the wetted soil would be hardly wider than the hole.
double hole_flow(const CompositeLiner& liner, double area, double head) {
  if (head == 0) return 0;
  const double radius = wetted_radius(liner, area, head);
  const double widening = radius / std::sqrt(area / pi);
  if (widening < 2) return std::nan("");
  return liner.conductivity * pi * radius * radius * (1 + head / (2 * liner.thickness * std::log(widening)));
}

/// In m/s, under one head.
struct Flow {
  double flux = 0;
  bool is_free_orifice = false;  ///< some hole passes all that it could with no soil under it
  bool is_bare_soil = false;     ///< the soil passes all that it could with no geomembrane on it
};

Flow flow_under(const Leakage& leakage, const InSi& si, double head) {
  const double square_metres = si.metres * si.metres;
  head *= si.metres;
  Flow flow;
  for (const Holes& holes : leakage.holes) {
    const double area = holes.area * square_metres;
    const double into_soil = hole_flow(si.liner, area, head);
    const double free = discharge_coefficient * area * std::sqrt(2 * gravity * head);
    flow.is_free_orifice |= into_soil > free && holes.density > 0;
    flow.flux += holes.density / square_metres * std::min(into_soil, free);
  }
  const double bare = si.liner.conductivity * (head + si.liner.thickness) / si.liner.thickness;
  flow.is_bare_soil = flow.flux > bare;
  flow.flux = std::min(flow.flux, bare);
  return flow;
}

}  // namespace

double wetted_radius(const CompositeLiner& liner, double area, double head) {
  return (liner.contact == Contact::good ? 0.26 : 0.61) * std::pow(area, 0.05) * std::pow(head, 0.45) *
         std::pow(liner.conductivity, -0.13);
}

Series leakage_flux(const Leakage& leakage, const Units& units) {
  const InSi si(leakage, units);
  std::vector<Series::Point> fluxes;
  for (const auto& [time, head] : leakage.head.points())
    fluxes.push_back({time, flow_under(leakage, si, head).flux / si.speed});
  return {Series::Shape::steps, std::move(fluxes)};
}

Series top_flux(const Case& the_case) {
  if (has_computed_flow(the_case)) return saturated_flux(the_case);
  const Leakage* leakage = leakage_in_use(the_case);
  return leakage == nullptr ? the_case.darcy_flux : leakage_flux(*leakage, the_case.units);
}

std::vector<Problem> find_leakage_problems(const Leakage& leakage, const Units& units) {
  const InSi si(leakage, units);
  if (std::isnan(si.speed))
    return {{"units", "leakage needs to know the units of length and time", "Use ones such as m and a."}};
  std::vector<Problem> found;
  if (si.liner.conductivity > most_conductivity * (1 + 1e-9)) {
    found.push_back({"flow.leakage.conductivity", "Giroud's equations hold only up to 1e-6 m/s",
                     "Give flow.darcy_flux in place of leakage."});
  }
  if (leakage.head.shape() == Series::Shape::linear && !leakage.head.is_constant())
    found.push_back(
        {"flow.leakage.head", "a head that changes linearly is not supported", "Give it as steps."});
  if (leakage.holes.empty())
    found.push_back({"flow.leakage.holes", "the list is empty", "Give one or more kinds of hole."});
  const auto is_too_low = [&](const Series::Point& point) {
    return std::ranges::any_of(leakage.holes, [&](const Holes& holes) {
      return holes.area > 0 && point.value >= 0 && si.liner.conductivity > 0 && si.liner.thickness > 0 &&
             std::isnan(hole_flow(si.liner, holes.area * si.metres * si.metres, point.value * si.metres));
    });
  };
  if (std::ranges::any_of(leakage.head.points(), is_too_low)) {
    found.push_back({"flow.leakage.head", "the head is too low for Giroud's equations with a hole this large",
                     "Check the units of head and area."});
  }
  return found;
}

std::vector<Problem> find_leakage_doubts(const Leakage& leakage, const Units& units) {
  const InSi si(leakage, units);
  const auto ever = [&](bool Flow::*cap) {
    return std::ranges::any_of(leakage.head.points(), [&](Series::Point point) {
      return flow_under(leakage, si, point.value).*cap;
    });
  };
  const std::string remedy =
      "Check its unit. If it is right, consider giving flow.darcy_flux from another method.";
  std::vector<Problem> found;
  if (ever(&Flow::is_bare_soil)) {
    found.push_back({"flow.leakage",
                     "Giroud's equations give more than would pass the bare soil, so that flow is used",
                     "The geomembrane then stops no water. Check the holes' density and area."});
  } else if (ever(&Flow::is_free_orifice)) {
    found.push_back({"flow.leakage",
                     "Giroud's equations give more than would pass a free orifice, so that flow is used",
                     "The soil then hardly hinders the leakage. Check its conductivity."});
  }
  if (leakage.head.highest(leakage.head.points().back().at) * si.metres > highest_head * (1 + 1e-9))
    found.push_back({"flow.leakage.head",
                     "Giroud's equations are empirical, and are not usually taken above a head of 3 m",
                     remedy});
  for (std::size_t i = 0; i < leakage.holes.size(); ++i) {
    const double diameter = 2 * std::sqrt(leakage.holes[i].area / pi) * si.metres;
    if (hole_diameters.holds(diameter)) continue;
    found.push_back(
        {fmt::format("flow.leakage.holes.{}.area", i + 1),
         fmt::format("this hole is {:.3g} mm across, and Giroud's equations are usually kept to 0.5 to 25 mm",
                     1000 * diameter),
         remedy});
  }
  return found;
}

std::string describe_leakage(const Leakage& leakage, const Units& units) {
  const InSi si(leakage, units);
  const Series& head = leakage.head;
  const double last = head.points().back().at;
  std::string text = fmt::format(
      "Giroud's equations for {} contact, soil {:g} m thick with conductivity {:g} m/s, head {:g} m",
      contact_names.at(static_cast<std::size_t>(leakage.contact)), si.liner.thickness, si.liner.conductivity,
      head.lowest(last) * si.metres);
  if (!head.is_constant()) text += fmt::format(" to {:g} m", head.highest(last) * si.metres);
  for (const Holes& holes : leakage.holes) {
    text += fmt::format("; {:g} holes/ha of {:g} cm2", holes.density / (si.metres * si.metres) * 1e4,
                        holes.area * si.metres * si.metres * 1e4);
  }
  return text;
}

}  // namespace seepline
