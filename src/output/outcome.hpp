/// What an `Outcome` keeps, so that it can be shown later.
#pragma once

#include <functional>

#include "output/presentation.hpp"
#include "seepline/outcome.hpp"

namespace seepline {

struct Outcome::Parts {
  Case the_case;
  Result quality;
  /// The folder is that in which a fitted case is to find its tables.
  std::function<output::Presentation(const Parts&, bool with_report, const std::filesystem::path& folder)>
      present;
  bool has_answer = true;
  std::vector<std::filesystem::path> inputs = {};  ///< which saving must not replace
};

}  // namespace seepline
