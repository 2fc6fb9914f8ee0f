/// The `top` and `bottom` blocks.
#pragma once

#include "input/case/block.hpp"

namespace seepline::input {

Boundary read_boundary(Block block);

}  // namespace seepline::input
