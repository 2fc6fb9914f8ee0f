/// How far two results of one case are apart, in the terms that the tolerance is stated in.
#pragma once

#include <algorithm>
#include <vector>

#include "seepline/result.hpp"
#include "support/worst.hpp"

namespace seepline::study {

struct Difference {
  double concentration = 0;  ///< as a share of the species' largest
  double peak = 0;
  double profile = 0;  ///< in the curves, where both results have the same ones
  double flux = 0;     ///< as a share of the largest flux
  double mass = 0;

  /// Fluxes and masses are allowed a hundred times the tolerance.
  double reported() const { return worst_of(concentration, peak, flux / 100, mass / 100); }
};

Difference difference(const Result& result, const Result& reference);

}  // namespace seepline::study
