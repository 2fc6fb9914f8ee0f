#include "output/typeset.hpp"

#include <algorithm>
#include <array>

namespace seepline::output {
namespace {

constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::array<std::string_view, 10> takes_micro = {"g", "m", "mol", "L",  "l",
                                                          "M", "s", "Ci",  "eq", "Eq"};
constexpr std::array<std::string_view, 14> takes_power = {"m",  "cm", "mm", "dm", "km", "um", "ft",
                                                          "in", "yd", "L",  "l",  "s",  "d",  "a"};

bool is_figure(char letter) { return letter >= '0' && letter <= '9'; }

}  // namespace

std::string superscript(int power) {
  constexpr std::array<const char*, 10> digits = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text;
  for (const char digit : std::to_string(power)) text += digit == '-' ? "⁻" : digits.at(digit - '0');
  return text;
}

std::string typeset_unit(std::string_view unit) {
  std::string text;
  for (std::size_t at = 0; at < unit.size();) {
    const std::size_t end = std::min(unit.find_first_not_of(letters, at), unit.size());
    const std::string_view symbol = unit.substr(at, end - at);
    if (symbol.empty()) {
      text += unit[at++];
      continue;
    }
    const bool is_micro = symbol[0] == 'u' && std::ranges::count(takes_micro, symbol.substr(1)) > 0;
    text += is_micro ? "µ" + std::string(symbol.substr(1)) : std::string(symbol);
    std::size_t digit = at = end;
    for (const char sign : {'^', '-'}) digit += digit < unit.size() && unit[digit] == sign ? 1 : 0;
    const auto is_figure_at = [&](std::size_t i) { return i < unit.size() && is_figure(unit[i]); };
    const bool goes_on = is_figure_at(digit + 1) ||
                         (digit + 1 < unit.size() && letters.find(unit[digit + 1]) != std::string_view::npos);
    if (!is_figure_at(digit) || goes_on || std::ranges::count(takes_power, symbol) == 0) continue;
    text += superscript((unit[digit - 1] == '-' ? -1 : 1) * (unit[digit] - '0'));
    at = digit + 1;
  }
  return text;
}

std::string typeset(std::string_view text) {
  std::string set;
  bool follows_number = false;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(text[0] == '[' ? ']' : ' '), text.size() - 1) + 1;
    const std::string_view word = text.substr(0, end);
    set += follows_number || word[0] == '[' ? typeset_unit(word) : std::string(word);
    const std::size_t first = word.find_first_not_of("(-");
    follows_number = first < word.size() && is_figure(word[first]) &&
                     word.find_first_not_of("0123456789.e+- ", first) == std::string_view::npos;
    text.remove_prefix(end);
  }
  return set;
}

}  // namespace seepline::output
