/// The block `fit`: its parameters, and its experiments with their data.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "input/case/reader.hpp"
#include "seepline/study.hpp"

namespace seepline::input {

/// Where a study's parameter stands in a tree.
struct VariedPlace {
  std::size_t parameter;
  std::string path;
};

struct ExperimentTree {
  std::string name;
  std::shared_ptr<const Node> root;  ///< the case's, with the experiment's own conditions in place
  std::vector<std::size_t> entries;  ///< of `fit.data`
  std::vector<VariedPlace> places = {};
};

/// The plan lacks its functions `vary`.
struct ReadFit {
  study::FitPlan plan;
  std::vector<VariedPlace> shared;    ///< in the case's own tree
  std::vector<ExperimentTree> trees;  ///< by experiment
};

/// `reader` has read the case. The data files are opened only `with_data`.
ReadFit read_fit(Reader& reader, const Entry& entry, const Case& the_case, bool with_data);

}  // namespace seepline::input
