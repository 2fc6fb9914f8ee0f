#include "output/plots/result_plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>

#include "model/labels.hpp"
#include "model/properties.hpp"
#include "output/result_tables.hpp"

namespace seepline::output {
namespace {

using Style = Trace::Style;

Axis concentration_axis(const Case& the_case) {
  const std::string& unit = the_case.units.concentration;
  return {unit.empty() ? "relative concentration" : headed("concentration", unit)};
}

/// One species' curves, each named by its time or depth.
void add_curves(const std::vector<Curve>& curves, std::size_t species, const std::string& unit,
                bool is_upright, Plot& plot) {
  const auto count = static_cast<std::size_t>(std::ranges::count(curves, species, &Curve::species));
  for (const Curve& curve : curves) {
    if (curve.species != species) continue;
    plot.traces.push_back({with_unit(curve.at, unit, 4), sequence_colour(plot.traces.size(), count),
                           is_upright ? curve.concentration : curve.x,
                           is_upright ? curve.x : curve.concentration});
  }
}

/// Whether much of the plot would lie flat on its axis.
bool spans_decades(const Plot& plot, std::vector<double> Trace::*side, double noise) {
  double highest = 0;
  for (const Trace& trace : plot.traces) highest = std::max(highest, std::ranges::max(trace.*side));
  return std::ranges::any_of(plot.traces, [&](const Trace& trace) {
    const auto is_low = [&](double value) { return value > 10 * noise && value < highest / 100; };
    return is_low((trace.*side).back()) ||
           10 * std::ranges::count_if(trace.*side, is_low) > std::ssize(trace.*side);
  });
}

/// What is below it is noise, which a log axis would blow up into a feature.
double noise_of(const Result& result, std::size_t s) {
  return std::max(result.grid_is_fixed ? 0 : result.error_estimate, 1e-6) * result.largest[s];
}

/// The same plot on a log scale, if that shows more. `noise` is by trace.
std::optional<Plot> on_log_scale(const Result& result, Plot plot, std::vector<double> Trace::*side,
                                 const std::vector<double>& noise) {
  const std::vector<double>& times = result.times;
  const double first = times[times[0] == 0 && times.size() > 1 ? 1 : 0];
  const bool has_log_time = side == &Trace::y && times.back() >= 300 * first && first > 0;
  if (!spans_decades(plot, side, std::ranges::max(noise)) && !has_log_time) return std::nullopt;
  for (std::size_t k = 0; k < plot.traces.size(); ++k) {
    Trace& trace = plot.traces[k];
    for (std::size_t i = 0; i < trace.x.size(); ++i) {
      if (has_log_time && trace.x[i] < first) trace.x[i] = trace.style == Style::dashed ? first : 0;
      if (trace.style != Style::dashed && (trace.*side)[i] < noise[k]) (trace.*side)[i] = std::nan("");
    }
  }
  (side == &Trace::x ? plot.x : plot.y).is_log = true;
  if (has_log_time) plot.x = {plot.x.label, true, false, true, false};
  plot.title += ", on a log scale";
  return plot;
}

/// Profiles on the left and breakthrough on the right, and under them the same on log scales.
class PlotPair {
 public:
  explicit PlotPair(const Result& result) : result_(result) {}

  /// `draw` is given the plot, and "" or "-log" for its file's name.
  void add(const Plot& plot, std::vector<double> Trace::*side, const std::vector<double>& noise,
           const std::function<File(const Plot&, const std::string&)>& draw) {
    if (plot.traces.empty()) return;
    plain_.push_back(draw(plot, ""));
    if (const std::optional<Plot> log = on_log_scale(result_, plot, side, noise))
      logs_.push_back(draw(*log, "-log"));
  }
  void move_to(Chapter& chapter) {
    std::ranges::move(plain_, std::back_inserter(chapter.figures));
    std::ranges::move(logs_, std::back_inserter(chapter.figures));
  }

