/// Rising lists of numbers.
#pragma once

#include <cstddef>
#include <vector>

namespace seepline {

void sort_unique(std::vector<double>& values);
/// `count` evenly spaced values, with both ends exact.
std::vector<double> even_spread(double from, double to, std::size_t count);

}  // namespace seepline
