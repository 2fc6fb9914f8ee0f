#include "output/plots/lettering.hpp"

#include <array>
#include <utility>

namespace seepline::output {
namespace {

constexpr double bold_widening = 1.22;

/// As a share of the font's size, from the first byte of a character in UTF-8.
double letter_width(unsigned char lead) {
  if (lead >= 0xF0) return 1.4;  // pictographs
  if (lead >= 0xC0) return 1.1;
  if (lead >= 0x80) return 0;  // the rest of a character
  constexpr std::array<std::pair<std::string_view, double>, 4> classes = {
      {{" .,'ijl", 0.37}, {"\"!()-/:;I[]\\|Jfrt", 0.47}, {"#&+<=>^~w", 0.84}, {"%@MWm", 1.08}}};
  for (const auto& [letters, width] : classes) {
    if (letters.find(static_cast<char>(lead)) != std::string_view::npos) return width;
  }
  return lead >= 'A' && lead <= 'Z' ? 0.8 : 0.65;
}

/// The bytes of the whole characters that fit.
std::size_t fitting_length(const Font& font, std::string_view text, double room) {
  std::size_t length = 0;
  while (length < text.size() && (room -= font.width(text.substr(length, 1))) >= 0) ++length;
  return length;
}

}  // namespace

double Font::width(std::string_view text) const {
  double sum = 0;
  for (const char byte : text) sum += letter_width(static_cast<unsigned char>(byte));
  return sum * size * (is_bold ? bold_widening : 1);
}

std::string Font::fitted(const std::string& text, double room) const {
  return width(text) <= room ? text : text.substr(0, fitting_length(*this, text, room - width("…"))) + "…";
}

std::vector<std::string> Font::wrapped(std::string text, double room, std::size_t most_lines) const {
  std::vector<std::string> lines;
  while (lines.size() + 1 < most_lines && width(text) > room) {
    const std::size_t fits = fitting_length(*this, text, room);
    std::size_t end = text.rfind(", ", fits - 1) + 1;  // npos wraps to 0
    if (end < fits / 2) end = text.rfind(' ', fits);
    if (end == std::string::npos || end == 0) end = fits;
    lines.push_back(text.substr(0, end));
    text.erase(0, text.find_first_not_of(' ', end));
  }
  lines.push_back(fitted(text, room));
  return lines;
}

}  // namespace seepline::output
