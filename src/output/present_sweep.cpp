#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/labels.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"
#include "output/plots/result_plots.hpp"
#include "output/present.hpp"
#include "output/present_alternatives.hpp"
#include "output/result_tables.hpp"

namespace seepline::output {
namespace {

using study::Spread;
using study::SweepRun;
constexpr std::size_t most_overlaid = 12;

class SweepView {
 public:
  SweepView(const Case& the_case, const study::SweepPlan& plan, const study::Sweep& sweep)
      : case_(the_case),
        units_(the_case.units),
        plan_(plan),
        sweep_(sweep),
        runs_(sweep.runs),
        quality_(sweep.quality),
        times_(sweep.times),
        solved_(std::ranges::count(runs_, "", &SweepRun::failure)),
        spreads_(sweep.spreads) {}

  Presentation present(bool with_report) const {
    Presentation shown{"solve sweep",
                       {fmt::format("{} runs, of which {} failed.", runs_.size(), runs_.size() - solved_)}};
    shown.tables = {runs_table(), percentiles_table(), influence_table()};
    if (has_limit(case_.output)) shown.tables.push_back(limits_table());
    shown.figures_of_merit = {{"runs", runs_.size()}, {"failed", runs_.size() - solved_}};
    for (std::size_t s = 0;
         s < std::min(case_.species.size(), most_plotted_species) && runs_.size() <= most_overlaid; ++s)
      shown.listings.push_back(runs_listing(s));
    const std::vector<Listing> alternatives = present_alternatives(case_, plan_, sweep_, shown);
    if (!alternatives.empty())
      shown.answer[0] += fmt::format(" These lines pool all {} alternatives.", sweep_.alternatives.size());
    Chapter curves{"Concentration at the base"};
    Chapter influences{"Influence of the inputs"};
    for (std::size_t s = 0; s < std::min(spreads_.size(), most_plotted_species); ++s) {
      describe(s, shown);
      if (case_.output.limit[s]) {
        shown.figures_of_merit.emplace_back(
            spreads_.size() > 1 ? "probability_exceeded." + case_.species[s] : "probability_exceeded",
            spreads_[s].peak.exceeded);
      }
      if (with_report)
        curves.figures.push_back(
            figure(case_, "sweep", s, runs_.size() <= most_overlaid ? overlaid(s) : bands(s)));
      if (with_report && runs_.size() > most_overlaid)
        curves.figures.push_back(figure(case_, "peaks", s, exceedance(s)));
      if (plan_.parameters.size() < 2) continue;
      influences.listings.push_back(influence_listing(s));
      if (with_report) influences.figures.push_back(figure(case_, "influence", s, influence_plot(s)));
    }
    shown.opening = verdict_listing();
    curves.listings = shown.listings;
    shown.listings.insert(shown.listings.end(), alternatives.begin(), alternatives.end());
    if (!influences.listings.empty()) shown.listings.push_back(influences.listings[0]);
    shown.answer.push_back(describe_quality(quality_)[0]);
    shown.chapters = {
        {"Alternatives", {}, alternatives}, curves, influences, {"Varied inputs", {}, {inputs_listing()}}};
    return shown;
  }

 private:
  File runs_table() const {
    std::vector<std::string> header = {"run"};
    for (const study::Parameter& one : plan_.parameters) header.push_back(heading_of(one));
    header.insert(
        header.end(),
        {"species", headed("peak", units_.concentration), headed("peak_time", units_.time), "still_rising",
         headed("first_exceeded", units_.time), "error_estimate", "status", "exceeded"});
    Csv csv(case_.calendar);
    csv.header(header);
    for (const SweepRun& run : runs_) {
      for (std::size_t s = 0; s < case_.species.size(); ++s) {
        csv << static_cast<double>(run.number);
        for (std::size_t k = 0; k < run.values.size(); ++k)
          write_value(plan_.parameters[k], run.values[k], csv);
        csv << case_.species[s];
        if (run.failure.empty()) {
          const Peak& peak = run.peaks[s];
          csv << peak.value << Csv::Time{peak.time} << rising_label(peak) << peak.first_exceeded
              << run.error_estimate << (run.tolerance_met ? "ok" : "tolerance not met")
              << (case_.output.limit[s] ? exceeded_label(peak) : "");
        } else {
          csv << ""
              << ""
              << ""
              << ""
              << ""
              << "failed: " + run.failure << "";
        }
        csv.end_row();
      }
    }
    return {"runs.csv", std::move(csv.content)};
  }

