#pragma once

#include "input/case/reader.hpp"

namespace seepline::input {

/// The Darcy flux at the top: as given, or from the holes in a geomembrane.
Series read_flow(Reader& reader, const Entry& entry);

}  // namespace seepline::input
