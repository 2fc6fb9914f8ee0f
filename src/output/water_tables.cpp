#include "output/water_tables.hpp"

#include "model/labels.hpp"

namespace seepline::output {
namespace {

File samples(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  Csv csv(the_case.calendar);
  csv.header({headed("time", units.time), headed("depth", units.length), headed("head", units.length),
              "water_content", headed("darcy_flux", unit_label(units, "length/time"))});
  for (std::size_t i = 0; i < result.water.samples.size(); ++i) {
    const WaterSample& sample = result.water.samples[i];
    csv << Csv::Time{result.times[i / result.depths.size()]} << result.depths[i % result.depths.size()]
        << sample.head << sample.water_content << sample.darcy_flux;
    csv.end_row();
  }
  return {"water.csv", std::move(csv.content)};
}

File balance(const Case& the_case, const Result& result) {
  const Units& units = the_case.units;
  std::vector<std::string> header = {headed("time", units.time)};
  for (const char* name : {"stored", "entered_top", "left_bottom", "runoff", "evaporated", "transpired",
                           "ponded", "error", "drained", "initial"})
    header.push_back(headed(name, units.length));
  Csv csv(the_case.calendar);
  csv.header(header);
  for (std::size_t t = 0; t < result.water.budgets.size(); ++t) {
    const WaterBudget& b = result.water.budgets[t];
    csv << Csv::Time{result.times[t]} << b.stored << b.entered_top << b.left_bottom << b.runoff
        << b.evaporated << b.transpired << b.ponded << b.error() << b.drained << b.initial;
    csv.end_row();
  }
  return {"water_balance.csv", std::move(csv.content)};
}

}  // namespace

std::vector<File> water_tables(const Case& the_case, const Result& result) {
  return {samples(the_case, result), balance(the_case, result)};
}

}  // namespace seepline::output
