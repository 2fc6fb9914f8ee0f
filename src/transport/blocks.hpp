/// Diffusion into the blocks between fractures, as a short series of first-order stores.
#pragma once

#include <vector>

namespace seepline::transport {

struct BlockMode {
  double share;  ///< of the block's volume; the shares add up to 1
  double rate;   ///< in units of the diffusivity over the square of half the block's side
};

/// For slabs, square prisms or cubes (1, 2 or 3 sets): modes whose uptake has the relative error `accuracy`
/// for changes as quick as the rate `fastest`, in the same units.
std::vector<BlockMode> block_modes(int sets, double fastest, double accuracy);

}  // namespace seepline::transport