 private:
  const Result& result_;
  std::vector<File> plain_;
  std::vector<File> logs_;
};

/// Marching squares, as separate strokes.
Trace contour(const Field& field, double level) {
  Trace trace;
  const std::size_t columns = field.offsets.size();
  for (std::size_t row = 0; row + 1 < field.depths.size(); ++row) {
    for (std::size_t column = 0; column + 1 < columns; ++column) {
      const std::array corners = {row * columns + column, row * columns + column + 1,
                                  (row + 1) * columns + column + 1, (row + 1) * columns + column};
      for (std::size_t side = 0; side < 4; ++side) {
        const std::size_t a = corners.at(side);
        const std::size_t b = corners.at((side + 1) % 4);
        if ((field.concentration[a] < level) == (field.concentration[b] < level)) continue;
        const double share =
            (level - field.concentration[a]) / (field.concentration[b] - field.concentration[a]);
        trace.x.push_back(std::lerp(field.offsets[a % columns], field.offsets[b % columns], share));
        trace.y.push_back(std::lerp(field.depths[a / columns], field.depths[b / columns], share));
        if (trace.x.size() % 3 != 2) continue;
        trace.x.push_back(std::nan(""));
        trace.y.push_back(std::nan(""));
      }
    }
  }
  return trace;
}

Axis offset_axis(const Case& the_case) {
  return {headed("offset", the_case.units.length), false, false, true};
}

Plot contour_plot(const Case& the_case, const Field& field) {
  const Units& units = the_case.units;

  Plot plot = profile_plot(the_case, "Concentration at " + with_unit(field.time, units.time));
  plot.x = offset_axis(the_case);
  plot.legend_title = units.concentration;
  const double highest = std::ranges::max(field.concentration);
  std::vector<double> levels;
  for (int power = 0; highest > 0 && levels.size() < 7; --power) {
    for (const double leading : {5, 2, 1}) {
      const double level = leading * std::pow(10, std::floor(std::log10(highest)) + power);
      if (level < 0.98 * highest && levels.size() < 7) levels.insert(levels.begin(), level);
    }
  }
  for (std::size_t i = 0; i < levels.size(); ++i) {
    Trace& trace = plot.traces.emplace_back(contour(field, levels[i]));
    trace.label = with_unit(levels[i], "");
    trace.colour = sequence_colour(i, levels.size());
  }
  const double half = the_case.section->source_width / 2;
  plot.traces.push_back({"source", "#d55e00", {-half, half}, {0, 0}, Style::bar});
  plot.traces.push_back(
      {"", "none", {field.offsets.front(), field.offsets.back()}, {0, field.depths.back()}});
  return plot;
}

void add_section(const Case& the_case, const Result& result, std::size_t s, Chapter& chapter) {
  for (const Field& field : result.fields) {
    const char* stem = field.time == result.times.back() ? "section" : "section-earlier";
    if (field.species == s)
      chapter.figures.push_back(figure(the_case, stem, s, contour_plot(the_case, field)));
  }
  if (result.along_base.empty() || the_case.bottom.type == Boundary::Type::concentration) return;
  const bool is_aquifer = the_case.bottom.type == Boundary::Type::aquifer;
  Plot along{is_aquifer ? "Along the aquifer" : "Along the base",
             offset_axis(the_case),
             concentration_axis(the_case),
             {},
             {},
             "time"};
  add_curves(result.along_base, s, the_case.units.time, false, along);
  add_limit(the_case, s, along);
  chapter.figures.push_back(figure(the_case, "along-base", s, std::move(along)));
}

Plot budget_plot(const Case& the_case, const Result& result, std::size_t s) {
  Plot plot = history_plot(the_case, "Mass budget");
  plot.y.label = headed("mass", mass_unit(the_case));
  const std::array<std::pair<const char*, double Budget::*>, 5> terms = {
      {{"entered at the top", &Budget::entered_top},
       {"stored", &Budget::stored},
       {"left at the bottom", &Budget::left_bottom},
       {"reacted", &Budget::reacted},
       {"drained", &Budget::drained}}};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto [name, term] = terms.at(i);
    Trace trace{name,
                category_colour(i),
                {0},
                {term == &Budget::stored ? result.budget(0, s).initial : 0},
                i == 1 ? Style::dashed : Style::line};
    for (std::size_t t = 0; t < result.times.size(); ++t) {
      trace.x.push_back(result.times[t]);
      trace.y.push_back(result.budget(t, s).*term);
    }
    for (double& mass : trace.y) mass *= the_case.units.mass_factor[s];
    if (std::ranges::count(trace.y, 0.0) < std::ssize(trace.y)) plot.traces.push_back(std::move(trace));
  }
  return plot;
}

void add_species(const Case& the_case, const Result& result, std::size_t s, Chapter& chapter) {
  const std::string where = the_case.section ? " on the centre line" : "";
  PlotPair pair(result);
  const auto add = [&](const Plot& plot, std::vector<double> Trace::*side, const std::string& stem) {
    pair.add(
        plot, side, std::vector(plot.traces.size(), noise_of(result, s)),
        [&](const Plot& own, const std::string& suffix) { return figure(the_case, stem + suffix, s, own); });
  };
  Plot profiles = profile_plot(the_case, "Depth profiles" + where);
  profiles.legend_title = "time";
  add_curves(result.profiles, s, the_case.units.time, true, profiles);
  add(profiles, &Trace::x, "profiles");
  Plot histories = history_plot(the_case, "Breakthrough" + where);
  histories.legend_title = "depth";
  add_curves(result.histories, s, the_case.units.length, false, histories);
  add_limit(the_case, s, histories);
  if (result.times.back() > 0) add(histories, &Trace::y, "breakthrough");
  pair.move_to(chapter);
}

/// The last profile, and the deepest breakthrough that the case does not set, of as many species as there are
/// colours.
void compare_species(const Case& the_case, const Result& result, std::size_t first, Chapter& chapter) {
  PlotPair pair(result);
  for (const bool is_profile : {true, false}) {
    const std::vector<Curve>& curves = is_profile ? result.profiles : result.histories;
    if (curves.empty() || (!is_profile && result.times.back() == 0)) continue;
    const bool skips_base = !is_profile && the_case.bottom.type == Boundary::Type::concentration;
    double at = curves[0].at;
    for (const Curve& curve : curves) {
      if (!skips_base || curve.at < (1 - 1e-9) * total_thickness(the_case)) at = std::max(at, curve.at);
    }
    Plot plot = is_profile
                    ? profile_plot(the_case, "Profiles at " + with_unit(at, the_case.units.time, 4))
                    : history_plot(the_case, "Breakthrough at " + with_unit(at, the_case.units.length, 4));
    std::vector<double> noise;
    for (const Curve& curve : curves) {
      const std::size_t s = curve.species;
      if (curve.at != at || s < first || s >= first + category_colours) continue;
      plot.traces.push_back({result.species[s], category_colour(s),
                             is_profile ? curve.concentration : curve.x,
                             is_profile ? curve.x : curve.concentration});
      if (const std::optional<double>& limit = the_case.output.limit[s]; limit && !is_profile)
        plot.traces.push_back({result.species[s] + " limit",
                               category_colour(s),
                               {curve.x.front(), curve.x.back()},
                               {*limit, *limit},
                               Style::dashed});
      noise.resize(plot.traces.size(), noise_of(result, s));
    }
    pair.add(plot, is_profile ? &Trace::x : &Trace::y, noise,
             [&](const Plot& own, const std::string& suffix) {
               return File{fmt::format("species-{}{}{}.svg", is_profile ? "profiles" : "breakthrough", suffix,
                                       first > 0 ? fmt::format("-{}", first + 1) : ""),
                           to_svg(own)};
             });
  }
  pair.move_to(chapter);
}

}  // namespace

