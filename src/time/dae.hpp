/// A DAE that solves its own implicit steps, which is how one with corners and switches gets a Newton's
/// method that knows them.
#pragma once

#include <cstddef>
#include <span>

namespace seepline {

/// du/dt = F(t, y) with 0 = G(u, y). The algebraic unknowns y stay with the system.
class Dae {
 public:
  virtual ~Dae() = default;

  virtual std::size_t size() const = 0;
  /// Solves u − γ F = base, where `state` comes in as a guess. False if a shorter step is needed.
  virtual bool solve(double time, double gamma, std::span<const double> base, std::span<double> state) = 0;
  /// A step is good enough if its errors, times these, add up to no more than 1.
  virtual void error_weights(std::span<const double> state, std::span<double> weights) = 0;
};

}  // namespace seepline
