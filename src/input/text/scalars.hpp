/// How a YAML scalar was written, which its value no longer shows.
#pragma once

#include <cstddef>
#include <string_view>

namespace seepline::input {

/// Where a scalar's own text starts, past any anchor, tag and comment that come first at `offset`.
std::size_t scalar_start(std::string_view source, std::size_t offset);

/// Whether a space between two digits of the value stands for a line break in the source.
bool joins_digits(std::string_view source, std::size_t start, std::string_view value);

struct Quotation {
  bool is_closed = true;
  std::string_view swallowed = {};  ///< a line within it that looks like a key or an item of the case
};
/// For a scalar that starts with a quotation mark. `indent` is the column of its key.
Quotation follow_quotation(std::string_view source, std::size_t start, std::size_t indent);

}  // namespace seepline::input
