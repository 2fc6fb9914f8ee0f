/// The physical parts of a case: its layers and their two ends.
#pragma once

#include <vector>

#include "input/case/reader.hpp"
#include "seepline/registry.hpp"

namespace seepline::input {

/// Each layer's block, under the path that its name gives it.
std::vector<Entry> layer_entries(const Entry& list);
Layer read_layer(Reader& reader, const Entry& entry, const Registry& registry, bool in_section);
Boundary read_boundary(Reader& reader, const Entry& entry, bool in_section);

}  // namespace seepline::input
