/// A solve and its error, from the difference to a poorer one.
#pragma once

#include <optional>
#include <string>

#include "results/difference.hpp"
#include "seepline/solve.hpp"
#include "solver/run.hpp"

namespace seepline::solver {

/// An estimate as large as the answer itself, which settles no limit.
inline constexpr double unknown_error = 1;

struct Attempt {
  Run fine;
  Resolution resolution;
  Run poorer = {};
  Difference apart = {};
  double estimate = 0;
};

struct Solution {
  Result result;
  Resolution resolution;  ///< that gave it
};

/// Runs both solves, side by side if it may. Empty if either would pass `budget`.
std::optional<Attempt> attempt(const Domain& domain, const Resolution& coarse, const Resolution& fine,
                               const Options& options, int round, double budget);
/// The same where the poorer one has been run already.
std::optional<Attempt> attempt(const Domain& domain, const Run& poorer, const Resolution& fine,
                               const Options& options, int round, double budget);

/// Marks each verdict on a limit that the error leaves in doubt, and returns whether none is.
bool settle_limits(const Domain& domain, Attempt& made);

Solution conclude(const Domain& domain, Attempt best, const Options& options, const std::string& method);

}  // namespace seepline::solver