File figure(const Case& the_case, const std::string& stem, std::size_t species, Plot plot) {
  const bool is_alone = the_case.species.size() == 1;
  if (!is_alone || the_case.species[0] != "solute")
    plot.title = the_case.species[species] + ": " + plot.title;
  return {is_alone ? stem + ".svg" : fmt::format("{}-{}.svg", stem, species + 1), to_svg(plot)};
}

Plot profile_plot(const Case& the_case, std::string title) {
  Plot plot{std::move(title),
            concentration_axis(the_case),
            {headed("depth", the_case.units.length), false, true, true}};
  double depth = 0;
  for (const Layer& layer : the_case.layers) {
    plot.shades.push_back({layer.name, depth, depth + layer.thickness});
    depth += layer.thickness;
  }
  return plot;
}

Plot history_plot(const Case& the_case, std::string title) {
  return {std::move(title),
          {headed("time", the_case.units.time), false, false, true},
          concentration_axis(the_case)};
}

void add_limit(const Case& the_case, std::size_t species, Plot& plot) {
  if (const std::optional<double>& limit = the_case.output.limit[species]) {
    if (plot.traces.empty()) return;
    const auto [from, to] = std::ranges::minmax(plot.traces[0].x);
    plot.traces.push_back({"limit", "#d55e00", {from, to}, {*limit, *limit}, Style::dashed});
  }
}

std::vector<Chapter> result_plots(const Case& the_case, const Result& result) {
  const std::size_t count = std::min(result.species.size(), most_plotted_species);
  std::vector<Chapter> chapters = {{"Section"}, {"Species compared"}};
  for (std::size_t s = 0; s + 1 < count; s += category_colours)
    compare_species(the_case, result, s, chapters[1]);
  Chapter budgets{"Mass budget"};
  for (std::size_t s = 0; s < count; ++s) {
    add_section(the_case, result, s, chapters[0]);
    chapters.push_back({count > 1 ? result.species[s] : "Concentration over depth and time"});
    add_species(the_case, result, s, chapters.back());
    if (result.times.size() >= 10)
      budgets.figures.push_back(figure(the_case, "budget", s, budget_plot(the_case, result, s)));
  }
  chapters.push_back(std::move(budgets));
  return chapters;
}

}  // namespace seepline::output
