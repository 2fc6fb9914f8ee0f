/// The parts of a result that do not depend on how it was computed.
#pragma once

#include <vector>

#include "domain/slabs.hpp"
#include "seepline/case.hpp"
#include "seepline/result.hpp"

namespace seepline {

/// The output depths, then the base if it is not among them: where peaks are sought.
std::vector<double> watched_depths(const Case& problem);

/// The few of `count` rising values that a plot can show, by their positions. The last is always among them,
/// and so is the first if there is room.
std::vector<std::size_t> plotted(std::size_t count, std::size_t most);
inline constexpr std::size_t most_profiles = 8;
inline constexpr std::size_t most_histories = 6;

/// A result of the right shape, with the Darcy fluxes filled in and every concentration 0.
Result blank_result(const Case& problem, const std::vector<Slab>& slabs);

/// The concentration at time 0: the source's or the aquifer's at an end, else the upper slab's.
double initial_concentration(const Case& problem, const std::vector<Slab>& slabs, double depth,
                             std::size_t species);
/// Its limit as time falls to 0, which differs on a jump between two slabs. Exact for linear sorption.
double opening_concentration(const Case& problem, const std::vector<Slab>& slabs, double depth,
                             std::size_t species);
/// s(c) for the concentrations of all species.
double sorbed_at_equilibrium(const Sorption& sorption, std::size_t species, const std::vector<double>& c);
/// The largest concentration that the initial state or a `concentration` boundary sets.
double largest_given(const Case& problem, const std::vector<Slab>& slabs, std::size_t species);
/// Fills in the samples and profiles for an output at time 0.
/// The flux is that of the initial profile, leaving out the spike at any jump.
void set_initial_outputs(const Case& problem, const std::vector<Slab>& slabs,
                         const std::vector<double>& profile_depths, Result& result);
/// The share of the source's concentration that the top has at an offset, in a section.
double source_share(const Section& section, double offset);

/// Once a case has come to rest its fluxes are all noise, and so are the masses of a product that has come
/// and gone. They are then no scale for their own errors. The least flux is a hundredth of what the largest
/// concentration would drive through the layers, and the least mass a thousandth of what it would store.
void set_least_scales(const Case& problem, Result& result);
/// A pulse may come and go between the outputs and leave a budget of noise, so what the layers once held sets
/// a least scale too.
void note_stored(std::size_t species, double mass, Result& result);
/// The largest term in a species' budget at any time.
double mass_scale(const Result& result, std::size_t species);
double mass_balance_error(const Result& result);

/// How a concentration went, at one watched place.
struct Course {
  Peak peak;
  double last = 0;
  double climb = 0;  ///< its final slope, times the final time
};

/// The share of the largest concentration below which a peak cannot be told from the error.
double least_resolved(const Result& result);

/// Fills in the peaks from the courses at the watched depths, once the error is estimated. A concentration
/// that has levelled off to within it peaks at the last time, and so does one that is lost in it.
void set_peaks(Result& result, const std::vector<Course>& courses);

/// Drops the points of a curve that a straight line, on a plain or a log axis, makes needless.
void thin(Curve& curve);

/// Reports as 0 the negative concentrations that are within the error bound.
void clear_negative_noise(Result& result);

}  // namespace seepline
