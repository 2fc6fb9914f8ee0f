#include "domain/leakage.hpp"

#include <cmath>
#include <numbers>

namespace seepline {

using std::numbers::pi;

double wetted_radius(const CompositeLiner& liner, double area, double head) {
  return (liner.contact == Contact::good ? 0.26 : 0.61) * std::pow(area, 0.05) * std::pow(head, 0.45) *
         std::pow(liner.conductivity, -0.13);
}

/// HELP's documentation has a further factor of 0.877 for water at 15 °C. Its printed results leave it out,
/// and so does this.
double hole_flow(const CompositeLiner& liner, double area, double head) {
  if (head == 0) return 0;
  const double radius = wetted_radius(liner, area, head);
  const double widening = radius / std::sqrt(area / pi);
  if (widening < 2) return std::nan("");
  return liner.conductivity * pi * radius * radius * (1 + head / (2 * liner.thickness * std::log(widening)));
}

}  // namespace seepline
