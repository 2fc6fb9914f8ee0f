/// Water and solute as one DAE. The water does not depend on the solute, so a step solves one and then the
/// other.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flow/computed_flow.hpp"
#include "solver/stage.hpp"
#include "time/dae.hpp"

namespace seepline::solver {

/// The state is the solute's, if there is any, and then the water's. Times count from the period's start.
class FlowSystem final : public Dae {
 public:
  /// `solute` is null for water alone, and else follows `water`.
  FlowSystem(const Domain& domain, flow::ComputedFlow& water, transport::System* solute,
             const transport::Closeness& closeness);

  std::vector<double> initial_state();
  void begin(const Period& period);
  /// A head that a boundary sets takes or gives its node's water at once, which no step of finite length can
  /// follow. False if that cannot be solved.
  bool take_up_jump(std::span<double> state);

  std::size_t size() const override { return solute_size_ + water_.richards().size(); }
  bool solve(double time, double gamma, std::span<const double> base, std::span<double> state) override;
  void error_weights(std::span<const double> state, std::span<double> weights) override;

  std::span<const double> solute_part(std::span<const double> state) const {
    return state.first(solute_size_);
  }
  std::span<const double> water_part(std::span<const double> state) const {
    return state.subspan(solute_size_);
  }
  /// Why the last solve that failed did so.
  const std::string& failure() const { return failure_; }

 private:
  bool solve_both(const flow::Richards::Step& step, std::span<const double> base, std::span<double> state);
  bool solve_solute(double time, double gamma, std::span<const double> base, std::span<double> state);
  void weigh_solute(std::span<const double> state, std::span<double> weights);

  const Domain& domain_;
  flow::ComputedFlow& water_;
  transport::System* solute_;
  std::size_t solute_size_;
  double step_tolerance_;
  double relative_tolerance_;
  Period period_;
  double water_scale_;
  std::vector<double> mass_scales_;  ///< by species
  std::vector<double> solute_weights_;
  std::vector<double> residual_;
  std::string failure_;
};

}  // namespace seepline::solver
