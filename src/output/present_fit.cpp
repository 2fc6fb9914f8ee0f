#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "domain/domain.hpp"
#include "model/labels.hpp"
#include "output/plots/result_plots.hpp"
#include "output/present.hpp"

namespace seepline::output {
namespace {

using study::Estimate;
using study::Fit;

std::vector<File> fit_tables(const Fit& fit) {
  const Units& units = fit.the_case.units;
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
  Csv residuals;
  residuals.header({headed("time", units.time), headed("depth", units.length), "species",
                    headed("observed", units.concentration), headed("fitted", units.concentration),
                    headed("residual", units.concentration), "weight", "quantity", "file",
                    headed("offset", units.length)});
  for (std::size_t i = 0; i < fit.data.size(); ++i) {
    const study::Observation& one = fit.data[i];
    residuals << one.time << one.depth << fit.the_case.species[one.species] << one.value << fit.fitted[i]
              << one.value - fit.fitted[i] << one.weight
              << (one.is_flux_concentration ? "flux_concentration" : "concentration") << one.file
              << (fit.the_case.section ? std::optional(one.offset) : std::nullopt);
    residuals.end_row();
  }
  return {{"fit.csv", values.content},
          {"correlations.csv", correlations.content},
          {"residuals.csv", residuals.content}};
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
std::optional<std::string> in_cxtfit_terms(const Domain& domain, std::size_t s) {
  const Material& layer = domain.layers[0];
  const Sorption& sorption = layer.sorption[s];
  if (domain.layers.size() > 1 || domain.soil_water || sorption.law || layer.fractures ||
      (layer.immobile && sorption.is_kinetic()) || !domain.darcy_flux.is_constant() ||
      !layer.diffusion[s].is_constant() || !layer.dispersivity.is_constant()) {
    return std::nullopt;
  }
  const double flow = domain.darcy_flux.after(0);
  const double water = layer.porosity * layer.partition[s];
  const double capacity = layer.linear_capacity[s];
  const double instant = layer.instant_capacity[s];
  std::string text = fmt::format(
      "In CXTFIT's terms{}: v = {}, D = {}, R = {:.5g}",
      domain.species.size() > 1 ? ", for " + domain.species[s] : "",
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

void add_plots(const Fit& fit, bool is_profile, Chapter& curves, Chapter& residuals) {
  const Case& the_case = fit.the_case;
  Plot plot = is_profile ? profile_plot(the_case, "Data and fitted profiles")
                         : history_plot(the_case, "Data and fitted curves");
  Plot left{"Residuals",
            {(is_profile ? plot.y : plot.x).label},
            {headed("observed − fitted", the_case.units.concentration)}};
  for (const study::DataSeries& series : fit.series) {
    if (series.is_profile != is_profile) continue;
    const study::Observation& first = fit.data[series.members[0]];
    const std::string label = (the_case.species.size() > 1 ? the_case.species[first.species] + ", " : "") +
                              (is_profile ? with_unit(first.time, the_case.units.time, 4)
                                          : with_unit(first.depth, the_case.units.length, 4)) +
                              (the_case.section ? ", x = " + with_unit(first.offset, "", 4) : "") +
                              (first.is_flux_concentration ? ", flux-averaged" : "");
    Trace points{left.traces.size() < 14 ? label : "",
                 category_colour(left.traces.size()),
                 {},
                 {},
                 Trace::Style::points};
    Trace misses = points;
    for (const std::size_t i : series.members) {
      points.x.push_back(is_profile ? fit.data[i].depth : fit.data[i].time);
      points.y.push_back(fit.data[i].value);
      misses.y.push_back(fit.data[i].value - fit.fitted[i]);
    }
    misses.x = points.x;
    left.traces.push_back(std::move(misses));
    for (Trace trace :
         {Trace{"", points.colour, series.curve.empty() ? series.curve : series.x, series.curve}, points}) {
      if (is_profile) std::swap(trace.x, trace.y);
      plot.traces.push_back(std::move(trace));
    }
  }
  if (plot.traces.empty()) return;
  curves.figures.push_back({is_profile ? "fit-profiles.svg" : "fit.svg", to_svg(plot)});
  residuals.figures.push_back({is_profile ? "residuals-profiles.svg" : "residuals.svg", to_svg(left)});
}

}  // namespace

Presentation present(const Fit& fit, bool with_report) {
  Presentation shown{"solve fit", {}, estimate_listings(fit)};
  for (const Estimate& one : fit.estimates) {
    shown.answer.push_back(fmt::format("{} = {} ± {}", one.parameter.path,
                                       with_unit(one.parameter.value, "", 5),
                                       with_unit(one.standard_error, one.parameter.unit, 2)));
  }
  const Domain domain(fit.the_case);
  for (std::size_t s = 0; s < fit.the_case.species.size(); ++s) {
    const bool is_observed = std::ranges::find(fit.data, s, &study::Observation::species) != fit.data.end();
    if (const auto terms = in_cxtfit_terms(domain, s); terms && is_observed) shown.answer.push_back(*terms);
  }
  shown.answer.push_back(
      fmt::format("RMSE {}, R² {:.5f}, AIC {:.1f} and sum of squares {:.5g}, from {} values; {} skipped as "
                  "empty or of weight 0.",
                  with_unit(fit.rmse, fit.the_case.units.concentration, 4), fit.r_squared, fit.aic,
                  fit.sum_of_squares, fit.data.size(), fit.skipped));
  shown.answer.push_back(
      fmt::format("{} of {} starts ended at this minimum.", fit.agreeing_starts, fit.starts));
  shown.answer.push_back(describe_quality(fit.quality)[0]);
  shown.tables = fit_tables(fit);
  shown.figures_of_merit = {{"observations", fit.data.size()},      {"skipped", fit.skipped},
                            {"sum_of_squares", fit.sum_of_squares}, {"rmse", fit.rmse},
                            {"r_squared", fit.r_squared},           {"aic", fit.aic}};
  if (!with_report) return shown;
  shown.chapters = {{"Fit", {}, shown.listings}, {"Residuals"}};
  for (const bool is_profile : {false, true})
    add_plots(fit, is_profile, shown.chapters[0], shown.chapters[1]);
  return shown;
}

}  // namespace seepline::output
