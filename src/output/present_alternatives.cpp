#include "output/present_alternatives.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/labels.hpp"
#include "output/plots/result_plots.hpp"

namespace seepline::output {
namespace {

using Parameters = std::vector<study::Parameter>;

File alternatives_table(const Case& the_case, const Parameters& listed, const study::Sweep& sweep) {
  const std::string& unit = the_case.units.concentration;
  std::vector<std::string> header;
  for (const study::Parameter& one : listed) header.push_back(heading_of(one));
  header.insert(header.end(), {"species", "solved"});
  for (const int percent : study::percentiles) header.push_back(headed(fmt::format("p{}", percent), unit));
  header.insert(header.end(), {headed("mean", unit), "probability_exceeded", "still_rising", "unsettled"});
  Csv csv;
  csv.header(header);
  for (const study::Alternative& one : sweep.alternatives) {
    for (std::size_t s = 0; s < the_case.species.size(); ++s) {
      for (std::size_t k = 0; k < listed.size(); ++k) write_value(listed[k], one.values[k], csv);
      csv << the_case.species[s] << static_cast<double>(one.solved);
      const study::Spread spread = one.spreads.empty() ? study::Spread{} : one.spreads[s];
      const auto if_any = [&](double value) {
        return one.spreads.empty() ? std::nullopt : std::optional(value);
      };
      for (const double level : spread.peak.levels) csv << if_any(level);
      csv << if_any(spread.peak.mean)
          << (the_case.output.limit[s] ? if_any(spread.peak.exceeded) : std::nullopt)
          << static_cast<double>(spread.still_rising + spread.unresolved)
          << static_cast<double>(spread.unsettled);
      csv.end_row();
    }
  }
  return {"alternatives.csv", std::move(csv.content)};
}

Listing alternatives_listing(const Case& the_case, const Parameters& listed, const study::Sweep& sweep,
                             std::size_t s) {
  constexpr std::size_t most_rows = 24;
  const std::string& unit = the_case.units.concentration;
  Listing listing{
      "Each alternative on its own" + (the_case.species.size() > 1 ? ", for " + the_case.species[s] : ""),
      {}};
  for (const study::Parameter& one : listed) listing.header.push_back(heading_of(one));
  listing.header.insert(listing.header.end(),
                        {"runs solved", headed("median peak", unit), headed("95th percentile", unit)});
  if (the_case.output.limit[s]) listing.header.emplace_back("over the limit");
  for (const study::Alternative& one : sweep.alternatives) {
    if (listing.rows.size() == most_rows) break;
    std::vector<std::string>& row = listing.rows.emplace_back();
    for (std::size_t k = 0; k < listed.size(); ++k) row.push_back(value_in_words(listed[k], one.values[k]));
    row.push_back(std::to_string(one.solved));
    if (one.spreads.empty()) continue;
    const study::Percentiles& peak = one.spreads[s].peak;
    row.insert(row.end(), {with_unit(peak.levels[2], "", 4), with_unit(peak.levels[4], "", 4)});
    if (the_case.output.limit[s]) row.push_back(with_unit(100 * peak.exceeded, "%", 4));
  }
  if (sweep.alternatives.size() > most_rows) listing.title += " (alternatives.csv has the rest)";
  return listing;
}

}  // namespace

std::string value_in_words(const study::Parameter& parameter, double value, int digits) {
  const bool is_word = value >= 0 && value < static_cast<double>(parameter.choices.size());
  return is_word ? parameter.choices[static_cast<std::size_t>(value)] : with_unit(value, "", digits);
}

std::string heading_of(const study::Parameter& parameter) {
  // A variable is in the case's units, of a dimension that is not known.
  return parameter.choices.empty() && !parameter.path.starts_with("variables.")
             ? headed(parameter.path, parameter.unit)
             : parameter.path;
}

void write_value(const study::Parameter& parameter, double value, Csv& csv) {
  parameter.choices.empty() ? csv << value : csv << value_in_words(parameter, value);
}

std::vector<Listing> present_alternatives(const Case& the_case, const study::SweepPlan& plan,
                                          const study::Sweep& sweep, Presentation& shown) {
  if (sweep.alternatives.empty()) return {};
  Parameters listed;
  for (std::size_t k = 0; k < plan.parameters.size(); ++k) {
    if (!plan.distributions[k].values.empty()) listed.push_back(plan.parameters[k]);
  }
  shown.tables.push_back(alternatives_table(the_case, listed, sweep));
  std::vector<Listing> listings;
  for (std::size_t s = 0; s < std::min(the_case.species.size(), most_plotted_species); ++s)
    listings.push_back(alternatives_listing(the_case, listed, sweep, s));
  return listings;
}

}  // namespace seepline::output
