/// A result before any solve: its shape, and the state at time 0.
#pragma once

#include <cstddef>
#include <vector>

#include "domain/domain.hpp"
#include "seepline/result.hpp"

namespace seepline {

/// A result of the right shape, with the Darcy fluxes filled in and every concentration 0.
Result blank_result(const Domain& domain);

/// The concentration at time 0: the source's or the aquifer's at an end, else the upper slab's.
double initial_concentration(const Domain& domain, double depth, std::size_t species);
/// Its limit as time falls to 0, which differs on a jump between two slabs. Exact for linear sorption.
double opening_concentration(const Domain& domain, double depth, std::size_t species);
/// Fills in the samples and profiles for an output at time 0.
/// The flux is that of the initial profile, leaving out the spike at any jump.
void set_initial_outputs(const Domain& domain, const std::vector<double>& profile_depths, Result& result);
/// The share of the source's concentration that the top has at an offset, in a section.
double source_share(const Section& section, double offset);

}  // namespace seepline
