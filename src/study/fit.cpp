/// Fitting a case's numbers to measured values.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "seepline/study.hpp"
#include "solver/entry.hpp"
#include "study/fit_model.hpp"
#include "study/fit_outcome.hpp"
#include "study/misfit.hpp"
#include "study/parallel.hpp"
#include "study/sampling.hpp"
#include "support/stopwatch.hpp"

namespace seepline::study {
namespace {

// The polishing of a minimum ends with a step that is this share of a standard error, or that moves no
// prediction by more than this share of the tolerance.
constexpr double last_step_in_errors = 0.05;
constexpr double last_step_in_tolerances = 0.5;
constexpr int most_corrections = 5;
/// Two solves on different grids differ in the sum of squares by less than this factor.
constexpr double grid_noise = 1.02;
/// A step in the unit cube beyond which the slopes are taken again.
constexpr double far_step = 0.01;
/// A search on a coarse grid ends where that grid's errors would take over.
constexpr SearchLimits coarse_search{
    .nudge = 3e-3, .tolerance = 3e-3, .most_rounds = 30, .shortest_step = 2e-3};
/// A rough model's steps are long, and a difference quotient must span their errors.
constexpr double rough_nudge = 4e-3;

class Fitter {
 public:
  Fitter(const FitPlan& plan, const Options& options)
      : plan_(plan), options_(options), scaling_(plan), misfit_(plan) {}

  Fit run() {
    FitModel model(plan_, plan_.data, Grade::full, options_);
    best_ = {search()};
    if (is_exact_ || is_noisy_ || !correct(model)) polish(model);
    fit_.quality = model.quality();
    if (!best_.has_converged)
      fit_.quality.warnings.emplace_back(
          "the search was still moving when it stopped. Start from these values, or narrow the bounds.");
    describe_fit(plan_, best_, options_, fit_);
    return std::move(fit_);
  }

 private:
  /// On the scale of the residuals.
  Residuals predictions_of(FitModel& model) const {
    return [&](std::span<const double> point) -> Point {
      try {
        return misfit_.scaled(model(scaling_.values(point)));
      } catch (const InputError&) {
        return {};
      } catch (const SolveError&) {
        return {};
      }
    };
  }

  Residuals residuals_of(FitModel& model) const {
    return [this, predictions = predictions_of(model)](std::span<const double> point) {
      return misfit_.weighted_residuals(predictions(point));
    };
  }

  Columns slopes_at(FitModel& model, const Point& point, double nudge) const {
    std::vector<Point> coming = scaling_.around(point, nudge, true);
    coming.push_back(scaling_.values(point));
    model.prepare(coming);
    return slopes_of(predictions_of(model), point, misfit_.scaled(model(coming.back())), nudge, true);
  }

  /// The minimum of the residuals if they followed these slopes from here, and the predictions there.
  std::pair<Minimum, Point> step_from(const Point& point, const Point& predicted,
                                      const Columns& slopes) const {
    const Point here = misfit_.scaled(predicted);
    const auto tangent = [&](std::span<const double> there) {
      Point values = here;
      for (std::size_t k = 0; k < slopes.size(); ++k) {
        for (std::size_t i = 0; i < values.size(); ++i) values[i] += slopes[k][i] * (there[k] - point[k]);
      }
      return values;
    };
    const Minimum next =
        minimise([&](std::span<const double> there) { return misfit_.weighted_residuals(tangent(there)); },
                 point, {1e-6, 1e-10, 100});
    return {next, tangent(next.point)};
  }

  /// Gauss and Newton's steps, with the rough model's slopes and the true model's residuals. Each takes one
  /// solve to the tolerance. False if they do not settle.
  bool correct(FitModel& model) try {
    FitModel rough(plan_, plan_.data, Grade::rough, options_);
    Point point = best_.point;
    Columns slopes;
    Point sloped_at;
    const auto is_near = [&](const Point& other) {
      return std::ranges::equal(point, other, [](double a, double b) { return std::abs(a - b) < far_step; });
    };
    double least = HUGE_VAL;
    for (int round = 0; round < most_corrections; ++round) {
      if (!is_near(sloped_at)) {
        const Point predicted = rough.adapt(scaling_.values(point));
        slopes = slopes_at(rough, sloped_at = point, rough_nudge);
        const Point next = step_from(point, predicted, slopes).first.point;
        if (round == 0 && is_near(next)) point = next;
      }
      const Point predicted = model.adapt(scaling_.values(point));
      const double sum = sum_of_squares(misfit_.weighted_residuals(misfit_.scaled(predicted)));
      if (!(sum < grid_noise * least)) return false;
      least = sum;
      best_ = {point, predicted, slopes, true};
      const auto [next, expected] = step_from(point, predicted, slopes);
      const double variance = sum / static_cast<double>(predicted.size() - point.size());
      if (sum - next.sum_of_squares <= std::pow(last_step_in_errors, 2) * variance ||
          is_within(model.quality().tolerance, predicted, expected))
        return true;
      point = next.point;
    }
    return false;
  } catch (const InputError&) {
    return false;
  } catch (const SolveError&) {
    return false;
  }

  bool is_within(double tolerance, const Point& predicted, const Point& scaled) const {
    std::map<std::tuple<std::size_t, std::size_t, Measured>, std::pair<double, double>>
        kinds;  // the largest, and its change
    for (std::size_t i = 0; i < predicted.size(); ++i) {
      const Observation& one = plan_.data[i];
      auto& [largest, change] = kinds[{one.experiment, one.species, one.quantity}];
      largest = std::max(largest, std::abs(predicted[i]));
      change = std::max(change, std::abs(misfit_.unscaled(i, scaled[i]) - predicted[i]));
    }
    return std::ranges::all_of(kinds, [&](const auto& one) {
      return one.second.second <= last_step_in_tolerances * tolerance * one.second.first;
    });
  }

