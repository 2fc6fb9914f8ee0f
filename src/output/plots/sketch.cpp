#include "output/plots/sketch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "domain/water_balance.hpp"
#include "model/labels.hpp"
#include "model/properties.hpp"
#include "output/describe.hpp"
#include "output/plots/lettering.hpp"
#include "output/plots/plot.hpp"
#include "output/typeset.hpp"

namespace seepline::output {
namespace {

constexpr Font bold{12, true};
constexpr double left = 100;
constexpr double width = 200;
constexpr double label_left = left + width + 12;
constexpr double page_width = 900;
constexpr double line_height = 15;
constexpr std::size_t most_lines = 8;
constexpr std::size_t most_drawn = 14;

// In the order of their types.
constexpr std::array<const char*, 8> solute_ends = {
    "given concentration",   "inflowing water", "given flux of solute", "closed to solute", "free outflow",
    "source of finite mass", "aquifer",         "the same soil goes on"};
constexpr std::array<const char*, 6> water_ends = {"given pressure head", "given flux of water",
                                                   "closed to water",     "weather",
                                                   "free drainage",       "seepage face"};

class Sketch {
 public:
  /// A box, with its name beside it and details under that.
  void add_box(double height, const std::string& fill, const std::string& name, const std::string& details) {
    const std::vector<std::string> lines =
        plain.wrapped(typeset(details), page_width - label_left, most_lines);
    const double text_height = line_height * static_cast<double>(lines.size());
    height = std::round(std::max(height, 23 + text_height));
    svg += fmt::format("<rect x='{}' y='{}' width='{}' height='{}' fill='{}' stroke='#444'/>\n", left, y,
                       width, height, fill);
    double line = y + (height - text_height) / 2 + 4;
    svg += fmt::format("<text x='{}' y='{}' font-weight='bold'>{}</text>\n", label_left, line,
                       escaped(bold.fitted(name, page_width - label_left)));
    for (const std::string& text : lines) {
      svg += fmt::format("<text x='{}' y='{}' fill='#444'>{}</text>\n", label_left, line += line_height,
                         escaped(text));
    }
    y += height;
  }
  void add_depth(const std::string& label) {
    const std::vector<std::string> lines = plain.wrapped(typeset(label), left - 6, 2);
    double line = y + 4 - line_height * static_cast<double>(lines.size() + 1) / 2;
    for (const std::string& text : lines)
      svg += fmt::format("<text x='{}' y='{}' text-anchor='end'>{}</text>\n", left - 6, line += line_height,
                         escaped(text));
  }

  std::string svg;
  double y = 6;
};

std::string features(const Case& the_case, const Layer& layer) {
  std::string text =
      fmt::format("{}, porosity {:g}", with_unit(layer.thickness, the_case.units.length), layer.porosity);
  if (layer.retention) text += ", " + (layer.soil.empty() ? "unsaturated" : in_words(layer.soil));
  if (layer.immobile) text += ", immobile water";
  if (layer.fractures) text += ", fractured";
  if (has_drain(layer)) text += ", drained";
  if (!layer.lateral_flow.darcy_flux.is_zero()) text += ", lateral flow";
  return text;
}

}  // namespace

std::string sketch(const Case& the_case) {
  Sketch drawing;
  const auto add_end = [&](const char* name, const Boundary& end, const std::optional<FlowBoundary>& water) {
    std::string kinds;
    std::string details;
    const auto add = [&](const char* kind, const std::string& values) {
      kinds += (kinds.empty() ? "" : "; ") + std::string(kind);
      details += (details.empty() || values.empty() ? "" : "; ") + values;
    };
    if (water) add(water_ends.at(static_cast<std::size_t>(water->type)), values_in_words(the_case, *water));
    if (&end == &the_case.top && the_case.roots) add("roots that take up water", "");
    if (!the_case.water_only)
      add(solute_ends.at(static_cast<std::size_t>(end.type)), values_in_words(the_case, end));
    drawing.add_box(0,
                    is_reservoir(end)                                               ? "#cfe6f5"
                    : end.type == Boundary::Type::zero_flux && !the_case.water_only ? "#8a8a8a"
                                                                                    : "#fff",
                    name + kinds, details);
  };
  add_end("Top: ", the_case.top, the_case.flow_top);
  const double first = drawing.y;
  const double total = total_thickness(the_case);
  double depth = 0;
  for (std::size_t i = 0; i < std::min(the_case.layers.size(), most_drawn); ++i) {
    const Layer& layer = the_case.layers[i];
    drawing.add_depth(with_unit(depth, the_case.units.length));
    if (i + 1 == most_drawn && the_case.layers.size() > most_drawn) {
      drawing.add_box(60, shade_colour(i), fmt::format("{} more layers", the_case.layers.size() - i),
                      with_unit(total - depth, the_case.units.length));
    } else {
      drawing.add_box(130 * layer.thickness / total, shade_colour(i), layer.name, features(the_case, layer));
    }
    depth += layer.thickness;
  }
  drawing.add_depth(with_unit(total, the_case.units.length));
  if (const Series darcy_flux = top_flux(the_case);
      !darcy_flux.is_zero() && !has_unsaturated_flow(the_case)) {
    const bool down = darcy_flux.highest(end_time(the_case)) > 0;
    const int back = down ? -9 : 9;
    drawing.svg += fmt::format(
        "<path d='M{} {}V{}m-5 {}l5 {}l5 {}' fill='none' stroke='#0072b2' stroke-width='2'/>\n", left + 16,
        down ? first + 8 : drawing.y - 8, down ? drawing.y - 8 : first + 8, back, -back, back);
    const std::string flux =
        darcy_flux.is_constant()
            ? with_unit(darcy_flux.after(0), unit_label(the_case.units, "length/time"), 3)
            : "varies";
    double line = first + 1;
    for (const std::string& text : plain.wrapped("Darcy flux " + typeset(flux), width - 26, 2))
      drawing.svg += fmt::format("<text x='{}' y='{}' fill='#0072b2'>{}</text>\n", left + 26,
                                 line += line_height, escaped(text));
  }
  add_end("Base: ", the_case.bottom, the_case.flow_bottom);
  return open_svg(page_width, drawing.y + 6, "The layers and their boundaries") + drawing.svg + "</svg>\n";
}

}  // namespace seepline::output
