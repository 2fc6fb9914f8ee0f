#include "model/calendar.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace seepline {

std::optional<double> seconds_of_day(int year, int month, int day) {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return seconds_per_day * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

std::string date_label(double seconds, bool with_milliseconds) {
  using std::chrono::milliseconds;
  if (!(seconds >= seconds_of_day(1, 1, 1) && seconds - seconds_per_day + 1 < seconds_of_day(9999, 12, 31)))
    return "";
  const milliseconds since(with_milliseconds ? std::llround(1000 * seconds) : 1000 * std::llround(seconds));
  const auto days = std::chrono::floor<std::chrono::days>(since);
  const std::chrono::year_month_day date{std::chrono::sys_days(days)};
  const std::chrono::hh_mm_ss<milliseconds> clock(since - days);
  const auto fraction = clock.subseconds().count();
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     fraction > 0 ? fmt::format(".{:03}", fraction) : "");
}

}  // namespace seepline