  File limits_table() const {
    std::vector<std::string> header = limits_header(case_);
    header.emplace_back("run");
    Csv csv;
    csv.header(header);
    for (const SweepRun& run : runs_) {
      for (std::size_t s = 0; s < run.reaches.size(); ++s) {
        if (!run.limits.at(s)) continue;
        csv << case_.species[s] << run.limits[s] << run.reaches[s].deepest
            << (run.reaches[s].is_settled ? "yes" : "no") << static_cast<double>(run.number);
        csv.end_row();
      }
    }
    return {"limits.csv", std::move(csv.content)};
  }

  File percentiles_table() const {
    std::vector<std::string> header = {headed("time", units_.time), "species"};
    for (const int percent : study::percentiles)
      header.push_back(headed(fmt::format("p{}", percent), units_.concentration));
    header.insert(header.end(), {headed("mean", units_.concentration), "probability_exceeded"});
    Csv csv(case_.calendar);
    csv.header(header);
    for (std::size_t i = 0; i < times_.size() * spreads_.size(); ++i) {
      const std::size_t s = i % spreads_.size();
      const study::Percentiles& band = spreads_[s].over_time[i / spreads_.size()];
      csv << Csv::Time{times_[i / spreads_.size()]} << case_.species[s];
      for (const double level : band.levels) csv << level;
      csv << band.mean << (case_.output.limit[s] ? std::optional(band.exceeded) : std::nullopt);
      csv.end_row();
    }
    return {"percentiles.csv", std::move(csv.content)};
  }

  File influence_table() const {
    Csv csv;
    csv.header({"species", "parameter", "variance_share", "rank_correlation"});
    for (std::size_t s = 0; s < spreads_.size(); ++s) {
      for (const study::Influence& one : spreads_[s].influences) {
        csv << case_.species[s] << plan_.parameters[one.parameter].path << one.variance_share
            << one.rank_correlation;
        csv.end_row();
      }
    }
    return {"influence.csv", std::move(csv.content)};
  }

  Listing verdict_listing() const {
    using Verdict = Listing::Verdict;
    const std::string& unit = units_.concentration;
    const std::string until = with_unit(times_.back(), units_.time);
    Listing listing{fmt::format("At the base, in {} runs", solved_),
                    {"species", headed("median peak", unit), headed("95th percentile", unit),
                     headed("median time", units_.time), headed("limit", unit), "verdict"}};
    for (std::size_t s = 0; s < spreads_.size(); ++s) {
      const Spread& spread = spreads_[s];
      const std::optional<double>& limit = case_.output.limit[s];
      const std::size_t in_doubt = spread.unsettled + runs_.size() - solved_;
      const std::string unknown = fmt::format("UNKNOWN in {} of the runs.", in_doubt);
      const Verdict verdict = listing.verdicts.emplace_back(!limit                     ? Verdict::none
                                                            : spread.peak.exceeded > 0 ? Verdict::exceeded
                                                            : in_doubt > 0             ? Verdict::unknown
                                                                                       : Verdict::met);
      const std::array<std::string, 4> words = {
          "No limit is given.", "Met in every run up to " + until + ".", unknown,
          fmt::format("EXCEEDED in {:.4g} % of the runs by {}.", 100 * spread.peak.exceeded, until) +
              (in_doubt > 0 ? " " + unknown : "")};
      const std::size_t early = spread.still_rising + spread.unresolved;
      listing.rows.push_back(
          {case_.species[s], with_unit(spread.peak.levels[2], "", 4), with_unit(spread.peak.levels[4], "", 4),
           spread.unresolved == solved_ ? "not arrived" : with_unit(spread.peak_time.levels[2], "", 4),
           limit ? with_unit(*limit, "") : "–",
           words.at(static_cast<std::size_t>(verdict)) +
               (early > 0 ? fmt::format(" Not yet peaked in {} of the runs.", early) : "")});
    }
    return listing;
  }

