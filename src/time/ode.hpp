/// What transport/ offers and time/ integrates, so that neither includes the other.
#pragma once

#include <cstddef>
#include <span>

namespace seepline {

/// du/dt = F(t, y), where the variables y = C(t, u) are the concentrations that go with the masses u.
/// A function that returns false has met a state that it cannot evaluate, and a shorter step may help.
class Ode {
 public:
  virtual ~Ode() = default;

  virtual std::size_t size() const = 0;
  /// One Newton step then solves an implicit step exactly.
  virtual bool is_linear() const = 0;

  /// Sets y = C(t, u).
  virtual bool find_variables(double time, std::span<const double> state) = 0;
  /// y as it stands. There may be fewer of them than states.
  virtual std::span<const double> variables() const = 0;
  /// F at the time of the last `find_variables`.
  virtual bool rates(std::span<const double> variables, std::span<double> rates) = 0;

  /// Replaces b by the x that solves (I − γ ∂F/∂u) x = b, with the Jacobian where `rates` was last called.
  /// Returns the change in y that goes with x.
  virtual std::span<const double> solve_newton(double gamma, std::span<double> right) = 0;
  enum class Switching {
    none,
    passed,  ///< a switch in F, beyond which the Jacobian does not hold
    held,    ///< at a switch that it would have leapt over; the step then conserves nothing, and another must
             ///< follow
  };
  /// What becomes of a Newton step that takes `step` off u and `change` off y. It may be shortened.
  virtual Switching limit_step(std::span<double> /*step*/, std::span<const double> /*change*/) const {
    return Switching::none;
  }

  /// One over the error that each state may take in a step.
  virtual void error_weights(std::span<const double> state, std::span<double> weights) = 0;
};

}  // namespace seepline
