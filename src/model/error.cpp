#include "seepline/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace seepline {
namespace {

/// The line and a caret under `column`, cut to a window around it if the line is long.
std::string quote(const std::string& line, int number, int column) {
  constexpr int reach = 70;
  std::string shown;
  std::string caret;
  int position = 0;
  for (const char byte : line) {
    const auto code = static_cast<unsigned char>(byte);
    const bool starts_character = (code & 0xC0U) != 0x80U;
    position += starts_character ? 1 : 0;
    if (position < column - reach || position > std::max(column, reach) + reach) continue;
    shown += code < 0x20 ? ' ' : byte;
    if (starts_character && position < column) caret += ' ';
  }
  return fmt::format("{:>5} | {}\n      | {}^\n", number, shown, caret);
}

std::string describe_all(const std::vector<Problem>& problems) {
  std::string text;
  for (const Problem& problem : problems) text += problem.describe();
  return text;
}

}  // namespace

std::string Problem::describe(const std::string& severity) const {
  std::string text = line > 0       ? fmt::format("{}:{}:{}: ", file, line, column)
                     : file.empty() ? ""
                                    : file + ": ";
  text += fmt::format("{}: {}{}{}\n", severity, path, path.empty() ? "" : ": ", cause);
  if (!excerpt.empty()) text += quote(excerpt, line, column);
  if (!remedy.empty()) text += fmt::format("      {}\n", remedy);
  return text;
}

std::string Problem::in_brief() const {
  const bool is_in_table = path.empty() || path.ends_with(".file");
  return (is_in_table ? fmt::format("{}:{}", file, line) : path) + ": " + cause;
}

InputError::InputError(std::vector<Problem> problems)
    : std::runtime_error(describe_all(problems)), problems_(std::move(problems)) {}

InputError::InputError(std::string path, std::string cause, std::string remedy)
    : InputError({Problem{std::move(path), std::move(cause), std::move(remedy)}}) {}

}  // namespace seepline
