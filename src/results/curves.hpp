/// Which curves a plot shows, and with how many points.
#pragma once

#include <cstddef>
#include <vector>

#include "domain/domain.hpp"
#include "seepline/result.hpp"

namespace seepline {

/// The few of `count` rising values that a plot can show, by their positions. The last is always among them,
/// and so is the first if there is room.
std::vector<std::size_t> plotted(std::size_t count, std::size_t most);
inline constexpr std::size_t most_profiles = 8;
inline constexpr std::size_t most_histories = 6;

/// Drops the points of a curve that a straight line, on a plain or a log axis, makes needless.
void thin(Curve& curve);

}  // namespace seepline
