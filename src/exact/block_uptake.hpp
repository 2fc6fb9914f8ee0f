/// Diffusion into the blocks between fractures, in the Laplace domain.
#pragma once

#include <vector>

#include "exact/triangle.hpp"

namespace seepline::exact {

/// The mean concentration in a slab, square prism or cube over that on its faces, in the Laplace domain.
class BlockUptake {
 public:
  explicit BlockUptake(int sets);
  /// `rate` is the transform's variable, in units of the diffusivity over the square of half the side.
  Complex operator()(Complex rate) const;

 private:
  struct Mode {
    double rate;
    double weight;
  };
  int sets_;
  std::vector<Mode> modes_;
};

}  // namespace seepline::exact
