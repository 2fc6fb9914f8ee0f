#include "study/misfit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace seepline::study {
namespace {

// A floor is this share of the least value, and no less than this share of the largest.
constexpr double below_least = 1e-3;
constexpr double below_largest = 1e-11;

auto kind_of(const Observation& one) { return std::tuple(one.experiment, one.species, one.quantity); }

std::map<decltype(kind_of({})), Range> ranges_of(std::span<const Observation> data) {
  std::map<decltype(kind_of({})), Range> ranges;
  for (const Observation& one : data) {
    Range& range = ranges.try_emplace(kind_of(one), Range{one.value, one.value}).first->second;
    range = {std::min(range.low, one.value), std::max(range.high, one.value)};
  }
  return ranges;
}

}  // namespace

double faintest_share(std::span<const Observation> data, std::size_t experiment) {
  double faintest = 1;
  for (const auto& [kind, range] : ranges_of(data)) {
    if (std::get<0>(kind) == experiment) faintest = std::min(faintest, range.low / range.high);
  }
  return faintest;
}

Misfit::Misfit(const FitPlan& plan) : data_(plan.data) {
  const auto ranges = ranges_of(data_);
  for (const Observation& one : data_) {
    const Range& range = ranges.at(kind_of(one));
    if (plan.log_residuals) floors_.push_back(std::max(below_least * range.low, below_largest * range.high));
    observed_.push_back(scaled(observed_.size(), one.value));
  }
}

/// asinh(x / floor) is log x and a constant, to 3e-7 at the least value.
double Misfit::scaled(std::size_t observation, double value) const {
  return floors_.empty() ? value : std::asinh(value / floors_[observation]);
}

double Misfit::unscaled(std::size_t observation, double value) const {
  return floors_.empty() ? value : floors_[observation] * std::sinh(value);
}

std::vector<double> Misfit::scaled(std::vector<double> predicted) const {
  for (std::size_t i = 0; i < predicted.size(); ++i) predicted[i] = scaled(i, predicted[i]);
  return predicted;
}

double Misfit::residual(std::size_t observation, double scaled_prediction) const {
  const double residual = observed_[observation] - scaled_prediction;
  return data_[observation].is_below_limit ? std::min(residual, 0.0) : residual;
}

std::vector<double> Misfit::weighted_residuals(std::vector<double> scaled_predictions) const {
  for (std::size_t i = 0; i < scaled_predictions.size(); ++i)
    scaled_predictions[i] = std::sqrt(data_[i].weight) * residual(i, scaled_predictions[i]);
  return scaled_predictions;
}

}  // namespace seepline::study
