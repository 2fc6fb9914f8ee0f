/// Everything that keeps a case from being solved: its own faults, and those of its domain.
#pragma once

#include <optional>
#include <vector>

#include "domain/domain.hpp"

namespace seepline {

struct Checked {
  std::vector<Problem> problems;
  std::optional<Domain> domain;  ///< fit to solve only if there are no problems
};
Checked check_case(const Case& the_case);

/// Throws the problems as an `InputError`.
Domain checked_domain(const Case& the_case);

}  // namespace seepline
