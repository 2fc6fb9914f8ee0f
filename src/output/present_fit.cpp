#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "domain/domain.hpp"
#include "model/labels.hpp"
#include "model/measured.hpp"
#include "output/describe.hpp"
#include "output/plots/fit_plots.hpp"
#include "output/present.hpp"

namespace seepline::output {
namespace {

using study::Estimate;
using study::Fit;

/// Empty where the data have several.
std::optional<std::string> common_unit(const Fit& fit) {
  std::set<std::string> units;
  for (const study::Observation& one : fit.data) units.insert(unit_of(one.quantity));
  return units.size() == 1 ? std::optional(unit_label(fit.the_case.units, *units.begin())) : std::nullopt;
}

std::string headed_as_data(const Fit& fit, const std::string& name) {
  const std::optional<std::string> unit = common_unit(fit);
  return unit ? headed(name, *unit) : name;
}

/// Each experiment may have a start of its own.
class DatedRows {
 public:
  explicit DatedRows(const Fit& fit)
      : fit_(fit), has_dates_(std::ranges::any_of(fit.experiments, [](const auto& one) {
          return one.the_case.calendar.has_value();
        })) {}

  void header(std::vector<std::string> names) {
    if (has_dates_) names.emplace_back("date");
    csv.header(names);
  }
  void end_row(const study::Observation& one, double time) {
    const std::optional<Calendar>& calendar = case_of(fit_, one).calendar;
    if (has_dates_) csv << (calendar ? date_of(*calendar, time) : "");
    csv.end_row();
  }
  Csv csv;

