/// From the tree to a `Case`.
#pragma once

#include "input/case/reader.hpp"

namespace seepline::input {

/// The tree as a case, with the model's own checks made. It is fit to solve only if `reader.problems` is
/// empty.
Case read_case(Reader& reader);

}  // namespace seepline::input
