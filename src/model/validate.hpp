/// The faults that a case shows before anything is derived from it.
#pragma once

#include <string>
#include <vector>

#include "seepline/case.hpp"

namespace seepline {

struct Faults {
  std::vector<Problem> problems;  ///< each with the path of its value
  bool is_misshapen = false;      ///< so that nothing can be derived from the case
};
Faults find_faults(const Case& the_case);

/// A remedy that opens with the last key of the path: "porosity must be …".
std::string must_be(const std::string& path, const std::string& what);
/// What is wrong with a value outside `range`, or not finite.
Problem out_of_range(const std::string& path, double value, Range range);

}  // namespace seepline
