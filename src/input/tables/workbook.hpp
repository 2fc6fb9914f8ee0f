/// A sheet of an .xlsx workbook as a table's text, so that one reader serves both.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/text/text.hpp"

namespace seepline::input {

/// What stands in a cell whose formula was never calculated.
inline constexpr std::string_view uncalculated = "=FORMULA";

struct Sheet {
  Source source;  ///< a line for each row, with a tab after each cell but the last
  std::vector<Problem> notes = {};
};

/// By its first bytes. An old .xls counts, so that it is refused by name.
bool is_workbook(std::string_view bytes);

/// `sheet` is a name, a position from 1, or empty for the first that is not hidden. Throws `InputError`.
Sheet read_sheet(const std::string& file, std::string_view bytes, const std::string& sheet);

}  // namespace seepline::input
