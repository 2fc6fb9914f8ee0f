/// The `compare`, `fit` and `sweep` blocks. Their readers come after the case's, whose journal they use.
#pragma once

#include "input/case/reader.hpp"
#include "seepline/study.hpp"

namespace seepline::input {

study::ComparePlan read_compare(Reader& reader, const Entry& entry);

/// The data files are opened only `with_data`.
study::FitPlan read_fit(Reader& reader, const Entry& entry, const Case& the_case, bool with_data);

/// A copy of the tree in which every path that the sweep varies exists.
Node with_swept_places(const Node& root);
/// `probe` has read that copy.
study::SweepPlan read_sweep(Reader& reader, const Entry& entry, const Reader& probe);

}  // namespace seepline::input
