#include "model/labels.hpp"

#include <fmt/format.h>

#include <cmath>

namespace seepline {

std::string unit_label(const Units& units, std::string_view pattern) {
  std::string label(pattern);
  const auto fill = [&](std::string_view word, const std::string& unit) {
    if (const std::size_t at = label.find(word); at != std::string::npos)
      label.replace(at, word.size(), unit);
  };
  // Within a longer unit, `mg/L as N` is written `mg N/L`.
  std::string concentration = units.concentration;
  if (const std::size_t as = concentration.find(" as ");
      as != std::string::npos && pattern != "concentration") {
    const std::string basis = concentration.substr(as + 3);
    concentration.resize(as);
    concentration.insert(std::min(concentration.find('/'), as), basis);
  }
  if (concentration.empty()) {
    if (pattern == "concentration" || pattern == "1/concentration") return "";
    fill("concentration*", "");
    fill("concentration", "1");
  }
  // Sorbed amounts in mg/L × L/kg are known to everyone as mg/kg.
  if (concentration.ends_with("/L") || concentration.ends_with("/l")) {
    fill("concentration*L", concentration.substr(0, concentration.size() - 2));
  }
  fill("*", "·");
  fill("time", units.time);
  fill("length", units.length);
  fill("/concentration", "/(" + concentration + ")");
  fill("concentration", concentration);
  return label;
}

std::string with_unit(double value, const std::string& unit, int digits) {
  std::string text = fmt::format("{:.{}g}", value == 0 ? 0.0 : value, digits);
  if (text.find('e') != std::string::npos && std::abs(value) >= 1 && std::abs(value) < 1e7) {
    text = fmt::format("{:.0f}", value);
  }
  return unit.empty() ? text : text + " " + unit;
}

}  // namespace seepline
