#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/labels.hpp"
#include "model/properties.hpp"
#include "output/plots/result_plots.hpp"
#include "output/present.hpp"
#include "output/present_water.hpp"
#include "output/result_tables.hpp"
#include "results/curves.hpp"
#include "results/peaks.hpp"

namespace seepline::output {
namespace {

/// Up to `most` positions, with the first and the last among them.
std::vector<std::size_t> spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> positions = {0};
  for (const std::size_t position : plotted(count - 1, most - 1)) positions.push_back(position + 1);
  return positions;
}

/// Digits that the error leaves in doubt are not shown, but a result that misses its tolerance keeps two.
std::string shown(const Result& result, std::size_t species, double value, int digits) {
  const double error = result.error_estimate * result.largest[species];
  const double allowed = result.tolerance * result.largest[species];
  if (std::abs(value) <= std::min(error, allowed) || value == 0) return "0";
  const double known = std::log10(std::abs(value) / error) + 1;
  if (!std::isfinite(known)) return with_unit(value, "", digits);
  const int kept = static_cast<int>(std::clamp<double>(known, error > allowed ? 2 : 1, digits));
  const double last = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - kept);
  return with_unit(last > 1 ? std::round(value / last) * last : value, "", kept);
}

Listing overview(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  struct Place {
    std::size_t depth;
    std::size_t species;
    std::size_t offset;
  };
  std::vector<Place> places;
  Listing listing{
      units.concentration.empty() ? "Relative concentration" : headed("Concentration", units.concentration),
      {headed("time", units.time)}};
  const std::size_t last = result.depths.size() - 1;
  const std::string deepest = " at depth " + with_unit(result.depths[last], units.length);
  if (the_case.section) {
    listing.title += (result.species.size() > 1 ? " of " + result.species[0] : "") + deepest + ", by offset";
    for (const std::size_t offset : spread(result.offsets.size(), 7)) {
      places.push_back({last, 0, offset});
      listing.header.push_back(with_unit(result.offsets[offset], units.length, 4));
    }
  } else if (result.species.size() > 1) {
    listing.title += deepest;
    for (const std::size_t s : spread(result.species.size(), 7)) {
      places.push_back({last, s, 0});
      listing.header.push_back(shortened(result.species[s], 14));
    }
  } else {
    listing.title += ", by depth";
    for (const std::size_t depth : spread(result.depths.size(), 6)) {
      places.push_back({depth, 0, 0});
      listing.header.push_back(with_unit(result.depths[depth], units.length, 5));
    }
  }
  for (const std::size_t t : spread(result.times.size(), 11)) {
    listing.rows.push_back({with_unit(result.times[t], "", 5)});
    for (const auto& [depth, s, offset] : places) {
      listing.rows.back().push_back(shown(result, s, result.sample(t, depth, s, offset).concentration, 5));
    }
  }
  if (listing.rows.size() * places.size() < result.samples.size()) listing.title += " (a selection)";
  return listing;
}

/// Empty if no depth exceeds the limit, or just all of the layers do.
std::string describe_reach(const Case& the_case, const Result& result, std::size_t s) {
  if (s >= result.reaches.size()) return "";
  const Reach& reach = result.reaches[s];
  if (!reach.is_settled) return "How deep it is exceeded is not settled.";
  const double thickness = total_thickness(the_case);
  const double deepest = reach.deepest.value_or(thickness);
  if (deepest == thickness) return "";
  if (deepest > 0.995 * thickness && deepest < thickness)
    return "In the layers it is exceeded down to just above the base.";
  return std::isinf(deepest) ? "It is exceeded at every depth below."
                             : fmt::format("{} exceeded down to {}.",
                                           deepest < thickness ? "In the layers it is"
                                                               : "In the soil that goes on below, it is",
                                           with_unit(deepest, the_case.units.length, 3));
}