 private:
  const Fit& fit_;
  bool has_dates_;
};

std::string experiment_name(const Fit& fit, const study::Observation& one) {
  return fit.experiments.empty() ? "" : fit.experiments.at(one.experiment).name;
}

File residuals_table(const Fit& fit) {
  const Units& units = fit.the_case.units;
  DatedRows rows(fit);
  rows.header({headed("time", units.time), headed("depth", units.length), "species",
               headed_as_data(fit, "observed"), headed_as_data(fit, "fitted"),
               fit.log_residuals ? headed("residual", "ln") : headed_as_data(fit, "residual"), "weight",
               "quantity", "file", headed("offset", units.length), "experiment", "below_limit", "unit"});
  for (std::size_t i = 0; i < fit.data.size(); ++i) {
    const study::Observation& one = fit.data[i];
    rows.csv << one.time << one.depth << (is_of_water(one.quantity) ? "" : fit.the_case.species[one.species])
             << one.value << fit.fitted[i] << residual_of(fit, i) << one.weight << quantity_name(one)
             << one.file << (fit.the_case.section ? std::optional(one.offset) : std::nullopt)
             << experiment_name(fit, one) << (one.is_below_limit ? "yes" : "no")
             << unit_label(units, unit_of(one.quantity));
    rows.end_row(one, one.time);
  }
  return {"residuals.csv", std::move(rows.csv.content)};
}

File curves_table(const Fit& fit) {
  const Units& units = fit.the_case.units;
  DatedRows rows(fit);
  rows.header({"experiment", "quantity", headed("time", units.time), headed("depth", units.length),
               headed("offset", units.length), "species", headed_as_data(fit, "fitted"),
               headed_as_data(fit, "low95"), headed_as_data(fit, "high95"), "unit"});
  for (const study::DataSeries& series : fit.series) {
    study::Observation one = fit.data[series.members[0]];
    for (std::size_t i = 0; i < series.low95.size(); ++i) {
      (series.is_profile ? one.depth : one.time) = series.x[i];
      rows.csv << experiment_name(fit, one) << quantity_name(one) << one.time << one.depth
               << (fit.the_case.section ? std::optional(one.offset) : std::nullopt)
               << (is_of_water(one.quantity) ? "" : fit.the_case.species[one.species]) << series.curve[i]
               << series.low95[i] << series.high95[i] << unit_label(units, unit_of(one.quantity));
      rows.end_row(one, one.time);
    }
  }
  return {"curves.csv", std::move(rows.csv.content)};
}

/// The estimates of variables that have CXTFIT's names, as an imported file's do.
std::optional<File> cxtfit_table(const Fit& fit) {
  Csv table;
  table.header({"parameter", "value", "standard_error", "low95", "high95"});
  const std::size_t empty = table.content.size();
  for (const std::string name : {"v", "D", "R", "beta", "omega", "mu1", "mu2"}) {
    for (const Estimate& one : fit.estimates) {
      if (one.parameter.path != "variables." + name) continue;
      table << name << one.parameter.value << one.standard_error << one.low95 << one.high95;
      table.end_row();
    }
  }
  return table.content.size() > empty ? std::optional(File{"cxtfit.csv", table.content}) : std::nullopt;
}

std::vector<File> fit_tables(const Fit& fit) {
  Csv values;
  values.header({"parameter", "value", "standard_error", "low95", "high95", "unit"});
  Csv correlations;
  correlations << "parameter";
  for (const Estimate& one : fit.estimates) correlations << one.parameter.path;
  correlations.end_row();
  for (const Estimate& one : fit.estimates) {
    values << one.parameter.path << one.parameter.value << one.standard_error << one.low95 << one.high95
           << one.parameter.unit;
    values.end_row();
    correlations << one.parameter.path;
    for (const double value : one.correlations) correlations << value;
    correlations.end_row();
  }
  std::vector<File> files = {
      {"fit.csv", values.content}, {"correlations.csv", correlations.content}, residuals_table(fit)};
  if (!fit.series.empty()) files.push_back(curves_table(fit));
  if (std::optional<File> table = cxtfit_table(fit)) files.push_back(std::move(*table));
  return files;
}

std::vector<Listing> estimate_listings(const Fit& fit) {
  Listing values{"Fitted values", {"parameter", "value", "unit", "standard error", "95 % interval"}};
  Listing correlations{"Correlations", {""}};
  for (const Estimate& one : fit.estimates) {
    values.rows.push_back({one.parameter.path, with_unit(one.parameter.value, "", 5), one.parameter.unit,
                           with_unit(one.standard_error, "", 3),
                           with_unit(one.low95, "", 4) + " to " + with_unit(one.high95, "", 4)});
    correlations.header.push_back(std::to_string(values.rows.size()));
    correlations.rows.push_back({correlations.header.back() + " " + one.parameter.path});
    for (const double value : one.correlations)
      correlations.rows.back().push_back(fmt::format("{:.3f}", value));
  }
  return fit.estimates.size() > 1 ? std::vector{values, correlations} : std::vector{values};
}

/// v = q / θ, D = κ / θ, R = capacity / θ, β = instant capacity / capacity and ω = α L / q, with the layer's
/// thickness as L. Two-site sorption has α = k (1 − F) ρ kd.
std::optional<std::string> in_cxtfit_terms(const Domain& domain, std::size_t s,
                                           const std::string& experiment) {
  const Material& layer = domain.layers[0];
  const Sorption& sorption = layer.sorption[s];
  if (domain.layers.size() > 1 || domain.is_stationary[s] || domain.soil_water || sorption.law ||
      layer.fractures || (layer.immobile && sorption.is_kinetic()) || !domain.darcy_flux.is_constant() ||
      !layer.diffusion[s].is_constant() || !layer.dispersivity.is_constant()) {
    return std::nullopt;
  }
  const double flow = domain.darcy_flux.after(0);
  const double water = layer.porosity * layer.partition[s];
  const double capacity = layer.linear_capacity[s];
  const double instant = layer.instant_capacity[s];
  std::string text = fmt::format(
      "In CXTFIT's terms{}{}: v = {}, D = {}, R = {:.5g}",
      domain.species.size() > 1 ? ", for " + domain.species[s] : "",
      experiment.empty() ? "" : ", in " + experiment,
      with_unit(flow / water, unit_label(domain.units, "length/time"), 5),
      with_unit(
          layer.bulk_dispersion(s, layer.diffusion[s].after(0), layer.dispersivity.after(0), flow) / water,
          unit_label(domain.units, "length2/time"), 5),
      capacity / water);
  if ((layer.immobile || sorption.is_kinetic()) && flow != 0) {
    const double exchange =
        layer.immobile ? layer.immobile->exchange_rate[s] : sorption.kinetic_rate * (capacity - instant);
    text += fmt::format(", β = {:.4g}, ω = {:.4g}", instant / capacity,
                        exchange * layer.thickness / std::abs(flow));
  }
  return text + ".";
}

/// A row for each experiment, if there are several.
std::vector<Listing> experiment_listings(const Fit& fit) {
  if (fit.experiments.size() < 2) return {};
  Listing listing{
      "Experiments",
      {"experiment", "values", "below detection",
       fit.log_residuals ? "RMSE of ln" : headed_as_data(fit, "RMSE"), "share of the sum of squares"}};
  for (const study::FittedExperiment& experiment : fit.experiments) {
    std::size_t count = 0;
    std::size_t below = 0;
    double weights = 0;
    double sum = 0;
    for (std::size_t i = 0; i < fit.data.size(); ++i) {
      const study::Observation& one = fit.data[i];
      if (one.experiment != listing.rows.size()) continue;
      ++count;
      below += one.is_below_limit ? 1 : 0;
      weights += one.is_below_limit && residual_of(fit, i) == 0 ? 0 : one.weight;
      sum += one.weight * std::pow(residual_of(fit, i), 2);
    }
    listing.rows.push_back({experiment.name.empty() ? "as the case" : experiment.name, std::to_string(count),
                            std::to_string(below),
                            weights > 0 ? with_unit(std::sqrt(sum / weights), "", 4) : "-",
                            fmt::format("{:.0f} %", sum > 0 ? 100 * sum / fit.sum_of_squares : 0)});
  }
  return {listing};
}

void add_cxtfit_terms(const Fit& fit, std::vector<std::string>& answer) {
  for (std::size_t e = 0; e < std::max<std::size_t>(fit.experiments.size(), 1); ++e) {
    const study::Observation like{.experiment = e};
    const Domain domain(case_of(fit, like));
    for (std::size_t s = 0; s < domain.species.size(); ++s) {
      const bool is_observed = std::ranges::any_of(fit.data, [&](const study::Observation& one) {
        return one.species == s && one.experiment == e && !is_of_water(one.quantity);
      });
      if (const auto terms = in_cxtfit_terms(domain, s, experiment_name(fit, like)); terms && is_observed)
        answer.push_back(*terms);
    }
  }
}

/// The rows of each experiment's description that the case's own lacks.
Listing conditions_listing(const Fit& fit) {
  const auto rows_of = [](const Case& the_case) {
    std::vector<std::vector<std::string>> rows;
    for (const Listing& listing : describe(the_case)) {
      if (listing.title == "Case" || listing.title == "Layers")
        rows.insert(rows.end(), listing.rows.begin(), listing.rows.end());
    }
    return rows;
  };
  const std::vector<std::vector<std::string>> common = rows_of(fit.the_case);
  Listing listing{"Where the experiments differ from the case", {}, {}, true};
  for (const study::FittedExperiment& experiment : fit.experiments) {
    for (const std::vector<std::string>& row : rows_of(experiment.the_case)) {
      if (std::ranges::count(common, row) == 0 && row[0] != "depths")
        listing.rows.push_back({experiment.name, row[0], row[1]});
    }
  }
  return listing;
}

}  // namespace

Presentation present(const Fit& fit, bool with_report) {
  Presentation shown{"solve fit", {}, estimate_listings(fit)};
  for (const Estimate& one : fit.estimates) {
    shown.answer.push_back(fmt::format("{} = {} ± {}", one.parameter.path,
                                       with_unit(one.parameter.value, "", 5),
                                       with_unit(one.standard_error, one.parameter.unit, 2)));
  }
  shown.said_by_opening = shown.answer;
  std::ranges::move(experiment_listings(fit), std::back_inserter(shown.listings));
  // A case with variables has terms of its own.
  if (!fit.the_case.origins.contains("variables")) add_cxtfit_terms(fit, shown.answer);
  const auto below = std::ranges::count(fit.data, true, &study::Observation::is_below_limit);
  shown.answer.push_back(fmt::format(
      "RMSE {}, R² {:.5f}, AIC {:.1f} and sum of squares {:.5g}{}, from {} values{}; {} skipped as "
      "empty, censored, notes or of weight 0.",
      with_unit(fit.rmse, fit.log_residuals ? "" : common_unit(fit).value_or(""), 4), fit.r_squared, fit.aic,
      fit.sum_of_squares, fit.log_residuals ? ", all of the natural logarithms" : "", fit.data.size(),
      below > 0 ? fmt::format(", {} of them below detection", below) : "", fit.skipped));
  shown.answer.push_back(
      fmt::format("{} of {} starts ended at this minimum.", fit.agreeing_starts, fit.starts));
  shown.answer.push_back(describe_quality(fit.quality)[0]);
  shown.tables = fit_tables(fit);
  shown.figures_of_merit = {{"observations", fit.data.size()},      {"skipped", fit.skipped},
                            {"sum_of_squares", fit.sum_of_squares}, {"rmse", fit.rmse},
                            {"r_squared", fit.r_squared},           {"aic", fit.aic}};
  if (!with_report) return shown;
  shown.opening = shown.listings[0];
  shown.chapters = {{"Fit", {}, {shown.listings.begin() + 1, shown.listings.end()}}};
  if (Listing conditions = conditions_listing(fit); !conditions.rows.empty())
    shown.chapters[0].listings.push_back(std::move(conditions));
  std::ranges::move(fit_plots(fit), std::back_inserter(shown.chapters));
  return shown;
}

}  // namespace seepline::output
