/// The area of the air-water interface per bulk volume, as a soil drains.
#pragma once

#include <vector>

#include "flow/soil.hpp"

namespace seepline::flow {

class InterfaceAreaCurve {
 public:
  /// `metre` is in the case's unit of length.
  InterfaceAreaCurve(const InterfaceArea& rule, const Soil& soil, double metre);

  double at(double head, double content) const;

 private:
  InterfaceArea rule_;
  const Soil& soil_;
  std::vector<double> areas_;   ///< of the thermodynamic rule, evenly in the logarithm of the suction
  std::vector<double> slopes_;  ///< times the spacing
  double first_suction_ = 0;
};

}  // namespace seepline::flow
