#include "domain/leakage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "input/text/number.hpp"
#include "input/text/units.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"

namespace seepline {
namespace {

using std::numbers::pi;

constexpr double most_conductivity = 1e-6;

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

}  // namespace

double wetted_radius(const CompositeLiner& liner, double area, double head) {
  return (liner.contact == Contact::good ? 0.26 : 0.61) * std::pow(area, 0.05) * std::pow(head, 0.45) *
         std::pow(liner.conductivity, -0.13);
}

Series leakage_flux(const Leakage& leakage, const Units& units) {
  const InSi si(leakage, units);
  const double square_metres = si.metres * si.metres;
  std::vector<Series::Point> fluxes;
  for (const auto& [time, head] : leakage.head.points()) {
    double flux = 0;
    for (const Holes& holes : leakage.holes)
      flux += holes.density / square_metres *
              hole_flow(si.liner, holes.area * square_metres, head * si.metres) / si.speed;
    fluxes.push_back({time, flux});
  }
  return {Series::Shape::steps, std::move(fluxes)};
}

Series top_flux(const Case& the_case) {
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
