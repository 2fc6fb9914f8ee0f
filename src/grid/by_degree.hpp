/// From a degree that is known at run time to code that is compiled for it.
#pragma once

#include <cstddef>
#include <type_traits>

#include "grid/element.hpp"

namespace seepline {

/// Calls `kernel` with the degree as a constant, so that its loops unroll. False for a degree that has no
/// kernel: there is one for 1 and for each even degree.
template <std::size_t Degree = 1, class Kernel>
bool by_degree(std::size_t degree, const Kernel& kernel) {
  if (degree == Degree) {
    kernel(std::integral_constant<std::size_t, Degree>());
    return true;
  }
  if constexpr (Degree < highest_degree) return by_degree<Degree / 2 * 2 + 2>(degree, kernel);
  return false;
}

}  // namespace seepline
