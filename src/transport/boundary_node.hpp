/// The two boundaries, as they act on the first and the last node.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "domain/domain.hpp"
#include "transport/local.hpp"

namespace seepline::transport {

/// The node gains supply − loss × c. A reservoir is extra storage on the node, and shares its equation.
///
/// Where the concentration is given, the node's state goes on collecting what the layers do to it,
/// unreplenished. The mass that the boundary has supplied is then what the node really holds, less that
/// state.
struct BoundaryNode {
  BoundaryNode(const Boundary& condition, std::size_t at, BudgetTerm counted, std::size_t species);

  /// `inward` is the Darcy flux into the layers.
  void update(double inside, double time, double inward);
  bool is_given() const { return boundary->type == Boundary::Type::concentration; }

  const Boundary* boundary;
  std::size_t node;
  BudgetTerm budget_term;
  std::vector<double> supplies;  ///< by species; the concentration itself, where that is given
  std::vector<double> losses;
  /// An exchanger in pure water has no equilibrium. So water that brings none of its ions is given a trace of
  /// each, by species.
  std::vector<std::pair<std::size_t, double>> least_ions;
};

}  // namespace seepline::transport
