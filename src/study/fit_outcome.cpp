#include "study/fit_outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <map>
#include <set>

#include "study/fit_model.hpp"
#include "study/misfit.hpp"
#include "support/spacing.hpp"

namespace seepline::study {
namespace {

class Appraisal {
 public:
  Appraisal(const FitPlan& plan, const BestFit& best, const Options& options, Fit& fit)
      : plan_(plan),
        best_(best),
        options_(options),
        fit_(fit),
        scaling_(plan),
        misfit_(plan),
        values_(scaling_.values(best.point)) {}

  void describe() {
    fit_.the_case = plan_.vary(values_).the_case;
    fit_.fitted = best_.predicted;
    fit_.skipped = plan_.skipped;
    fit_.log_residuals = plan_.log_residuals;
    fit_.data = plan_.data;
    fit_.the_case.tables = plan_.tables;
    for (const Experiment& experiment : plan_.experiments) add_experiment(experiment);
    add_warnings();
    for (std::size_t i = 0; i < fit_.data.size(); ++i) {
      fit_.residuals.push_back(misfit_.residual(i, misfit_.scaled(i, fit_.fitted[i])));
      // A prediction that is below its detection limit too says nothing of the errors.
      if (!fit_.data[i].is_below_limit || fit_.residuals[i] != 0) counted_.push_back(i);
    }
    measure_agreement();
    estimate();
    if (plan_.log_residuals) doubt_faint_values();
    if (options_.curves) draw();
  }

 private:
  void warn(std::string text) { fit_.quality.warnings.push_back(std::move(text)); }

  /// Those of the data, and those that the fitted values give rise to.
  void add_warnings() {
    std::vector<Problem> doubts;
    std::ranges::copy_if(plan_.warnings, std::back_inserter(doubts),
                         [](const Problem& one) { return one.path.starts_with("fit"); });
    for (const FittedExperiment& one : fit_.experiments)
      std::ranges::copy(one.the_case.warnings, std::back_inserter(doubts));
    for (const Problem& doubt : doubts) {
      if (std::ranges::count(fit_.quality.warnings, doubt.in_brief()) == 0) warn(doubt.in_brief());
    }
  }

  void add_experiment(const Experiment& experiment) {
    const auto is_own = [&](const Observation& one) { return one.experiment == fit_.experiments.size(); };
    std::vector<Observation> own;
    std::ranges::copy_if(fit_.data, std::back_inserter(own), is_own);
    Variant variant = experiment.vary(values_);
    const Point times = times_of(own, variant);
    auto next = times.begin();
    for (Observation& one : fit_.data) {
      if (!is_own(one)) continue;
      one.time = *next++;
      one.in_pore_volumes = one.in_volume = false;
    }
    fit_.experiments.push_back({experiment.name, std::move(variant.the_case)});
  }

  void measure_agreement() {
    const auto observed = [&](std::size_t i) {
      return plan_.log_residuals ? std::log(fit_.data[i].value) : fit_.data[i].value;
    };
    double weights = 0;
    double mean = 0;
    for (const std::size_t i : counted_) {
      weights += fit_.data[i].weight;
      mean += (observed(i) - mean) * fit_.data[i].weight / weights;
    }
    double spread = 0;
    for (const std::size_t i : counted_) {
      fit_.sum_of_squares += fit_.data[i].weight * std::pow(fit_.residuals[i], 2);
      spread += fit_.data[i].weight * std::pow(observed(i) - mean, 2);
    }
    const auto count = static_cast<double>(counted_.size());
    fit_.rmse = std::sqrt(fit_.sum_of_squares / weights);
    fit_.r_squared = 1 - fit_.sum_of_squares / spread;
    if (spread > 0 && fit_.r_squared < 0.5 && fit_.rmse > 0.1 * (plan_.log_residuals ? 1 : std::abs(mean))) {
      warn(fmt::format(
          "the curve does not follow the data: R² is {:.2f}. Check their units, depth and quantity.",
          fit_.r_squared));
    }
    fit_.aic =
        count * std::log(fit_.sum_of_squares / count) + 2 * static_cast<double>(plan_.parameters.size());
  }

