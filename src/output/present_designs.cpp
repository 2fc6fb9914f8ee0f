#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/labels.hpp"
#include "output/describe.hpp"
#include "output/plots/result_plots.hpp"
#include "output/plots/sketch.hpp"
#include "output/present.hpp"
#include "output/result_tables.hpp"

namespace seepline::output {
namespace {

/// One species in one design.
struct Row {
  const std::string& design;
  const std::string& species;
  const Peak& peak;
  std::optional<double> limit;
  double left_bottom;
  double until;
};

class DesignsView {
 public:
  DesignsView(const std::vector<study::Design>& designs, const study::Designs& compared)
      : designs_(designs), compared_(compared), heading_(heading_of(designs)), units_(heading_.units) {
    for (std::size_t i = 0; i < designs.size(); ++i) {
      const study::DesignResult& own = compared.results.at(i);
      for (std::size_t s = 0; s < own.peaks.size(); ++s)
        rows_.push_back({designs[i].name, designs[i].the_case.species.at(s), own.peaks[s], own.limits.at(s),
                         own.left_bottom.at(s), own.times.back()});
    }
  }

  Presentation present(bool with_report) const {
    Presentation shown{
        .command = "solve designs", .listings = {listing()}, .tables = {table()}, .describes_cases = true};
    for (const study::Design& design : designs_)
      shown.answer.push_back(design.name + " " + verdict(design) + ".");
    std::ranges::move(describe_quality(compared_.quality), std::back_inserter(shown.answer));
    if (!with_report) return shown;
    shown.opening = shown.listings[0];
    shown.chapters = {{"Concentration at the base"}};
    for (std::size_t s = 0; s < std::min(heading_.species.size(), most_plotted_species); ++s)
      add_curves(s, shown.chapters[0]);
    for (std::size_t i = 0; i < designs_.size(); ++i) {
      const Case& own = designs_[i].the_case;
      shown.chapters.push_back({designs_[i].name + (own.title.empty() ? "" : ": " + own.title),
                                {{fmt::format("layers-{}.svg", i + 1), sketch(own)}}});
    }
    for (const study::Design& design : designs_)
      shown.chapters.push_back({"Inputs as understood: " + design.name, {}, describe(design.the_case)});
    return shown;
  }

 private:
  static bool may_rise(const Peak& peak) { return peak.still_rising || !peak.is_resolved; }

  std::string verdict(const study::Design& design) const {
    std::vector<std::string> exceeded;
    std::vector<std::string> unknown;
    std::vector<std::string> rising;
    std::size_t limits = 0;
    for (const Row& row : rows_) {
      if (row.design != design.name || !row.limit) continue;
      ++limits;
      if (!row.peak.limit_is_settled) {
        unknown.push_back(row.species);
      } else if (row.peak.first_exceeded) {
        exceeded.push_back(row.species);
      } else if (may_rise(row.peak) || row.peak.rises_again) {
        rising.push_back(row.species + (row.peak.rises_again ? " is rising again" : " has not peaked"));
      }
    }
    if (limits == 0) return "has no output.limit to be judged by";
    if (!exceeded.empty()) return fmt::format("EXCEEDS the limit of {}", fmt::join(exceeded, ", "));
    if (!unknown.empty())
      return fmt::format("is NOT SETTLED: the error leaves the limit of {} in doubt",
                         fmt::join(unknown, ", "));
    const std::string met =
        fmt::format("meets {} limit up to {}", limits > 1 ? "every" : "the",
                    with_unit(design.the_case.output.times.back(), design.the_case.units.time));
    return rising.empty() ? met : fmt::format("{}, but {} by then", met, fmt::join(rising, " and "));
  }

  File table() const {
    const auto shares_start = [&](const study::Design& one) {
      return one.the_case.calendar && heading_.calendar &&
             one.the_case.calendar->start == heading_.calendar->start;
    };
    Csv csv(std::ranges::all_of(designs_, shares_start) ? heading_.calendar : std::nullopt);
    csv.header({"design", "species", headed("peak", units_.concentration), headed("peak_time", units_.time),
                "exceeded", headed("first_exceeded", units_.time), headed("left_bottom", mass_unit(heading_)),
                headed("limit", units_.concentration), "still_rising"});
    for (const Row& row : rows_) {
      csv << row.design << row.species << row.peak.value << Csv::Time{row.peak.time}
          << (row.limit ? exceeded_label(row.peak) : "") << row.peak.first_exceeded << row.left_bottom
          << row.limit << rising_label(row.peak);
      csv.end_row();
    }
    return {"designs.csv", std::move(csv.content)};
  }

