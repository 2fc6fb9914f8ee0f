/// Dates as seconds since 1970-01-01 00:00, on a clock that never changes.
#pragma once

#include <optional>
#include <string>

namespace seepline {

inline constexpr double seconds_per_day = 86400;

/// Of its midnight; empty if there is no such day.
std::optional<double> seconds_of_day(int year, int month, int day);
/// `2024-03-01 08:00:00`, to the nearest second or else millisecond. Empty beyond the years 1 to 9999.
std::string date_label(double seconds, bool with_milliseconds = false);

}  // namespace seepline
