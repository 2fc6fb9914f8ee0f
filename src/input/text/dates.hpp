/// Dates and clock times as people and their programs write them.
#pragma once

#include <optional>
#include <string_view>

namespace seepline::input {

/// `8:30`, `36:05:10.5` or `8:30 PM`.
struct Clock {
  double seconds = 0;
  bool has_seconds = false;     ///< else it could also be minutes and seconds
  bool is_time_of_day = false;  ///< by its AM or PM
};
std::optional<Clock> scan_clock(std::string_view text);

enum class DateOrder { day_first, month_first };

/// A moment on the writer's clock.
struct Moment {
  double seconds = 0;                         ///< since 1970
  std::optional<double> zone = std::nullopt;  ///< how far that clock is ahead of UTC, if it says

  /// Zones count only if both have one.
  double since(const Moment& start) const {
    return seconds - start.seconds - (zone && start.zone ? *zone - *start.zone : 0);
  }
};

/// `2024-03-01 08:00`, `1.3.2024`, `3/1/24 8:00 AM` or `1 March 2024`.
struct WrittenDate {
  int year = 0;
  int month = 0;  ///< if `is_open`, these two are as they would be with the day first
  int day = 0;
  bool is_open = false;         ///< it starts with two numbers, which either order could explain
  bool has_short_year = false;  ///< of two digits, taken to be from 1969 to 2068
  std::optional<double> clock = std::nullopt;
  std::optional<double> zone = std::nullopt;

  /// The order that this date proves by itself.
  std::optional<DateOrder> order() const;
  bool needs_order() const { return is_open && day != month && !order(); }
  /// Throws `Unreadable` if there is no such day.
  Moment moment(DateOrder order) const;
};
/// Empty unless the whole text has the shape of a date.
std::optional<WrittenDate> scan_date(std::string_view text);

/// A date that stands alone, so that nothing settles its order. Throws `Unreadable`.
Moment parse_date(std::string_view text);

}  // namespace seepline::input