  void describe(std::size_t s, Presentation& shown) const {
    std::vector<std::string>& lines = shown.answer;
    const Spread& spread = spreads_[s];
    const std::string range = runs_.size() <= most_overlaid
                                  ? ""
                                  : fmt::format(", with 90 % of the runs from {:.4g} to {:.4g}",
                                                spread.peak.levels[0], spread.peak.levels[4]);
    lines.push_back(fmt::format("Peak{} at the base: median {}{}; median time {}.",
                                spreads_.size() > 1 ? " of " + case_.species[s] : "",
                                with_unit(spread.peak.levels[2], units_.concentration, 4), range,
                                with_unit(spread.peak_time.levels[2], units_.time, 4)));
    shown.said_by_opening.push_back(lines.back());
    if (spread.still_rising > 0)
      lines.push_back(
          fmt::format("In {} of the runs {} is still rising at the last time, so the true peak is higher.",
                      spread.still_rising, spreads_.size() > 1 ? case_.species[s] : "it"));
    if (spread.rising_again > 0)
      lines.push_back(
          fmt::format("In {} of the runs {} is rising again at the last time, so a higher peak may follow.",
                      spread.rising_again, spreads_.size() > 1 ? case_.species[s] : "it"));
    if (spread.unresolved > 0)
      lines.push_back(
          fmt::format("In {} of the runs {} has arrived by the last time, so a later peak is not ruled out.",
                      spread.unresolved, spreads_.size() > 1 ? "no " + case_.species[s] : "nothing"));
    if (const auto& limit = case_.output.limit[s]) {
      lines.push_back(fmt::format("The limit of {} is exceeded in {:.4g} % of the {} runs that were solved.",
                                  with_unit(*limit, units_.concentration), 100 * spread.peak.exceeded,
                                  solved_));
      shown.said_by_opening.push_back(lines.back());
      if (spread.unsettled > 0)
        lines.push_back(fmt::format(
            "In {} of the runs the error leaves the limit{} in doubt, and they count by their best estimate.",
            spread.unsettled, spreads_.size() > 1 ? " of " + case_.species[s] : ""));
    }
  }

  Listing runs_listing(std::size_t s) const {
    Listing listing{"Peaks at the base" + (case_.species.size() > 1 ? ", of " + case_.species[s] : ""),
                    {"run"}};
    for (const study::Parameter& one : plan_.parameters) listing.header.push_back(heading_of(one));
    listing.header.insert(listing.header.end(),
                          {headed("peak", units_.concentration), headed("at", units_.time)});
    for (const SweepRun& run : runs_) {
      auto& row = listing.rows.emplace_back(1, std::to_string(run.number));
      for (std::size_t k = 0; k < run.values.size(); ++k)
        row.push_back(value_in_words(plan_.parameters[k], run.values[k]));
      row.push_back(run.failure.empty() ? with_unit(run.peaks[s].value, "", 5) : "failed");
      row.push_back(run.failure.empty() && run.peaks[s].is_resolved ? with_unit(run.peaks[s].time, "", 4)
                                                                    : "");
    }
    return listing;
  }

  Listing influence_listing(std::size_t s) const {
    Listing listing{"Influence on the peak" + (spreads_.size() > 1 ? " of " + case_.species[s] : ""),
                    {"input", "variance share", "rank correlation"}};
    for (const study::Influence& one : spreads_[s].influences) {
      listing.rows.push_back({plan_.parameters[one.parameter].path, fmt::format("{:.3f}", one.variance_share),
                              fmt::format("{:+.3f}", one.rank_correlation)});
    }
    return listing;
  }

  Listing inputs_listing() const {
    using Type = study::Distribution::Type;
    Listing listing{plan_.samples > 1 ? fmt::format("Sampled with seed {}", plan_.seed) : "Every combination",
                    {"input", "values", "unit"},
                    {},
                    true};
    for (std::size_t k = 0; k < plan_.parameters.size(); ++k) {
      const study::Distribution& one = plan_.distributions[k];
      std::string text;
      for (const double value : one.values)
        text += (text.empty() ? "" : ", ") + value_in_words(plan_.parameters[k], value);
      if (one.type != Type::list)
        text =
            fmt::format("{} from {:g} to {:g}", distribution_names.at(static_cast<std::size_t>(one.type) - 1),
                        one.range.low, one.range.high);
      if (one.type == Type::triangular) text += fmt::format(", mode {:g}", one.centre);
      if (one.type == Type::normal) text += fmt::format(", mean {:g}, sd {:g}", one.centre, one.spread);
      if (one.type == Type::lognormal)
        text += fmt::format(", median {:g}, geometric sd {:g}", one.centre, one.spread);
      listing.rows.push_back({plan_.parameters[k].path, shortened(text, 300), plan_.parameters[k].unit});
    }
    return listing;
  }

