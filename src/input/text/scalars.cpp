#include "input/text/scalars.hpp"

#include <algorithm>

#include "input/text/text.hpp"

namespace seepline::input {
namespace {

constexpr std::string_view blanks = " \t\n";

/// `key: value`, `key:` or `- key: value`, with the key as cases spell theirs.
bool looks_like_key(std::string_view line) {
  if (line.starts_with("- ")) line = trimmed(line.substr(2));
  if (line.starts_with('{')) line.remove_prefix(1);
  const std::size_t colon = line.find(':');
  if (colon == 0 || colon == std::string::npos || (colon + 1 < line.size() && line[colon + 1] != ' '))
    return false;
  return std::ranges::all_of(line.substr(0, colon),
                             [](char letter) { return is_letter(letter) || letter == '_'; });
}

}  // namespace

std::size_t scalar_start(std::string_view source, std::size_t offset) {
  while (offset < source.size() && std::string_view("&!#").find(source[offset]) != std::string::npos)
    offset =
        source.find_first_not_of(blanks, source.find_first_of(source[offset] == '#' ? "\n" : blanks, offset));
  return std::min(offset, source.size());
}

bool joins_digits(std::string_view source, std::size_t start, std::string_view value) {
  value = trimmed(value);
  const std::size_t end = std::min(value.find_first_not_of("+-0123456789 "), value.size());
  const std::string_view digits = trimmed(value.substr(0, end));
  if (digits.find(' ') == std::string::npos) return false;
  const std::size_t first = source.find(digits.substr(0, digits.find(' ')), start);
  return first != std::string::npos && source.substr(first, digits.size()).find('\n') != std::string::npos;
}

Quotation follow_quotation(std::string_view source, std::size_t start, std::size_t indent) {
  const char mark = source[start];
  Quotation found;
  for (std::size_t at = start + 1; at < source.size(); ++at) {
    if (mark == '"' ? source[at] == '\\' : source.substr(at, 2) == "''") {
      ++at;
    } else if (source[at] == mark) {
      return found;
    } else if (source[at] == '\n' && found.swallowed.empty()) {
      const std::string_view line = source.substr(at + 1, source.find('\n', at + 1) - at - 1);
      if (line.find_first_not_of(' ') <= indent && looks_like_key(trimmed(line)))
        found.swallowed = trimmed(line);
    }
  }
  found.is_closed = false;
  return found;
}

}  // namespace seepline::input
