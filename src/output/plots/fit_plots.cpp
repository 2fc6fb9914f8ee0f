#include "output/plots/fit_plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "model/labels.hpp"
#include "model/measured.hpp"
#include "output/describe.hpp"
#include "output/plots/result_plots.hpp"

namespace seepline::output {
namespace {

using study::DataSeries;
using study::Fit;
using study::Observation;
using Style = Trace::Style;

constexpr std::size_t most_labels = 14;

std::string label_of(const Case& the_case, const Observation& first, bool is_profile) {
  return (the_case.species.size() > 1 && !is_of_water(first.quantity) ? the_case.species[first.species] + ", "
                                                                      : "") +
         (is_profile ? with_unit(first.time, the_case.units.time, 4)
                     : with_unit(first.depth, the_case.units.length, 4)) +
         (the_case.section ? ", x = " + with_unit(first.offset, "", 4) : "") +
         (first.is_flux_concentration ? ", flux-averaged" : "");
}

/// A curve may leave the data far behind, and a band where a parameter is not determined.
Range shown_range(const Fit& fit, const std::vector<const DataSeries*>& group) {
  Range range{any_number.high, any_number.low};
  for (const DataSeries* series : group) {
    for (const std::size_t i : series->members)
      range = {std::min(range.low, fit.data[i].value), std::max(range.high, fit.data[i].value)};
    for (const double value : series->curve)
      range = {fit.log_residuals ? range.low : std::min(range.low, value), std::max(range.high, value)};
  }
  if (fit.log_residuals) return {range.low / 10, range.high * 10};
  const double margin = (range.high - range.low) / 2;
  return {range.low >= -margin / 100 ? std::max(range.low - margin, 0.0) : range.low - margin,
          range.high + margin};
}

/// For the series of one experiment, one quantity and one kind of axis.
void add_plots(const Fit& fit, const std::vector<const DataSeries*>& group, const std::string& suffix,
               Chapter& chapter) {
  const bool is_profile = group[0]->is_profile;
  const Observation& first = fit.data[group[0]->members[0]];
  const Case& the_case = case_of(fit, first);
  const std::string unit = unit_label(the_case.units, unit_of(first.quantity));
  Plot plot = is_profile ? profile_plot(the_case, "Data and fitted profiles")
                         : history_plot(the_case, "Data and fitted curves");
  Axis& values = is_profile ? plot.x : plot.y;
  if (first.quantity != study::Measured::concentration)
    values.label = headed(in_words(name_of(first.quantity)), unit);
  values.is_log = fit.log_residuals;
  values.from_zero = !is_of_water(first.quantity);
  Plot left{"Residuals",
            {(is_profile ? plot.y : plot.x).label},
            {fit.log_residuals ? "ln(observed / fitted)" : headed("observed − fitted", unit)}};
  const Range shown = shown_range(fit, group);
  const auto add = [&](Trace trace) {
    for (double& y : trace.y) {
      if (trace.style == Style::area) y = std::clamp(y, shown.low, shown.high);
      if (trace.style == Style::line && fit.log_residuals && y < shown.low) y = NAN;
    }
    if (is_profile) std::swap(trace.x, trace.y);
    if (!trace.x.empty()) plot.traces.push_back(std::move(trace));
  };
  Trace below{"below detection", "#777777", {}, {}, Style::points};
  for (const DataSeries* series : group) {
    const std::string label = label_of(the_case, fit.data[series->members[0]], is_profile);
    Trace points{left.traces.size() < most_labels ? label : "",
                 category_colour(left.traces.size()),
                 {},
                 {},
                 Style::points};
    Trace misses = points;
    for (const std::size_t i : series->members) {
      const Observation& one = fit.data[i];
      for (Trace* trace : {one.is_below_limit ? &below : &points, &misses}) {
        trace->x.push_back(is_profile ? one.depth : one.time);
        trace->y.push_back(trace == &misses ? residual_of(fit, i) : one.value);
      }
    }
    if (!series->low95.empty()) {
      Trace band{left.traces.empty() ? "95 % band" : "", points.colour + "40", series->x, series->low95,
                 Style::area};
      band.x.insert(band.x.end(), series->x.rbegin(), series->x.rend());
      band.y.insert(band.y.end(), series->high95.rbegin(), series->high95.rend());
      add(std::move(band));
    }
    if (!series->curve.empty()) add({"", points.colour, series->x, series->curve});
    add(std::move(points));
    left.traces.push_back(std::move(misses));
  }
  add(std::move(below));
  chapter.figures.push_back({"fit" + suffix + ".svg", to_svg(plot)});
  chapter.figures.push_back({"residuals" + suffix + ".svg", to_svg(left)});
}

}  // namespace

std::vector<Chapter> fit_plots(const Fit& fit) {
  std::map<std::tuple<std::size_t, study::Measured, bool>, std::vector<const DataSeries*>> groups;
  for (const DataSeries& series : fit.series) {
    const Observation& first = fit.data[series.members[0]];
    groups[{first.experiment, first.quantity, series.is_profile}].push_back(&series);
  }
  std::vector<Chapter> chapters;
  for (const study::FittedExperiment& one : fit.experiments)
    chapters.push_back({one.name.empty() ? "Data and residuals" : "Experiment " + one.name});
  if (chapters.empty()) chapters.push_back({"Data and residuals"});
  for (const auto& [key, group] : groups) {
    const auto& [experiment, quantity, is_profile] = key;
    // A file has its experiment's position, since a name can be anything.
    add_plots(fit, group,
              (chapters.size() > 1 ? fmt::format("-{}", experiment + 1) : "") +
                  (quantity == study::Measured::concentration ? "" : "-" + name_of(quantity)) +
                  (quantity == study::Measured::total_per_solid ? "-per-solid" : "") +
                  (is_profile ? "-profiles" : ""),
              chapters.at(experiment));
  }
  return chapters;
}

}  // namespace seepline::output
