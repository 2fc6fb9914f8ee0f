/// What every public function that solves does first.
#pragma once

#include "seepline/solve.hpp"
#include "support/arithmetic.hpp"

namespace seepline {

/// Holds the library's arithmetic until the function returns. Progress is still reported in the caller's.
struct Entered : OwnArithmetic {
  explicit Entered(const Options& callers) : options(callers) {
    options.progress = for_caller(callers.progress);
  }
  Options options;
};

}  // namespace seepline
