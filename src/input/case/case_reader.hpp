#pragma once

#include "input/case/reader.hpp"
#include "seepline/registry.hpp"

namespace seepline::input {

/// The tree as a case, with the model's own checks made. It is fit to solve only if `reader.problems` is
/// empty.
Case read_case(Reader& reader, const Registry& registry);

}  // namespace seepline::input
