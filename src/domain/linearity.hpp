/// Which cases the Laplace transform can solve.
#pragma once

#include <string>
#include <vector>

#include "domain/domain.hpp"

namespace seepline {

/// The keys that make a case unfit for the Laplace transform, which `user` names as the one who needs it.
std::vector<Problem> find_nonlinearities(const Domain& domain, const std::string& user);

/// Whether the Laplace transform can solve a case, and its `solver` block asks for no method of its own.
bool suits_exact(const Domain& domain);

/// The species in an order in which each comes after its parents; empty if products lead in a circle.
std::vector<std::size_t> parents_first(const Domain& domain);

}  // namespace seepline
