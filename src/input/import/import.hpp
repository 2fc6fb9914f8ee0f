/// From a file or a folder to the text of each case in it, whichever program it was written for.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "input/text/text.hpp"

namespace seepline::input {

struct CaseText {
  Source source;
  std::filesystem::path folder = {};  ///< in which its tables are found
  // The rest is for another program's input.
  std::vector<Source> tables = {};
  std::vector<std::shared_ptr<const Source>> originals = {};  ///< which all origins point into
  std::vector<Problem> warnings = {};
  bool is_inverse = false;  ///< that program would fit it
};

enum class LongSeries { in_tables, in_case };

/// A case file, a HYDRUS-1D project or a CXTFIT file. Throws `InputError`.
std::vector<CaseText> read_cases(const std::filesystem::path& path,
                                 LongSeries long_series = LongSeries::in_tables);

}  // namespace seepline::input