  Listing listing() const {
    Listing listing{"At the base",
                    {"design", "species", headed("peak", units_.concentration), headed("at", units_.time),
                     "× first design", headed("mass out", mass_unit(heading_)),
                     headed("limit", units_.concentration), "verdict"}};
    for (const Row& row : rows_) {
      const Peak& peak = row.peak;
      const Row& first = *std::ranges::find(rows_, row.species, [](const Row& one) { return one.species; });
      const bool has_ratio = first.design == designs_[0].name && first.peak.is_resolved &&
                             first.peak.value > 0 && peak.is_resolved;
      std::string verdict = !row.limit               ? ""
                            : !peak.limit_is_settled ? "NOT SETTLED"
                            : peak.first_exceeded
                                ? "EXCEEDED from " + with_unit(*peak.first_exceeded, units_.time, 4)
                                : "met up to " + with_unit(row.until, units_.time);
      if (may_rise(peak)) verdict += verdict.empty() ? "not yet peaked" : "; not yet peaked";
      if (peak.rises_again) verdict += verdict.empty() ? "rising again" : "; rising again";
      listing.rows.push_back({row.design, row.species, peak.is_resolved ? with_unit(peak.value, "", 4) : "0",
                              peak.is_resolved ? with_unit(peak.time, "", 4) : "",
                              has_ratio ? with_unit(peak.value / first.peak.value, "", 3) : "",
                              peak.is_resolved || peak.value == 0 ? with_unit(row.left_bottom, "", 4) : "0",
                              row.limit ? with_unit(*row.limit, "") : "", verdict});
      listing.verdicts.push_back(verdict_on(peak, row.limit));
    }
    return listing;
  }

  /// A second plot, on a log scale, shows a design whose curve would lie flat on the axis.
  void add_curves(std::size_t species, Chapter& chapter) const {
    constexpr double flat_share = 0.03;
    Plot plot = history_plot(heading_, "Breakthrough at the base");
    plot.legend_title = "design";
    std::vector<double> heights;
    std::vector<double> limits;
    double until = 0;
    for (std::size_t i = 0; i < designs_.size(); ++i) {
      const std::vector<std::string>& names = designs_[i].the_case.species;
      const auto s =
          static_cast<std::size_t>(std::ranges::find(names, heading_.species[species]) - names.begin());
      if (s == names.size()) continue;
      const study::DesignResult& own = compared_.results[i];
      Trace& trace =
          plot.traces.emplace_back(Trace{designs_[i].name,
                                         category_colour(i),
                                         own.times,
                                         {},
                                         i < category_colours ? Trace::Style::line : Trace::Style::dashed});
      for (std::size_t t = 0; t < own.times.size(); ++t) trace.y.push_back(own.curve[t * names.size() + s]);
      if (own.peaks[s].is_resolved && own.peaks[s].value > 0) heights.push_back(own.peaks[s].value);
      if (own.limits[s] && std::ranges::count(limits, *own.limits[s]) == 0) limits.push_back(*own.limits[s]);
      until = std::max(until, own.times.back());
    }
    for (const double limit : limits) {
      plot.traces.push_back(
          {limit == limits[0] ? "limit" : "", "#1a1a1a", {0, until}, {limit, limit}, Trace::Style::dashed});
      heights.push_back(limit);
    }
    chapter.figures.push_back(figure(heading_, "designs", species, plot));
    if (heights.empty() || std::ranges::min(heights) > flat_share * std::ranges::max(heights)) return;
    for (Trace& trace : plot.traces)
      std::ranges::replace_if(
          trace.y, [floor = flat_share * std::ranges::min(heights)](double value) { return value < floor; },
          std::nan(""));
    plot.y.is_log = true;
    plot.title += ", on a log scale";
    chapter.figures.push_back(figure(heading_, "designs-log", species, std::move(plot)));
  }

  const std::vector<study::Design>& designs_;
  const study::Designs& compared_;
  Case heading_;
  const Units& units_;
  std::vector<Row> rows_;
};

}  // namespace

Case heading_of(const std::vector<study::Design>& designs) {
  Case heading = designs.at(0).the_case;
  heading.title = "Designs compared";
  for (const study::Design& design : designs) {
    if (!heading.report) heading.report = design.the_case.report;
    for (const std::string& name : design.the_case.species) {
      if (std::ranges::count(heading.species, name) == 0) heading.species.push_back(name);
    }
  }
  return heading;
}

Presentation present(const std::vector<study::Design>& designs, const study::Designs& compared,
                     bool with_report) {
  return DesignsView(designs, compared).present(with_report);
}

}  // namespace seepline::output
