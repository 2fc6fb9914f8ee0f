/// Plots as SVG.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace seepline::output {

struct Axis {
  std::string label;
  bool is_log = false;
  bool is_reversed = false;
  bool is_tight = false;  ///< ends where the data do, not at a round number
  bool from_zero = true;
  std::vector<std::string> names = {};  ///< in place of numbers, at 0, 1, …
};

struct Trace {
  enum class Style { line, dashed, points, area, bar };
  std::string label;  ///< empty for no entry in the legend
  std::string colour;
  std::vector<double> x;
  std::vector<double> y;  ///< NaN breaks a line
  Style style = Style::line;
};

/// A named range of the vertical axis.
struct Shade {
  std::string label;
  double from;
  double to;
};

struct Plot {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Trace> traces = {};
  std::vector<Shade> shades = {};
  std::string legend_title = {};
};

/// The legend stands under the plot, where it covers nothing.
std::string to_svg(const Plot& plot);
/// Whether a drawing leaves room for another beside it.
bool is_half_page(const std::string& svg);
/// The opening of any drawing, with its title for those who cannot see it.
std::string open_svg(double width, double height, const std::string& title);

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
std::string category_colour(std::size_t index);
inline constexpr std::size_t category_colours = 8;
/// From light to dark, for things in order.
std::string sequence_colour(std::size_t index, std::size_t count);
std::string shade_colour(std::size_t index);

}  // namespace seepline::output
