/// The model that a fit searches over.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "seepline/solve.hpp"
#include "seepline/study.hpp"
#include "solver/resolution.hpp"

namespace seepline::study {

/// The case's values at the observations, as a smooth function of the fitted parameters.
class Predictor {
 public:
  /// A `rough` one is quicker, and good enough to tell one minimum from another.
  Predictor(const Vary& vary, std::span<const Observation> data, bool rough, Options options);

  /// Lays a grid for these values, which later calls keep, so that no change of grid shows in a derivative.
  /// The exact solution needs none. Both methods throw `InputError` or `SolveError`.
  void adapt(std::span<const double> values);
  std::vector<double> operator()(std::span<const double> values);

  bool is_exact() const { return !resolution_; }
  /// The step of a difference quotient, from that which suits a smooth solve. Weather makes the time steps,
  /// and so their errors, jump about as a parameter moves, and a quotient must span that noise.
  double nudge(double smooth) const { return has_switching_steps_ ? std::max(smooth, noisy_nudge) : smooth; }
  /// From `adapt`: its method, error estimate and warnings.
  const Result& quality() const { return quality_; }
  /// An observation's time in the case's unit, for the values of the last call.
  double time_of(const Observation& one) const { return one.time * (one.in_pore_volumes ? pore_volume_ : 1); }

 private:
  static constexpr double noisy_nudge = 3e-3;

  Case observed_case(std::span<const double> values);

  const Vary& vary_;
  std::span<const Observation> data_;
  bool rough_;
  bool has_switching_steps_ = false;
  Options options_;
  double pore_volume_ = 0;
  std::optional<solver::Resolution> resolution_;
  Result quality_;
};

}  // namespace seepline::study
