/// A transform together with its inversion.
#pragma once

#include <functional>
#include <memory>

#include "exact/inversion.hpp"

namespace seepline::exact {

/// A linear case's solution at some places, as a function of time.
class SeriesSolution {
 public:
  /// `accuracy` is a share of the largest concentration of the case or, `in_proportion`, of that at these
  /// places.
  SeriesSolution(const Domain& domain, Layout places, double accuracy, std::function<void()> tick,
                 bool in_proportion = false);

  const Layout layout;

 private:
  std::unique_ptr<Transform> transform_;

 public:
  Inversion inversion;
};

/// The species, in groups that no product links to each other.
std::vector<std::vector<std::size_t>> families_of(const Domain& domain);

}  // namespace seepline::exact
