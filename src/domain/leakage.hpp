/// The flow through a hole in a geomembrane that lies on a soil liner, in metres and seconds.
#pragma once

namespace seepline {

enum class Contact { good, poor };

struct CompositeLiner {
  Contact contact;
  double thickness;     ///< of the soil
  double conductivity;  ///< of the soil, which must be below `most_conductivity`
};
inline constexpr double most_conductivity = 1e-6;

/// The empirical equations of Giroud and Bonaparte (1989) and Giroud et al. (1992), as given by Schroeder et
/// al., The HELP Model: Engineering Documentation for Version 3, equations 149, 150, 162 and 165. The radius
/// is that of the soil which a hole of this area wets.
double wetted_radius(const CompositeLiner& liner, double area, double head);
/// NaN if the head is so low that the wetted soil would be hardly wider than the hole.
double hole_flow(const CompositeLiner& liner, double area, double head);

}  // namespace seepline