  void estimate() {
    const Point& point = best_.point;
    Columns slopes(point.size());
    // Data without noise would make any parameter look determined, so the test for that assumes some.
    double largest = 0;
    for (const std::size_t i : counted_) {
      const Observation& one = fit_.data[i];
      for (std::size_t k = 0; k < point.size(); ++k)
        slopes[k].push_back(std::sqrt(one.weight) * best_.slopes[k][i]);
      largest = std::max(largest, one.weight * (plan_.log_residuals ? 1 : one.value * one.value));
    }
    inverse_ = inverse_curvature(slopes);
    const auto freedom = static_cast<double>(counted_.size() - point.size());
    reach_ = boost::math::quantile(boost::math::students_t(freedom), 0.975);
    variance_ = fit_.sum_of_squares / freedom;
    for (std::size_t i = 0; i < point.size(); ++i) {
      const std::string& path = plan_.parameters[i].path;
      const double error = std::sqrt(variance_ * inverse_[i][i]) * scaling_.slope(i, values_[i]);
      Estimate one{{path, plan_.parameters[i].unit, values_[i]},
                   error,
                   values_[i] - reach_ * error,
                   values_[i] + reach_ * error};
      for (std::size_t j = 0; j < point.size(); ++j)
        one.correlations.push_back(inverse_[i][j] / std::sqrt(inverse_[i][i] * inverse_[j][j]));
      if (std::min(point[i], 1 - point[i]) < 1e-3) {
        warn(fmt::format(
            "{} is at its {} bound, so its standard error means little. Widen the bound, or fix the value.",
            path, point[i] < 0.5 ? "lower" : "upper"));
      } else if (reach_ * error > std::abs(values_[i]) ||
                 reach_ * std::sqrt(std::max(variance_, 1e-8 * largest) * inverse_[i][i]) > 0.5) {
        warn(fmt::format(
            "the data cannot determine {}. Fix it, or fix a parameter that it is correlated with.", path));
      }
      for (std::size_t j = 0; j < i; ++j) {
        if (std::abs(one.correlations[j]) < 0.99) continue;
        warn(fmt::format("{} and {} have a correlation of {:.4f}: the data hardly tell them apart.",
                         plan_.parameters[j].path, path, one.correlations[j]));
      }
      fit_.estimates.push_back(std::move(one));
    }
  }

  void doubt_faint_values() {
    constexpr double errors_to_trust = 10;
    for (std::size_t e = 0; e < fit_.experiments.size(); ++e) {
      const double share = faintest_share(fit_.data, e);
      if (share >= errors_to_trust * std::max(fit_.quality.error_estimate, 1e-11)) continue;
      return warn(
          fmt::format("the least value is {:.1e} of the largest, which is too near the solution's error for "
                      "its logarithm to be trusted. "
                      "Write such values like <0.01, with 'censored: limit'.",
                      share));
    }
  }

  void group_into_series() {
    std::map<std::tuple<std::size_t, std::string, Measured>, std::array<std::set<double>, 2>>
        distinct;  // times and depths
    for (const Observation& one : fit_.data) {
      distinct[{one.experiment, one.file, one.quantity}][0].insert(one.time);
      distinct[{one.experiment, one.file, one.quantity}][1].insert(one.depth);
    }
    std::map<std::tuple<std::size_t, Measured, bool, std::size_t, bool, double, double>, DataSeries> groups;
    for (std::size_t i = 0; i < fit_.data.size(); ++i) {
      const Observation& one = fit_.data[i];
      const auto& [times, depths] = distinct[{one.experiment, one.file, one.quantity}];
      const bool is_profile = depths.size() > times.size();
      DataSeries& series = groups[{one.experiment, one.quantity, is_profile, one.species,
                                   one.is_flux_concentration, is_profile ? one.time : one.depth, one.offset}];
      series.is_profile = is_profile;
      series.members.push_back(i);
    }
    for (auto& [key, series] : groups) fit_.series.push_back(std::move(series));
  }