  /// A search on the true model. A grid that was laid for its start is laid again for the answer.
  void polish(FitModel& model) {
    for (int round = 0; round < (is_exact_ ? 1 : 2); ++round) {
      model.adapt(scaling_.values(best_.point));
      const Minimum found = minimise(
          residuals_of(model), best_.point,
          model.is_exact() ? SearchLimits{1e-6, 1e-11, 200} : SearchLimits{model.nudge(1e-4), 1e-7, 40});
      best_ = {found.point, {}, {}, found.has_converged};
    }
    best_.predicted = model.adapt(scaling_.values(best_.point));
    best_.slopes = slopes_at(model, best_.point, model.is_exact() ? 1e-4 : model.nudge(1e-3));
  }

  /// The case's own values, then the best of a Latin hypercube and as many of the others: the best alone tend
  /// to share one valley.
  std::vector<Point> starts() {
    const std::size_t size = plan_.parameters.size();
    Point guess;
    for (std::size_t i = 0; i < size; ++i) guess.push_back(scaling_.share(i, plan_.parameters[i].value));
    FitModel model(plan_, plan_.data, Grade::coarse, options_);
    model.adapt(scaling_.values(guess));  // what is wrong with the case itself is reported from here
    is_exact_ = model.is_exact();
    is_noisy_ = model.is_noisy();
    const std::size_t count = plan_.starts > 0 ? plan_.starts : is_exact_ ? 3 + 3 * size : 2 + size;
    std::vector<std::pair<double, Point>> tried(4 * (count - 1));
    for (std::size_t i = 0; i < size; ++i) {
      const Point column = latin_column(tried.size(), plan_.seed, i);
      for (std::size_t k = 0; k < tried.size(); ++k) tried[k].second.push_back(column[k]);
    }
    std::vector<Point> coming(tried.size());
    std::ranges::transform(tried, coming.begin(),
                           [&](const auto& one) { return scaling_.values(one.second); });
    model.prepare(coming);
    for (auto& [sum, point] : tried) sum = sum_of_squares(residuals_of(model)(point));
    std::ranges::sort(tried);
    std::vector<Point> chosen = {guess};
    for (std::size_t k = 0; chosen.size() < count; k += 2 * k < count ? 1 : 3)
      chosen.push_back(tried[k].second);
    return chosen;
  }

  Point search() {
    const std::vector<Point> points = starts();
    std::vector<Minimum> found(points.size());
    for_each_in_parallel(points.size(), "searching", options_, [&](std::size_t i, const Options& own) {
      FitModel model(plan_, plan_.data, Grade::coarse, own);
      try {
        model.adapt(scaling_.values(points[i]));
      } catch (const std::runtime_error&) {
        return;  // a start that cannot be solved
      }
      found[i] = minimise(
          residuals_of(model), points[i],
          model.is_exact() || model.is_noisy() ? SearchLimits{model.nudge(1e-4), 1e-4, 30} : coarse_search);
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
    return best.point;
  }

  const FitPlan& plan_;
  const Options& options_;
  Scaling scaling_;
  Misfit misfit_;
  bool is_exact_ = false;
  bool is_noisy_ = false;
  BestFit best_;
  Fit fit_;
};

/// A case file's plan is sound already, and one that a program fills in may not be.
void check_plan(const FitPlan& plan) {
  const auto require = [](bool holds, const char* cause, const char* remedy) {
    if (!holds) throw InputError("fit", cause, remedy);
  };
  require(plan.vary && !plan.parameters.empty() && plan.bounds.size() == plan.parameters.size(),
          "the plan is not whole", "Give vary, and one or more parameters, each with its bounds.");
  require(std::ranges::count(plan.data, false, &Observation::is_below_limit) > std::ssize(plan.parameters),
          "the data are too few for the parameters", "Give more data, or fit fewer parameters.");
  Point start;
  for (std::size_t i = 0; i < plan.bounds.size(); ++i) {
    const Range bounds = plan.bounds[i];
    start.push_back(plan.parameters[i].value);
    require(std::isfinite(bounds.high - bounds.low) && bounds.low < bounds.high && bounds.holds(start.back()),
            "a parameter's bounds are not finite, or do not hold its value",
            "Give a low and a high one around it.");
  }
  for (const Experiment& one : plan.experiments) {
    require(one.vary && std::ranges::all_of(one.parameters, [&](std::size_t i) { return i < start.size(); }),
            "an experiment is not whole", "Give its vary, and the positions of its parameters from 0.");
  }
  const std::size_t species = plan.vary(start).the_case.species.size();
  for (const Observation& one : plan.data) {
    require(one.species < species &&
                std::isfinite(one.value + one.weight + one.time + one.depth + one.offset) && one.weight > 0,
            "an observation is of no species of the case, is not finite or has no weight",
            "Number the species from 0, and leave out what was not measured.");
    require(one.experiment < plan.experiments.size(), "an observation is of no experiment",
            "Number the experiments from 0.");
    require(one.value > 0 || !plan.log_residuals, "a value has no logarithm",
            "Give it as a detection limit, or leave it out.");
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
  if (plan.experiments.empty()) {
    std::vector<std::size_t> all(plan.parameters.size());
    std::iota(all.begin(), all.end(), 0);
    shielded.experiments = {{"", plan.vary, all}};
  }
  shielded.vary = own.for_caller(plan.vary);
  for (Experiment& one : shielded.experiments) one.vary = own.for_caller(one.vary);
  check_plan(shielded);
  const Stopwatch watch;
  Fit fitted = Fitter(shielded, own.options).run();
  fitted.quality.seconds = watch.seconds();
  return fitted;
}

}  // namespace seepline::study
