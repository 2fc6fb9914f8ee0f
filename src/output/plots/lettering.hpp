/// The room that a label needs in a drawing. The reader's browser picks the font, so room is left for the
/// widest of the common ones, which are Verdana and DejaVu Sans.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace seepline::output {

struct Font {
  double size = 12;
  bool is_bold = false;

  /// In pixels, and no less than any common sans-serif font takes.
  double width(std::string_view text) const;
  /// Ends in an ellipsis if it had to be cut to fit.
  std::string fitted(const std::string& text, double room) const;
  /// Broken after commas where it can be, and else at spaces. What `most_lines` cannot hold becomes an
  /// ellipsis.
  std::vector<std::string> wrapped(std::string text, double room, std::size_t most_lines) const;
};
inline constexpr Font plain;

}  // namespace seepline::output
