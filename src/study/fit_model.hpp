/// The model that a fit searches over: all of its experiments, at all of their observations.
#pragma once

#include <algorithm>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "study/predictor.hpp"

namespace seepline::study {

class FitModel {
 public:
  /// The plan has its experiments. Below the full grade, it solves a long series at a hundred of its times,
  /// and interpolates between them.
  FitModel(const FitPlan& plan, std::span<const Observation> data, Grade grade, const Options& options);

  /// As those of `Predictor`.
  std::vector<double> adapt(std::span<const double> values);
  std::vector<double> operator()(std::span<const double> values);
  /// Solves for these values side by side, so that calls with them return at once.
  void prepare(const std::vector<std::vector<double>>& coming);

  bool is_exact() const;
  bool is_noisy() const;
  /// The step of a difference quotient, from that which suits a smooth solve. It must span any noise.
  double nudge(double smooth) const { return is_noisy() ? std::max(smooth, noisy_nudge) : smooth; }
  /// The worst of the experiments' errors, and all their warnings.
  Result quality() const;

 private:
  static constexpr double noisy_nudge = 3e-3;

  /// An observation's value, between two that are solved for.
  struct Blend {
    std::size_t observation;
    std::size_t before;
    std::size_t after;
    double share;
  };
  struct Part {
    const Experiment* experiment;
    Predictor predictor;
    std::vector<Blend> blends;
    /// The latest solves, by the values that they depend on. A step in another experiment's own parameter
    /// then costs nothing here.
    std::deque<std::pair<std::vector<double>, std::vector<double>>> known = {};

    std::vector<double> own_of(std::span<const double> values) const;
    auto find(const std::vector<double>& own) {
      return std::ranges::find(known, own, [](const auto& one) { return one.first; });
    }
  };

  std::vector<double> predict(std::span<const double> values, bool adapts);

  const Options& options_;
  std::size_t size_;
  std::vector<Part> parts_;
};

}  // namespace seepline::study
