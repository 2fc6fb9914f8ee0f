#include "output/result_tables.hpp"

#include <algorithm>

#include "model/labels.hpp"
#include "model/properties.hpp"
#include "output/water_tables.hpp"

namespace seepline::output {
namespace {

std::string area_mass_unit(const Units& units) {
  return units.mass_per_area.empty() ? unit_label(units, "concentration*length") : units.mass_per_area;
}

File concentrations(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  const bool flows =
      std::ranges::any_of(result.samples, [](const Sample& one) { return one.darcy_flux != 0; });
  const bool has_immobile =
      std::ranges::any_of(result.samples, [](const Sample& one) { return one.immobile.has_value(); });
  const bool has_sorbed =
      std::ranges::any_of(result.samples, [](const Sample& one) { return one.sorbed.has_value(); });
  std::vector<std::string> header = {headed("time", units.time), headed("depth", units.length), "species",
                                     headed("concentration", units.concentration),
                                     headed("flux", area_mass_unit(units) + "/" + units.time)};
  if (flows) header.push_back(headed("flux_concentration", units.concentration));
  if (has_immobile) header.push_back(headed("immobile", units.concentration));
  if (has_sorbed) header.push_back(headed("sorbed", unit_label(units, "concentration*L/kg")));
  if (the_case.section) header.push_back(headed("offset", units.length));
  Csv csv(the_case.calendar);
  csv.content.reserve(result.samples.size() * header.size() * 14);
  csv.header(header);
  const std::size_t species = result.species.size();
  for (std::size_t i = 0; i < result.samples.size(); ++i) {
    const Sample& sample = result.samples[i];
    const std::size_t place = i % result.peaks.size() / species;
    csv << Csv::Time{result.times[i / result.peaks.size()]} << result.depths[place / result.offset_count()]
        << result.species[i % species] << sample.concentration
        << sample.flux * units.mass_factor[i % species];
    if (flows) csv << sample.flux_concentration();
    if (has_immobile) csv << sample.immobile;
    if (has_sorbed) csv << sample.sorbed;
    if (the_case.section) csv << result.offsets[place % result.offset_count()];
    csv.end_row();
  }
  return {"concentrations.csv", std::move(csv.content)};
}

File mass_balance(const Case& the_case, const Result& result) {
  std::vector<std::string> header = {headed("time", the_case.units.time), "species"};
  for (const char* name :
       {"stored", "entered_top", "left_bottom", "reacted", "drained", "error", "initial"}) {
    header.push_back(headed(name, mass_unit(the_case)));
  }
  Csv csv(the_case.calendar);
  csv.header(header);
  for (std::size_t i = 0; i < result.budgets.size(); ++i) {
    const std::size_t s = i % result.species.size();
    const Budget& b = result.budgets[i];
    csv << Csv::Time{result.times[i / result.species.size()]} << result.species[s];
    for (const double mass :
         {b.stored, b.entered_top, b.left_bottom, b.reacted, b.drained, b.error(), b.initial}) {
      csv << mass * the_case.units.mass_factor[s];
    }
    csv.end_row();
  }
  return {"mass_balance.csv", std::move(csv.content)};
}

File peaks(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  const bool has_limit = seepline::has_limit(the_case.output);
  std::vector<std::string> header = {headed("depth", units.length), "species",
                                     headed("peak", units.concentration), headed("peak_time", units.time),
                                     "still_rising"};
  if (has_limit)
    header.insert(header.end(),
                  {headed("limit", units.concentration), "exceeded", headed("first_exceeded", units.time)});
  if (the_case.section) header.push_back(headed("offset", units.length));
  if (has_limit && the_case.calendar) header.emplace_back("first_exceeded_date");
  Csv csv(the_case.calendar);
  csv.header(header);
  for (std::size_t i = 0; i < result.peaks.size(); ++i) {
    const Peak& peak = result.peaks[i];
    const std::size_t s = i % result.species.size();
    const std::size_t place = i / result.species.size();
    const std::optional<double>& limit = the_case.output.limit[s];
    csv << result.depths[place / result.offset_count()] << result.species[s] << peak.value
        << Csv::Time{peak.time} << rising_label(peak);
    if (has_limit) csv << limit << (limit ? exceeded_label(peak) : "") << peak.first_exceeded;
    if (the_case.section) csv << result.offsets[place % result.offset_count()];
    if (has_limit && the_case.calendar) csv << date_of(*the_case.calendar, peak.first_exceeded);
    csv.end_row();
  }
  return {"peaks.csv", std::move(csv.content)};
}

File limits(const Case& the_case, const Result& result) {
  Csv csv;
  csv.header(limits_header(the_case));
  for (std::size_t s = 0; s < result.reaches.size(); ++s) {
    if (!the_case.output.limit[s]) continue;
    csv << result.species[s] << the_case.output.limit[s] << result.reaches[s].deepest
        << (result.reaches[s].is_settled ? "yes" : "no");
    csv.end_row();
  }
  return {"limits.csv", std::move(csv.content)};
}

}  // namespace

std::vector<std::string> limits_header(const Case& the_case) {
  return {"species", headed("limit", the_case.units.concentration), headed("deepest", the_case.units.length),
          "settled"};
}

std::string mass_unit(const Case& the_case) {
  std::string per_area = area_mass_unit(the_case.units);
  if (!the_case.section) return per_area;
  const std::string& length = the_case.units.length;
  if (per_area.ends_with("/" + length + "2")) return per_area.substr(0, per_area.size() - 1);
  return the_case.units.mass_per_area.empty() ? per_area + "2" : per_area + "·" + length;
}

std::vector<File> result_tables(const Case& the_case, const Result& result) {
  std::vector<File> files =
      result.water.budgets.empty() ? std::vector<File>{} : water_tables(the_case, result);
  if (result.species.empty()) return files;
  for (const auto table : {concentrations, mass_balance, peaks}) files.push_back(table(the_case, result));
  if (has_limit(the_case.output)) files.push_back(limits(the_case, result));
  return files;
}

}  // namespace seepline::output
