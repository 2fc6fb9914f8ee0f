/// Fitting a case's numbers to measured concentrations.
#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <map>
#include <set>

#include "domain/domain.hpp"
#include "model/properties.hpp"
#include "seepline/study.hpp"
#include "solver/entry.hpp"
#include "study/least_squares.hpp"
#include "study/parallel.hpp"
#include "study/predictor.hpp"
#include "study/sampling.hpp"
#include "support/spacing.hpp"
#include "support/stopwatch.hpp"

namespace seepline::study {
namespace {

using Point = std::vector<double>;

/// Maps each parameter's bounds onto [0, 1]: by its logarithm if they span decades and it is not a share.
class Scaling {
 public:
  explicit Scaling(const FitPlan& plan) : bounds_(plan.bounds) {
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      const auto [low, high, open] = bounds_[i];
      const Parameter& start = plan.parameters[i];
      const bool is_log = low >= 0 && high > 20 * low && !(start.unit.empty() && high >= 0.9 && high <= 1);
      // A lower bound of 0 has no logarithm, so the scale turns linear some decades below the start.
      const double shift = low > 0 ? 0 : 1e-4 * (start.value > 0 ? std::min(high, 10 * start.value) : high);
      shifts_.push_back(shift);
      spans_.push_back(is_log ? std::log((high + shift) / (low + shift)) : 0);
    }
  }

  Point values(std::span<const double> point) const {
    Point values;
    for (std::size_t i = 0; i < point.size(); ++i) {
      const auto [low, high, open] = bounds_[i];
      const double above =
          spans_[i] > 0 ? (low + shifts_[i]) * std::expm1(spans_[i] * point[i]) : (high - low) * point[i];
      values.push_back(std::clamp(low + above, low, high));
    }
    return values;
  }
  double share(std::size_t i, double value) const {
    const auto [low, high, open] = bounds_[i];
    return spans_[i] > 0 ? std::log1p((value - low) / (low + shifts_[i])) / spans_[i]
                         : (value - low) / (high - low);
  }
  double slope(std::size_t i, double value) const {
    return spans_[i] > 0 ? (value + shifts_[i]) * spans_[i] : bounds_[i].high - bounds_[i].low;
  }

 private:
  std::vector<Range> bounds_;
  std::vector<double> shifts_;
  std::vector<double> spans_;  ///< of the logarithm; 0 on a linear scale
};

class Fitter {
 public:
  Fitter(const FitPlan& plan, const Options& options) : plan_(plan), options_(options), scaling_(plan) {}

  Fit run() {
    Predictor predictor(plan_.vary, plan_.data, false, options_);
    Minimum best = search();
    // A grid that was laid for the start is laid again for the answer.
    for (int round = 0; round < 2; ++round) {
      predictor.adapt(scaling_.values(best.point));
      best = minimise(residuals_of(predictor), best.point,
                      predictor.is_exact() ? SearchLimits{1e-6, 1e-11, 200}
                                           : SearchLimits{predictor.nudge(1e-4), 1e-7, 40});
      if (predictor.is_exact()) break;
    }
    const Point values = scaling_.values(best.point);
    predictor.adapt(values);
    fit_.quality = predictor.quality();
    fit_.the_case = plan_.vary(values).the_case;
    fit_.fitted = predictor(values);
    fit_.skipped = plan_.skipped;
    for (Observation one : plan_.data) {
      one.time = predictor.time_of(one);
      one.in_pore_volumes = false;
      fit_.data.push_back(std::move(one));
    }
    if (!best.has_converged)
      warn("the search was still moving when it stopped. Start from these values, or narrow the bounds.");
    measure_agreement();
    estimate(best.point, inverse_curvature(residuals_of(predictor), best.point,
                                           predictor.is_exact() ? 1e-4 : predictor.nudge(1e-3)));
    if (options_.curves) draw(values);
    return std::move(fit_);
  }

 private:
  void warn(std::string text) { fit_.quality.warnings.push_back(std::move(text)); }

  Residuals residuals_of(Predictor& predictor) const {
    return [&](std::span<const double> point) -> Point {
      try {
        Point residuals = predictor(scaling_.values(point));
        for (std::size_t i = 0; i < residuals.size(); ++i) {
          residuals[i] = std::sqrt(plan_.data[i].weight) * (residuals[i] - plan_.data[i].value);
        }
        return residuals;
      } catch (const InputError&) {
        return {};
      } catch (const SolveError&) {
        return {};
      }
    };
  }

