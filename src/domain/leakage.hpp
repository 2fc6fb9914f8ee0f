/// The flow through the holes in a geomembrane that lies on a soil liner.
#pragma once

#include <string>
#include <vector>

#include "seepline/case.hpp"

namespace seepline {

/// In metres and seconds.
struct CompositeLiner {
  Contact contact;
  double thickness;     ///< of the soil
  double conductivity;  ///< of the soil
};

/// Of the soil that a hole of this area wets. It is from the empirical equations of Giroud and Bonaparte
/// (1989) and Giroud et al. (1992), as given by Schroeder et al., The HELP Model: Engineering Documentation
/// for Version 3, equations 149, 150, 162 and 165.
double wetted_radius(const CompositeLiner& liner, double area, double head);

/// The Darcy flux through all the holes. None passes more than a free orifice, and together they pass no more
/// than the bare soil. It is NaN where `find_leakage_problems` finds any.
Series leakage_flux(const Leakage& leakage, const Units& units);
/// The Darcy flux at the top of a case: as given, from its heads, or from its leakage.
Series top_flux(const Case& the_case);

std::vector<Problem> find_leakage_problems(const Leakage& leakage, const Units& units);
/// Where a cap applies, or an input is outside the range of the equations.
std::vector<Problem> find_leakage_doubts(const Leakage& leakage, const Units& units);
std::string describe_leakage(const Leakage& leakage, const Units& units);

}  // namespace seepline