  void add_points(DataSeries& series, std::vector<Observation>& points) const {
    Observation one = fit_.data[series.members[0]];
    double last = 0;
    for (const Observation& other : fit_.data)
      last = std::max(last, other.experiment == one.experiment ? other.time : 0);
    const Domain domain(fit_.experiments[one.experiment].the_case);
    const bool is_per_solid = one.quantity == Measured::sorbed || one.quantity == Measured::total_per_solid;
    for (const double x :
         series.is_profile ? even_spread(0, domain.thickness, 151) : even_spread(last / 400, last, 199)) {
      (series.is_profile ? one.depth : one.time) = x;
      const Position position = locate(domain.slabs, one.depth);
      if (is_per_solid && domain.slabs[position.slab].layer->dry_density == 0) continue;
      series.x.push_back(x);
      points.push_back(one);
      // While a pump stands still, the curve shows the water that waits there.
      if (darcy_flux_at(domain.slabs, position,
                        domain.darcy_fluxes(one.time * (1 - time_rounding), one.time)) == 0)
        points.back().is_flux_concentration = false;
    }
  }

  /// A band is the curve's own standard error, from those of the parameters, times Student's t.
  void draw() {
    constexpr double nudge = 4e-3;
    group_into_series();
    std::vector<Observation> points;
    std::vector<std::size_t> kinds;  // an observation of each point's series
    for (DataSeries& series : fit_.series) {
      add_points(series, points);
      kinds.resize(points.size(), series.members[0]);
    }
    const auto scaled = [&](Point values) {
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = misfit_.scaled(kinds[i], values[i]);
      return values;
    };
    try {
      FitModel model(plan_, points, Grade::rough, options_);
      const Point curves = scaled(model.adapt(values_));
      const auto beside = [&](std::span<const double> point) {
        try {
          return scaled(model(scaling_.values(point)));
        } catch (const InputError&) {
          return Point{};
        }
      };
      const double step = model.is_exact() ? 1e-4 : nudge;
      model.prepare(scaling_.around(best_.point, step, false));
      const Columns slopes = slopes_of(beside, best_.point, curves, step, false);
      std::size_t i = 0;
      for (DataSeries& series : fit_.series) {
        for (const std::size_t end = i + series.x.size(); i < end; ++i) {
          double spread = 0;
          for (std::size_t j = 0; j < slopes.size(); ++j) {
            for (std::size_t k = 0; k < slopes.size(); ++k)
              spread += slopes[j][i] * inverse_[j][k] * slopes[k][i];
          }
          const double half_width = reach_ * std::sqrt(variance_ * std::max(spread, 0.0));
          series.curve.push_back(misfit_.unscaled(kinds[i], curves[i]));
          series.low95.push_back(misfit_.unscaled(kinds[i], curves[i] - half_width));
          series.high95.push_back(misfit_.unscaled(kinds[i], curves[i] + half_width));
        }
      }
    } catch (const InputError& error) {
      warn("the fitted curves cannot be drawn between the data: " + error.problems()[0].cause);
    }
  }

  const FitPlan& plan_;
  const BestFit& best_;
  const Options& options_;
  Fit& fit_;
  Scaling scaling_;
  Misfit misfit_;
  Point values_;
  std::vector<std::size_t> counted_;
  Columns inverse_;
  double variance_ = 0;  ///< of an observation of weight 1
  double reach_ = 0;     ///< of a 95 % interval, in standard errors
};

}  // namespace

void describe_fit(const FitPlan& plan, const BestFit& best, const Options& options, Fit& fit) {
  Appraisal(plan, best, options, fit).describe();
}

}  // namespace seepline::study