  /// The case's own values, then the best of a Latin hypercube and as many of the others: the best alone tend
  /// to share one valley.
  std::vector<Point> starts() {
    const std::size_t size = plan_.parameters.size();
    Point guess;
    for (std::size_t i = 0; i < size; ++i) guess.push_back(scaling_.share(i, plan_.parameters[i].value));
    Predictor predictor(plan_.vary, plan_.data, true, options_);
    predictor.adapt(scaling_.values(guess));
    predictor(scaling_.values(guess));  // what is wrong with the case itself is reported from here
    const std::size_t count = plan_.starts > 0       ? plan_.starts
                              : predictor.is_exact() ? 3 + 3 * size
                                                     : 2 + size;
    std::vector<std::pair<double, Point>> tried(4 * (count - 1));
    for (std::size_t i = 0; i < size; ++i) {
      const Point column = latin_column(tried.size(), plan_.seed, i);
      for (std::size_t k = 0; k < tried.size(); ++k) tried[k].second.push_back(column[k]);
    }
    for (auto& [sum, point] : tried) sum = sum_of_squares(residuals_of(predictor)(point));
    std::ranges::sort(tried);
    std::vector<Point> chosen = {guess};
    for (std::size_t k = 0; chosen.size() < count; k += 2 * k < count ? 1 : 3)
      chosen.push_back(tried[k].second);
    return chosen;
  }

  Minimum search() {
    const std::vector<Point> points = starts();
    std::vector<Minimum> found(points.size());
    for_each_in_parallel(points.size(), "searching", options_, [&](std::size_t i, const Options& own) {
      Predictor predictor(plan_.vary, plan_.data, true, own);
      try {
        predictor.adapt(scaling_.values(points[i]));
      } catch (const std::runtime_error&) {
        return;  // a start that cannot be solved
      }
      found[i] = minimise(residuals_of(predictor), points[i],
                          {predictor.is_exact() ? 1e-4 : predictor.nudge(1e-3), 1e-4, 30});
    });
    Minimum best = std::ranges::min(found, {}, &Minimum::sum_of_squares);
    if (!std::isfinite(best.sum_of_squares))
      throw SolveError("the case cannot be solved at any start of the fit");
    fit_.starts = static_cast<int>(points.size());
    fit_.agreeing_starts = static_cast<int>(std::ranges::count_if(found, [&](const Minimum& one) {
      return one.sum_of_squares <= 1.02 * best.sum_of_squares ||
             std::ranges::equal(one.point, best.point,
                                [](double a, double b) { return std::abs(a - b) < 0.01; });
    }));
    return best;
  }

  void measure_agreement() {
    double weights = 0;
    double mean = 0;
    for (const Observation& one : fit_.data) {
      weights += one.weight;
      mean += (one.value - mean) * one.weight / weights;
    }
    double spread = 0;
    for (std::size_t i = 0; i < fit_.data.size(); ++i) {
      fit_.sum_of_squares += fit_.data[i].weight * std::pow(fit_.data[i].value - fit_.fitted[i], 2);
      spread += fit_.data[i].weight * std::pow(fit_.data[i].value - mean, 2);
    }
    const auto count = static_cast<double>(fit_.data.size());
    fit_.rmse = std::sqrt(fit_.sum_of_squares / weights);
    fit_.r_squared = 1 - fit_.sum_of_squares / spread;
    if (spread > 0 && fit_.r_squared < 0.5 && fit_.rmse > 0.1 * std::abs(mean)) {
      warn(fmt::format(
          "the curve does not follow the data: R² is {:.2f}. Check their units, depth and quantity.",
          fit_.r_squared));
    }
    fit_.aic =
        count * std::log(fit_.sum_of_squares / count) + 2 * static_cast<double>(plan_.parameters.size());
  }

