/// Finding a peak or a crossing between two times that hold one.
#pragma once

#include <functional>
#include <utility>

namespace seepline {

using Signal = std::function<double(double)>;

/// The time and the value.
std::pair<double, double> find_maximum(const Signal& signal, double from, double to);
/// When the signal rises through `level`, given that it is above it at `to`.
double find_crossing(const Signal& signal, double level, double from, double to);

}  // namespace seepline
