/// The larger of two errors. `std::max` may pass over a NaN, which is the worst error of all.
#pragma once

#include <cmath>
#include <limits>

namespace seepline {

template <class... More>
double worst_of(double a, double b, More... more) {
  const double worst = std::isnan(a) || std::isnan(b) ? std::numeric_limits<double>::infinity()
                       : a < b                        ? b
                                                      : a;
  if constexpr (sizeof...(more) > 0) return worst_of(worst, more...);
  return worst;
}

}  // namespace seepline