  void estimate(const Point& point, const std::vector<Point>& inverse) {
    const auto freedom = static_cast<double>(fit_.data.size() - point.size());
    const double reach = boost::math::quantile(boost::math::students_t(freedom), 0.975);
    const Point values = scaling_.values(point);
    // Data without noise would make any parameter look determined, so the test for that assumes some.
    double largest = 0;
    for (const Observation& one : fit_.data) largest = std::max(largest, one.weight * one.value * one.value);
    const double variance = fit_.sum_of_squares / freedom;
    for (std::size_t i = 0; i < point.size(); ++i) {
      const std::string& path = plan_.parameters[i].path;
      const double error = std::sqrt(variance * inverse[i][i]) * scaling_.slope(i, values[i]);
      Estimate one{{path, plan_.parameters[i].unit, values[i]},
                   error,
                   values[i] - reach * error,
                   values[i] + reach * error};
      for (std::size_t j = 0; j < point.size(); ++j)
        one.correlations.push_back(inverse[i][j] / std::sqrt(inverse[i][i] * inverse[j][j]));
      if (std::min(point[i], 1 - point[i]) < 1e-3) {
        warn(fmt::format(
            "{} is at its {} bound, so its standard error means little. Widen the bound, or fix the value.",
            path, point[i] < 0.5 ? "lower" : "upper"));
      } else if (reach * error > std::abs(values[i]) ||
                 reach * std::sqrt(std::max(variance, 1e-8 * largest) * inverse[i][i]) > 0.5) {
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

  void group_into_series() {
    std::map<std::string, std::array<std::set<double>, 2>> distinct;  // times and depths, by file
    for (const Observation& one : fit_.data) {
      distinct[one.file][0].insert(one.time);
      distinct[one.file][1].insert(one.depth);
    }
    std::map<std::tuple<bool, std::size_t, bool, double, double>, DataSeries> groups;
    for (std::size_t i = 0; i < fit_.data.size(); ++i) {
      const Observation& one = fit_.data[i];
      const bool is_profile = distinct[one.file][1].size() > distinct[one.file][0].size();
      DataSeries& series = groups[{is_profile, one.species, one.is_flux_concentration,
                                   is_profile ? one.time : one.depth, one.offset}];
      series.is_profile = is_profile;
      series.members.push_back(i);
    }
    for (auto& [key, series] : groups) fit_.series.push_back(std::move(series));
  }

  void draw(const Point& values) {
    group_into_series();
    const double last = std::ranges::max(fit_.data, {}, &Observation::time).time;
    const Domain domain(fit_.the_case);
    std::vector<Observation> points;
    for (DataSeries& series : fit_.series) {
      Observation one = fit_.data[series.members[0]];
      series.x = series.is_profile ? even_spread(0, total_thickness(fit_.the_case), 151)
                                   : even_spread(last / 400, last, 200);
      for (const double x : series.x) {
        (series.is_profile ? one.depth : one.time) = x;
        points.push_back(one);
        // While a pump stands still, the curve shows the water that waits there.
        const double before = one.time * (1 - time_rounding);
        if (darcy_flux_at(domain.slabs, locate(domain.slabs, one.depth),
                          domain.darcy_fluxes(before, one.time)) == 0)
          points.back().is_flux_concentration = false;
      }
    }
    Predictor predictor(plan_.vary, points, true, options_);
    try {
      predictor.adapt(values);
      const Point curves = predictor(values);
      auto next = curves.begin();
      for (DataSeries& series : fit_.series) {
        series.curve.assign(next, next + static_cast<long>(series.x.size()));
        next += static_cast<long>(series.x.size());
      }
    } catch (const InputError& error) {
      warn("the fitted curves cannot be drawn between the data: " + error.problems()[0].cause);
    }
  }

  const FitPlan& plan_;
  const Options& options_;
  Scaling scaling_;
  Fit fit_;
};

/// A case file's plan is sound already, and one that a program fills in may not be.
void check_plan(const FitPlan& plan) {
  const auto require = [](bool holds, const char* cause, const char* remedy) {
    if (!holds) throw InputError("fit", cause, remedy);
  };
  require(plan.vary && !plan.parameters.empty() && plan.bounds.size() == plan.parameters.size(),
          "the plan is not whole", "Give vary, and one or more parameters, each with its bounds.");
  require(plan.data.size() > plan.parameters.size(), "the data are too few for the parameters",
          "Give more data, or fit fewer parameters.");
  Point start;
  for (std::size_t i = 0; i < plan.bounds.size(); ++i) {
    const Range bounds = plan.bounds[i];
    start.push_back(plan.parameters[i].value);
    require(std::isfinite(bounds.high - bounds.low) && bounds.low < bounds.high && bounds.holds(start.back()),
            "a parameter's bounds are not finite, or do not hold its value",
            "Give a low and a high one around it.");
  }
  const std::size_t species = plan.vary(start).the_case.species.size();
  for (const Observation& one : plan.data) {
    require(one.species < species &&
                std::isfinite(one.value + one.weight + one.time + one.depth + one.offset) && one.weight > 0,
            "an observation is of no species of the case, is not finite or has no weight",
            "Number the species from 0, and leave out what was not measured.");
  }
}

}  // namespace

std::vector<double> Fit::values() const {
  std::vector<double> values(estimates.size());
  std::ranges::transform(estimates, values.begin(), [](const Estimate& one) { return one.parameter.value; });
  return values;
}

Fit fit(const FitPlan& plan, const Options& options) {
  const Entered own(options);
  FitPlan shielded = plan;
  shielded.vary = own.for_caller(plan.vary);
  check_plan(shielded);
  const Stopwatch watch;
  Fit fitted = Fitter(shielded, own.options).run();
  fitted.quality.seconds = watch.seconds();
  return fitted;
}

}  // namespace seepline::study
