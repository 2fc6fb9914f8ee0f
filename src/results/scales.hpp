/// What errors are shares of, and what is too small to tell from them.
#pragma once

#include <array>
#include <cstddef>

#include "domain/domain.hpp"
#include "seepline/result.hpp"

namespace seepline {

/// Fluxes and masses are allowed this many times the tolerance.
inline constexpr double flux_allowance = 100;

inline constexpr std::array budget_terms = {&Budget::stored,      &Budget::initial, &Budget::entered_top,
                                            &Budget::left_bottom, &Budget::reacted, &Budget::drained};

/// Once a case has come to rest its fluxes are all noise, and so are the masses of a product that has come
/// and gone. They are then no scale for their own errors. The least flux is a hundredth of what the largest
/// concentration would drive through the layers, and the least mass a thousandth of what it would store.
void set_least_scales(const Domain& domain, Result& result);
/// A pulse may come and go between the outputs and leave a budget of noise, so what the layers once held sets
/// a least scale too.
void note_stored(std::size_t species, double mass, Result& result);
/// The largest term in a species' budget at any time.
double mass_scale(const Result& result, std::size_t species);
double mass_balance_error(const Result& result);

/// Reports as 0 the negative concentrations that are within the error bound.
void clear_negative_noise(Result& result);

}  // namespace seepline