std::string describe_limit(const Case& the_case, const Result& result, std::size_t s) {
  const Units& units = the_case.units;
  const double limit = *the_case.output.limit[s];
  const Peak& base = result.base_peaks[s];
  std::string text = fmt::format("The limit of {}{} is ", with_unit(limit, units.concentration),
                                 result.species.size() > 1 ? " for " + result.species[s] : "");
  if (!base.limit_is_settled) {
    text += "NOT SETTLED at the base: the error leaves unknown whether or when it is exceeded.";
  } else if (base.first_exceeded) {
    text += fmt::format("EXCEEDED at the base from {}.", with_unit(*base.first_exceeded, units.time, 4));
  } else {
    text += fmt::format("never exceeded at the base up to {}.", with_unit(result.times.back(), units.time));
  }
  const std::string reach = describe_reach(the_case, result, s);
  return reach.empty() ? text : text + " " + reach;
}

std::string worst_offset(const Case& the_case, const Result& result, std::size_t s) {
  for (std::size_t i = 0; i < result.offsets.size() && result.base_peaks[s].is_resolved; ++i) {
    if (result.peak(result.depths.size() - 1, s, i).value == result.base_peaks[s].value)
      return "worst at the offset " + with_unit(result.offsets[i], the_case.units.length);
  }
  return "worst of the output offsets";
}

std::vector<std::string> describe_peaks(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  std::vector<std::string> lines;
  for (std::size_t s = 0; s < std::min(result.species.size(), most_plotted_species); ++s) {
    const Peak& peak = result.base_peaks[s];
    std::string text = fmt::format(
        "Peak{} at the base ({}{}): ",
        result.species.size() > 1 || result.species[s] != "solute" ? " of " + result.species[s] : "",
        with_unit(total_thickness(the_case), units.length),
        the_case.section ? ", " + worst_offset(the_case, result, s) : "");
    if (!peak.is_resolved) {
      const std::string most = with_unit(least_resolved(result) * result.largest[s], units.concentration, 1);
      text += peak.first_exceeded ? fmt::format("about {} at most. A lower tolerance would resolve it.", most)
                                  : fmt::format("nothing above {} has arrived by the last time.", most);
    } else if (peak.value == 0) {
      text += "0 throughout.";
    } else {
      text += fmt::format(
          "{}{}{} at {}{}", shown(result, s, peak.value, 6), units.concentration.empty() ? "" : " ",
          units.concentration, with_unit(peak.time, units.time, 4),
          peak.still_rising  ? " and still rising, so the true peak has not been reached."
          : peak.rises_again ? ". It is rising again at the last time, so a higher peak may follow."
                             : ".");
    }
    lines.push_back(text);
    if (the_case.output.limit[s]) lines.push_back(describe_limit(the_case, result, s));
  }
  if (result.species.size() > most_plotted_species)
    lines.emplace_back("The other species are in the tables.");
  return lines;
}

std::string verdict_in_words(const Case& the_case, const Result& result, std::size_t s) {
  if (!the_case.output.limit[s]) return "No limit is given.";
  const Peak& peak = result.base_peaks[s];
  const std::string& time = the_case.units.time;
  const std::string reach = describe_reach(the_case, result, s);
  return (!peak.limit_is_settled ? "UNKNOWN: the error leaves in doubt whether or when it is exceeded."
          : peak.first_exceeded  ? "EXCEEDED from " + with_unit(*peak.first_exceeded, time, 4) + "."
                                 : "Met at the base up to " + with_unit(result.times.back(), time) + ".") +
         (reach.empty() ? "" : " " + reach);
}

