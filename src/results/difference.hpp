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
  // With unsaturated flow.
  double water_content = 0;
  double water_flows = 0;  ///< cumulative, as a share of the largest
  double flows = 0;        ///< the same, of water and of solute
  double darcy_flux = 0;   ///< as a share of the largest, or a head in saturated soil as one of the thickness

  double reported() const {
    return worst_of(worst_of(concentration, peak, flux / flux_allowance, mass / flux_allowance),
                    water_content, flows, darcy_flux / flux_allowance);
  }
};

Difference difference(const Result& result, const Result& reference);

/// A pulse that two solves smear is low in both, so their difference says nothing of its height. It shows as
/// a peak that the richer one raises by a good part. `noise` is the share of the largest concentration under
/// which none counts.
bool is_smeared(const Result& poorer, const Result& richer, double noise);

}  // namespace seepline
