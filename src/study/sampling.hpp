/// Seeded samples that are the same on every machine, which the standard distributions do not promise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "seepline/study.hpp"

namespace seepline::study {

/// One dimension of a Latin hypercube: a number from each of `count` equal parts of (0, 1), in random order.
std::vector<double> latin_column(std::size_t count, std::uint64_t seed, std::size_t dimension);

/// The value below which this share of a distribution lies.
double quantile(const Distribution& distribution, double share);

}  // namespace seepline::study
