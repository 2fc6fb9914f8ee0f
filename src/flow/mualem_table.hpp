/// Van Genuchten's and Mualem's curves, from a table. That is several times as quick as their powers, and
/// gives Kirchhoff's potential, which has no closed form.
#pragma once

#include <array>
#include <vector>

namespace seepline::flow {

/// Cubic pieces in ln (αh)^n. They are within 2e-7 of the saturation and of K / Ks, and within 2e-5 of K
/// itself.
class MualemTable {
 public:
  MualemTable(double n, double connectivity);

  /// Slopes are in the logarithm of the suction.
  struct Values {
    double saturation;
    double saturation_slope;
    double conductivity;  ///< K / Ks
    double conductivity_slope;
    double potential;  ///< ∫ K / Ks d(α|h|), from this suction on
  };
  /// `suction` is α|h|, and not negative.
  Values at(double suction) const;

  bool is_for(double n, double connectivity) const { return n == n_ && connectivity == connectivity_; }

 private:
  /// The saturation, the conductivity and the potential.
  struct Knot {
    std::array<double, 3> values;
    std::array<double, 3> rises;  ///< the slopes, times the spacing
  };

  double n_;
  double connectivity_;
  std::vector<Knot> knots_;
  double first_suction_;
};

}  // namespace seepline::flow
