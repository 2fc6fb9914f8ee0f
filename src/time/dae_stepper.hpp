/// Variable-order BDF by IDA, on a `Dae`.
#pragma once

#include <memory>
#include <span>

#include "time/dae.hpp"

namespace seepline::time {

/// It never interpolates, since the algebraic unknowns are known at the ends of steps alone. After each step
/// the system's last solve is the one that was accepted. Each method may throw `StepFailure`.
class DaeStepper {
 public:
  virtual ~DaeStepper() = default;

  /// Starts afresh at time 0, for a stretch in which nothing jumps or bends. No step goes beyond
  /// `first_stop`.
  virtual void start(std::span<const double> state, double first_stop) = 0;
  /// Returns the time reached, which on the last step toward `stop` is exactly that.
  virtual double step(double stop) = 0;
  virtual std::span<const double> state() const = 0;
  virtual int order() const = 0;
};

/// `longest_step` is 0 for no limit.
std::unique_ptr<DaeStepper> make_ida(Dae& dae, double longest_step);

}  // namespace seepline::time
