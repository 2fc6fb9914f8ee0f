/// How far two results of one case are apart, in the terms that the tolerance is stated in.
#pragma once

#include "results/scales.hpp"
#include "support/worst.hpp"

namespace seepline {

struct Difference {
  double concentration = 0;  ///< as a share of the species' largest
  double peak = 0;
  double profile = 0;  ///< in the curves, where both results have the same ones
  double flux = 0;     ///< as a share of the largest flux
  double mass = 0;

  double reported() const {
    return worst_of(concentration, peak, flux / flux_allowance, mass / flux_allowance);
  }
};

Difference difference(const Result& result, const Result& reference);

}  // namespace seepline