Listing verdict_listing(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  Listing listing{fmt::format("At the base, {} down", with_unit(total_thickness(the_case), units.length)),
                  {"species", headed("peak", units.concentration), headed("time of peak", units.time),
                   headed("limit", units.concentration), "verdict"}};
  if (the_case.section) listing.header.insert(listing.header.begin() + 3, "where");
  for (std::size_t s = 0; s < result.species.size(); ++s) {
    const Peak& peak = result.base_peaks[s];
    const std::optional<double>& limit = the_case.output.limit[s];
    std::vector<std::string>& row = listing.rows.emplace_back(1, result.species[s]);
    if (peak.is_resolved) {
      row.push_back(shown(result, s, peak.value, 6));
      row.push_back(peak.value == 0
                        ? ""
                        : with_unit(peak.time, "", 4) + (peak.still_rising  ? ", still rising"
                                                         : peak.rises_again ? ", and rising again at the end"
                                                                            : ""));
    } else {
      row.insert(row.end(), {"below " + with_unit(least_resolved(result) * result.largest[s], "", 1),
                             peak.first_exceeded ? "not resolved" : "not arrived"});
    }
    if (the_case.section) row.push_back(worst_offset(the_case, result, s));
    row.insert(row.end(), {limit ? with_unit(*limit, "") : "–", verdict_in_words(the_case, result, s)});
    listing.verdicts.push_back(verdict_on(peak, limit));
  }
  return listing;
}

Listing peak_listing(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  Listing listing{the_case.section ? "Peaks, at the worst of the output offsets" : "Peaks",
                  {"species", headed("depth", units.length), headed("peak", units.concentration),
                   headed("at", units.time), ""}};
  for (std::size_t s = 0; s < result.species.size(); ++s) {
    for (const std::size_t depth : spread(result.depths.size(), result.species.size() > 3 ? 3 : 12)) {
      Peak peak = result.peak(depth, s);
      for (std::size_t offset = 1; offset < result.offsets.size(); ++offset) {
        if (result.peak(depth, s, offset).value > peak.value) peak = result.peak(depth, s, offset);
      }
      std::string note = peak.still_rising ? "still rising" : "";
      if (the_case.output.limit[s]) {
        note +=
            (note.empty() ? "" : "; ") +
            (!peak.limit_is_settled ? "the limit is not settled"
             : peak.first_exceeded  ? "over the limit from " + with_unit(*peak.first_exceeded, units.time, 4)
                                    : "never over the limit");
      }
      const std::string value = shown(result, s, peak.value, 6);
      listing.rows.push_back({result.species[s], with_unit(result.depths[depth], ""), value,
                              value == "0" ? "" : with_unit(peak.time, "", 4), note});
    }
  }
  return listing;
}

Listing budget_listing(const Case& the_case, const Result& result) {
  Listing listing{
      headed(fmt::format("Masses by {}", with_unit(result.times.back(), the_case.units.time)),
             mass_unit(the_case)),
      {"species", "initial", "entered top", "stored", "left bottom", "reacted", "drained", "error"}};
  for (std::size_t s = 0; s < result.species.size(); ++s) {
    const Budget& b = result.budget(result.times.size() - 1, s);
    listing.rows.push_back({result.species[s]});
    for (const double mass : {b.initial, b.entered_top, b.stored, b.left_bottom, b.reacted, b.drained}) {
      listing.rows.back().push_back(with_unit(mass * the_case.units.mass_factor[s], "", 5));
    }
    listing.rows.back().push_back(with_unit(b.error() * the_case.units.mass_factor[s], "", 1));
  }
  return listing;
}

}  // namespace

Presentation present(const Case& the_case, const Result& result, bool with_report) {
  const bool has_solute = !result.species.empty();
  const bool has_water = !result.water.budgets.empty();
  Presentation shown{"solve",
                     describe_peaks(the_case, result),
                     {has_solute ? overview(the_case, result) : water_budget_listing(the_case, result)}};
  shown.said_by_opening = shown.answer;
  if (has_water) shown.answer.push_back(describe_water(the_case, result));
  std::ranges::move(describe_quality(result), std::back_inserter(shown.answer));
  shown.tables = result_tables(the_case, result);
  if (!with_report) return shown;
  if (has_water) shown.chapters.push_back(water_chapter(the_case, result));
  if (!has_solute) return shown;
  shown.opening = verdict_listing(the_case, result);
  std::ranges::move(result_plots(the_case, result), std::back_inserter(shown.chapters));
  shown.chapters.back().listings = {budget_listing(the_case, result)};
  shown.chapters.push_back({"Values", {}, {shown.listings[0], peak_listing(the_case, result)}});
  return shown;
}

}  // namespace seepline::output
