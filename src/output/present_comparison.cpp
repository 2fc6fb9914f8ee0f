#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "model/labels.hpp"
#include "model/names.hpp"
#include "output/plots/result_plots.hpp"
#include "output/present.hpp"

namespace seepline::output {
namespace {

using study::Comparison;
using study::Trial;

File comparison_table(const Case& the_case, const Comparison& comparison) {
  const std::string unit = unit_label(the_case.units, "length2/time");
  Csv csv;
  csv.header({"scheme", "cells", "max_error", "order", headed("numerical_dispersion", unit), "overshoot",
              "seconds", "grid_peclet", headed("theoretical_dispersion", unit)});
  for (const Trial& one : comparison.trials) {
    csv << name_of(one.scheme) << static_cast<double>(one.cells) << one.max_error << one.order
        << one.numerical_dispersion << one.overshoot << one.result.seconds << one.grid_peclet
        << one.expected_dispersion;
    csv.end_row();
  }
  return {"comparison.csv", std::move(csv.content)};
}

File profile_table(const Case& the_case, const Comparison& comparison) {
  const Units& units = the_case.units;
  const Result& exact = comparison.exact;
  Csv csv(the_case.calendar);
  csv.header({"scheme", "cells", headed("time", units.time), headed("depth", units.length), "species",
              headed("concentration", units.concentration), headed("exact", units.concentration)});
  for (const Trial& one : comparison.trials) {
    for (std::size_t i = 0; i < exact.samples.size(); ++i) {
      csv << name_of(one.scheme) << static_cast<double>(one.cells)
          << Csv::Time{exact.times[i / exact.peaks.size()]}
          << exact.depths[i % exact.peaks.size() / exact.species.size()]
          << exact.species[i % exact.species.size()] << one.result.samples[i].concentration
          << exact.samples[i].concentration;
      csv.end_row();
    }
  }
  return {"profiles.csv", std::move(csv.content)};
}

Listing overview(const Case& the_case, const Comparison& comparison) {
  Listing listing{
      fmt::format("Against the exact solution; dispersion in {}", unit_label(the_case.units, "length2/time")),
      {"scheme", "cells", "grid Pe", "max error", "order", "num. dispersion", "vΔz/2 + v²Δt/2R", "overshoot",
       "seconds"}};
  for (const Trial& one : comparison.trials) {
    listing.rows.push_back(
        {std::string(name_of(one.scheme)), std::to_string(one.cells), with_unit(one.grid_peclet, "", 3),
         fmt::format("{:.2e}", one.max_error), one.order ? fmt::format("{:.2f}", *one.order) : "",
         std::isnan(one.numerical_dispersion) ? "" : fmt::format("{:.2e}", one.numerical_dispersion),
         with_unit(one.expected_dispersion, "", 3), fmt::format("{:.0e}", one.overshoot),
         fmt::format("{:.3f}", one.result.seconds)});
  }
  return listing;
}

/// The first species' last profile or, if the outputs are more in time than in depth, its history at the
/// base.
Plot curves_plot(const Case& the_case, const Result& exact, const std::vector<const Trial*>& trials) {
  const bool is_profile = exact.depths.size() >= exact.times.size() || exact.histories.empty();
  const auto curve_of = [&](const Result& result) -> const Curve& {
    const std::vector<Curve>& curves = is_profile ? result.profiles : result.histories;
    return *std::find_if(curves.rbegin(), curves.rend(),
                         [](const Curve& curve) { return curve.species == 0; });
  };
  const std::string title = fmt::format(
      "{}{} at {}", name_of(trials[0]->scheme), the_case.species.size() > 1 ? ", " + the_case.species[0] : "",
      with_unit(curve_of(exact).at, is_profile ? the_case.units.time : the_case.units.length));
  Plot plot = is_profile ? profile_plot(the_case, title) : history_plot(the_case, title);
  const auto add = [&](const Result& result, const std::string& label, const std::string& colour,
                       Trace::Style style) {
    const Curve& curve = curve_of(result);
    plot.traces.push_back({label, colour, is_profile ? curve.concentration : curve.x,
                           is_profile ? curve.x : curve.concentration, style});
  };
  for (const Trial* one : trials) {
    add(one->result, fmt::format("{} {}", one->cells, one->scheme == Scheme::spectral ? "elements" : "cells"),
        sequence_colour(plot.traces.size(), trials.size()), Trace::Style::line);
  }
  add(exact, "exact", "#d55e00", Trace::Style::dashed);
  return plot;
}

}  // namespace

Presentation present(const Case& the_case, const Comparison& comparison, bool with_report) {
  Presentation shown{"solve compare", {}, {overview(the_case, comparison)}};
  shown.tables = {comparison_table(the_case, comparison), profile_table(the_case, comparison)};
  std::map<Scheme, std::vector<const Trial*>> by_scheme;
  for (const Trial& one : comparison.trials) by_scheme[one.scheme].push_back(&one);
  Plot convergence{"Convergence",
                   {"cells, or elements", true, false, false, false},
                   {"largest error / largest concentration", true, false, false, false}};
  Chapter curves{"Against the exact curve"};
  for (const auto& [scheme, trials] : by_scheme) {
    const Trial& best = **std::ranges::min_element(trials, {}, &Trial::max_error);
    shown.answer.push_back(fmt::format("{}: the least error is {:.1e}, with {} {}.", name_of(scheme),
                                       best.max_error, best.cells,
                                       scheme == Scheme::spectral ? "elements" : "cells"));
    Trace line{std::string(name_of(scheme)), category_colour(convergence.traces.size() / 2), {}, {}};
    for (const Trial* one : trials) {
      line.x.push_back(one->cells);
      line.y.push_back(one->max_error);
    }
    convergence.traces.insert(convergence.traces.end(),
                              {line, {"", line.colour, line.x, line.y, Trace::Style::points}});
    if (with_report)
      curves.figures.push_back(
          {fmt::format("{}.svg", name_of(scheme)), to_svg(curves_plot(the_case, comparison.exact, trials))});
  }
  shown.answer.push_back(
      fmt::format("Errors are shares of the largest concentration. The exact solution is good to {:.0e}.",
                  comparison.exact.error_estimate));
  if (with_report)
    shown.chapters = {{"Convergence", {{"convergence.svg", to_svg(convergence)}}, shown.listings}, curves};
  return shown;
}

}  // namespace seepline::output