  Plot overlaid(std::size_t s) const {
    Plot plot = history_plot(case_, "Breakthrough at the base");
    for (const study::Parameter& one : plan_.parameters)
      plot.legend_title += (plot.legend_title.empty() ? "" : ", ") + one.path.substr(one.path.rfind('.') + 1);
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      if (!runs_[i].failure.empty()) continue;
      Trace trace{"",
                  category_colour(i),
                  times_,
                  {},
                  i < category_colours ? Trace::Style::line : Trace::Style::dashed};
      for (std::size_t k = 0; k < plan_.parameters.size(); ++k)
        trace.label += (k > 0 ? ", " : "") + value_in_words(plan_.parameters[k], runs_[i].values[k], 3) +
                       (plan_.parameters[k].unit.empty() ? "" : " " + plan_.parameters[k].unit);
      for (std::size_t t = 0; t < times_.size(); ++t)
        trace.y.push_back(runs_[i].curve[t * spreads_.size() + s]);
      plot.traces.push_back(std::move(trace));
    }
    add_limit(case_, s, plot);
    return plot;
  }

  Plot bands(std::size_t s) const {
    Plot plot = history_plot(case_, "Percentiles at the base");
    const auto level = [&](std::size_t which) {
      std::vector<double> values;
      for (const study::Percentiles& band : spreads_[s].over_time) values.push_back(band.levels.at(which));
      return values;
    };
    for (const std::size_t low : {0, 1}) {
      Trace area{low == 0 ? "5 to 95 %" : "25 to 75 %", low == 0 ? "#0072b230" : "#0072b260", times_,
                 level(low), Trace::Style::area};
      const std::vector<double> high = level(4 - low);
      area.x.insert(area.x.end(), times_.rbegin(), times_.rend());
      area.y.insert(area.y.end(), high.rbegin(), high.rend());
      plot.traces.push_back(std::move(area));
    }
    plot.traces.push_back({"median", "#003f63", times_, level(2)});
    add_limit(case_, s, plot);
    return plot;
  }

  Plot exceedance(std::size_t s) const {
    Trace trace{"", category_colour(0), {}, {}};
    for (const SweepRun& run : runs_) {
      if (run.failure.empty()) trace.x.push_back(run.peaks[s].value);
    }
    std::ranges::sort(trace.x);
    for (std::size_t i = solved_; i-- > 0;)
      trace.y.push_back(100 * (static_cast<double>(i) + 0.5) / static_cast<double>(solved_));
    Plot plot{"Chance of a higher peak", {headed("peak", units_.concentration)}, {"runs [%]"}, {trace}};
    if (const auto& limit = case_.output.limit[s])
      plot.traces.push_back({"limit", "#d55e00", {*limit, *limit}, {0, 100}, Trace::Style::dashed});
    return plot;
  }

  Plot influence_plot(std::size_t s) const {
    Plot plot{"Influence on the peak", {"share of the variance in its rank"}, {"", false, true}};
    plot.traces = {{"raises it", category_colour(1), {}, {}, Trace::Style::bar},
                   {"lowers it", category_colour(0), {}, {}, Trace::Style::bar}};
    for (const study::Influence& one : spreads_[s].influences) {
      if (plot.y.names.size() == 15) break;
      const auto row = static_cast<double>(plot.y.names.size());
      Trace& bars = plot.traces[one.rank_correlation >= 0 ? 0 : 1];
      bars.x.insert(bars.x.end(), {0, one.variance_share, std::nan("")});
      bars.y.insert(bars.y.end(), 3, row);
      plot.y.names.push_back(plan_.parameters[one.parameter].path);
    }
    return plot;
  }

  const Case& case_;
  const Units& units_;
  const study::SweepPlan& plan_;
  const study::Sweep& sweep_;
  const std::vector<SweepRun>& runs_;
  const Result& quality_;
  const std::vector<double>& times_;
  std::size_t solved_;
  const std::vector<Spread>& spreads_;
};

}  // namespace

Presentation present(const Case& the_case, const study::SweepPlan& plan, const study::Sweep& sweep,
                     bool with_report) {
  return SweepView(the_case, plan, sweep).present(with_report);
}

}  // namespace seepline::output
