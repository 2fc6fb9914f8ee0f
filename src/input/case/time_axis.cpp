#include "input/case/time_axis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/calendar.hpp"
#include "model/labels.hpp"

namespace seepline::input {
namespace {

using Columns = std::vector<std::size_t>;

template <class Test>
Columns columns_with(const Table& table, const Test& test) {
  Columns found;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    if (std::invoke(test, table.columns()[i])) found.push_back(i);
  }
  return found;
}

[[noreturn]] void refuse_several(const Table& table, const Columns& columns) {
  throw Unreadable{
      "several columns could be the time",
      fmt::format("Add 'time_column: NAME' beside the file, with its position from 1 or one of: {}.",
                  fmt::join(column_names(table, columns), ", "))};
}

bool says(const TableColumn& column, std::initializer_list<std::string_view> parts) {
  const std::string header = lower_case(column.title() + " " + column.unit);
  return std::ranges::any_of(parts,
                             [&](std::string_view part) { return header.find(part) != std::string::npos; });
}

template <class Test>
bool any_cell(const Table& table, std::size_t column, const Test& test) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (test(table.text(row, column))) return true;
  }
  return false;
}

bool has_own_clock(const Table& table, std::size_t dates) {
  return any_cell(table, dates,
                  [](std::string_view cell) { return scan_date(cell).value_or(WrittenDate{}).clock > 0; });
}

bool counts_minutes(const TableColumn& column) {
  return (says(column, {"m:s", "min:s"}) && !says(column, {"h:m"})) || column.unit == "min";
}

bool is_elapsed(const Table& table, std::size_t clocks) {
  return says(table.columns()[clocks], {"elaps", "since", "durat", "run time"}) ||
         counts_minutes(table.columns()[clocks]) || any_cell(table, clocks, [](std::string_view cell) {
           return scan_clock(cell).value_or(Clock{}).seconds > seconds_per_day;
         });
}

bool is_volume(const Reader& reader, const TableColumn& column) {
  return has_fitting_unit(reader, column, {"length3"}) ||
         (column.unit.empty() && says(column, {"volume"}) && !says(column, {"pore"}));
}

/// Adds the column of times of day, if these dates have none of their own.
TimeColumns with_clock(const Table& table, std::size_t dates) {
  // A time that cannot be read must be refused, and not leave its date at midnight.
  const auto starts_as_clock = [](std::string_view cell) {
    const std::size_t colon = cell.find(':');
    return (colon == 1 || colon == 2) && is_digit(cell[0]);
  };
  Columns clocks = columns_with(table, [](const TableColumn& one) { return !one.has_dates; });
  std::erase_if(clocks, [&](std::size_t i) {
    const TableColumn& own = table.columns()[i];
    if (own.has_clocks || own.has_numbers) return !own.has_clocks;
    return own.name != "time" && !(table.rows() > 0 && starts_as_clock(table.text(0, i)));
  });
  std::erase_if(clocks, [&](std::size_t i) { return is_elapsed(table, i); });
  if (clocks.empty() || has_own_clock(table, dates)) return {dates};
  if (clocks.size() == 1) return {dates, clocks[0]};
  throw Unreadable{"several columns could be the time of day",
                   "Name the date and the time beside the file, as in 'time_column: [Date, Time]'."};
}

}  // namespace

TableKeys::TableKeys(Block& block, bool has_times)
    : file(block.get("file")),
      sheet(block.get("sheet")),
      where(block.get("where")),
      column(block.get("column")) {
  block.refuse_both("table", "file");
  if (const Entry table = block.get("table")) file = table;
  if (!file) block.require("file", "outlet.csv");
  if (!has_times) return;
  time_column = block.get("time_column");
  if (const std::optional<std::size_t> index = block.choice("date_order"))
    order = static_cast<DateOrder>(*index);
}

std::optional<TimeColumns> named_times(Reader& reader, const TableKeys& keys, const Table& table) {
  const std::vector<TableColumn>& columns = table.columns();
  const Columns dates = columns_with(table, &TableColumn::has_dates);
  if (keys.time_column) {
    Columns given;
    for (const Entry& name : keys.time_column.items())
      given.push_back(column_named(table, reader.text(name)));
    if (given.empty() || given.size() > 2 || (given.size() == 2 && !columns[given[1]].has_clocks))
      throw Unreadable{"time_column is one column, or two: a date or a day, and its time of day",
                       "Write it like 'time_column: [Date, Time]', with times such as 10:30 in the second."};
    if (given.size() == 2) return {{given[0], given[1]}};
    if (columns[given[0]].has_dates) return with_clock(table, given[0]);
    const bool is_dated = columns[given[0]].has_clocks && dates.size() == 1 && !is_elapsed(table, given[0]);
    return is_dated ? TimeColumns{dates[0],
                                  has_own_clock(table, dates[0]) ? std::nullopt : std::optional(given[0])}
                    : TimeColumns{given[0]};
  }
  Columns named = time_columns(table);
  const auto unused = std::ranges::find_if(
      named, [&](std::size_t i) { return columns[i].has_clocks && !columns[i].has_numbers; });
  const std::size_t clocks = unused == named.end() ? columns.size() : *unused;
  std::erase_if(named, [&](std::size_t i) { return !columns[i].has_numbers; });
  // Beside dates, a bare T is more often the temperature, and a day's number says less than a clock does.
  std::erase_if(named, [&](std::size_t i) {
    if (!reader.start || dates.empty()) return false;
    if (columns[i].name == "t") return !has_fitting_unit(reader, columns[i], {"time"});
    return columns[i].name.starts_with("day") && (clocks < columns.size() || has_own_clock(table, dates[0]));
  });
  if (named.size() > 1) refuse_several(table, named);
  if (named.empty()) return std::nullopt;
  if (clocks < columns.size() && columns[named[0]].name.starts_with("day")) {
    reader.warn(table.source().locate(
        {keys.file.path, "these times of day are not used, but only the days",
         fmt::format("To add them, give 'time_column: [{}, {}]' beside the file.", named[0] + 1, clocks + 1)},
        columns[clocks].offset));
  }
  return {{named[0]}};
}

std::optional<TimeColumns> likely_times(const Reader& reader, const Table& table) {
  const auto only = [&](Columns found) {
    const Columns named =
        table.named({"date", "dates", "datetime", "date_time", "date/time", "timestamp", "time", "elapsed"});
    const auto is_named = [&](std::size_t i) { return std::ranges::count(named, i) > 0; };
    if (std::ranges::count_if(found, is_named) == 1) return *std::ranges::find_if(found, is_named);
    if (found.size() > 1) refuse_several(table, found);
    return found[0];
  };
  const Columns dates = columns_with(table, &TableColumn::has_dates);
  const Columns clocks = columns_with(table, &TableColumn::has_clocks);
  Columns elapsed = clocks;
  std::erase_if(elapsed, [&](std::size_t i) { return !is_elapsed(table, i); });
  if (!elapsed.empty()) return {{only(elapsed)}};
  if (!dates.empty()) return with_clock(table, only(dates));
  if (const Columns named = table.named({"date", "dates", "datetime", "date_time", "timestamp"});
      !named.empty())
    return {{named[0]}};
  if (!clocks.empty()) return {{only(clocks)}};
  const Columns timed = columns_with(
      table, [&](const TableColumn& one) { return one.has_numbers && one.name.starts_with("time"); });
  if (!timed.empty()) return {{only(timed)}};
  Columns volumes =
      columns_with(table, [&](const TableColumn& one) { return one.has_numbers && is_volume(reader, one); });
  const auto is_summed = [&](std::size_t i) { return says(table.columns()[i], {"cum", "total", "sum"}); };
  if (std::ranges::any_of(volumes, is_summed)) std::erase_if(volumes, std::not_fn(is_summed));
  return volumes.empty() ? std::nullopt : std::optional(TimeColumns{only(volumes)});
}

TimeValues::TimeValues(Reader& reader, const TableKeys& keys, const Table& table, TimeColumns columns,
                       Range range)
    : reader_(reader),
      path_(keys.file.path),
      table_(table),
      columns_(columns),
      range_(range),
      start_(reader.start.value_or(Moment{})) {
  const TableColumn& column = table.columns()[columns.main];
  if (column.has_dates || (column.name.starts_with("date") && !has_fitting_unit(reader, column, {"time"}))) {
    settle_dates(keys.order);
  } else if (column.has_clocks) {
    settle_clocks();
  } else if (!input::is_volume(reader, column)) {
    numbers_.emplace(reader, keys.file, table, columns.main, "time", Measure{"time"}, range);
    if (!keys.time_column) doubt_choice();
  } else {
    kind_ = Kind::volumes;
    numbers_.emplace(reader, keys.file, table, columns.main, "volume", Measure{"length3"}, not_negative);
    if (reader.area > 0) return;
    throw InputError(
        {table.source().locate({path_, "a volume in place of the time needs the column's size",
                                "Give flow.diameter or flow.area, with discharge or darcy_flux."},
                               column.offset)});
  }
}

Problem TimeValues::at_cell(std::size_t row, const std::string& cause, const std::string& remedy) const {
  return table_.source().locate({path_, cause, remedy}, table_.offset(row, columns_.main));
}

/// Other columns that could be the time: one with a like name, or dates that these numbers do not follow.
void TimeValues::doubt_choice() {
  const std::vector<TableColumn>& columns = table_.columns();
  const TableColumn& own = columns[columns_.main];
  const auto warn = [&](const std::string& cause) {
    reader_.warn(table_.source().locate({path_, cause,
                                         "Say which is meant with 'time_column: NAME' beside the file. A "
                                         "clock time needs its colon, as in 10:30."},
                                        own.offset));
  };
  for (const TableColumn& other : columns) {
    if (&other != &own && other.has_numbers && other.name.starts_with("time"))
      warn(fmt::format("the time is taken from '{}', and not from '{}'", own.heading, other.heading));
  }
  const Columns dates = columns_with(table_, &TableColumn::has_dates);
  if (!reader_.start || dates.empty()) return;
  const std::string cause =
      fmt::format("the time is taken from '{}' alone, and not from the dates under '{}'", own.heading,
                  columns[dates[0]].heading);
  if (!has_fitting_unit(reader_, own, {"time"}))
    return warn(cause + "; it has no unit, so it is taken in " + reader_.units.names().time);
  ColumnValues values = numbers_.value();
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    const std::optional<WrittenDate> date = scan_date(table_.text(row, dates[0]));
    if (!date || date->needs_order() || !is_numeric(table_.text(row, columns_.main))) continue;
    const double dated = date->moment(date->order().value_or(DateOrder::day_first)).since(start_);
    const double gap = values.at(row).value_or(0) * reader_.units.seconds() - dated;
    const double slack = 3600 + 0.02 * std::abs(dated);
    if (gap < -slack || gap > slack + (date->clock ? 0 : seconds_per_day))
      return warn(cause + ", which disagree with it");
  }
}

/// One date that could be read in only one order settles the column.
void TimeValues::settle_dates(std::optional<DateOrder> asked) {
  kind_ = Kind::dates;
  const TableColumn& column = table_.columns()[columns_.main];
  std::optional<DateOrder> order = asked;
  if (!order && says(column, {"dd/mm", "dd.mm", "dd-mm", "d/m/y", "tt.mm", "jj/mm"}))
    order = DateOrder::day_first;
  if (!order && says(column, {"mm/dd", "mm-dd-", "m/d/y"})) order = DateOrder::month_first;
  std::optional<std::size_t> open_row;
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    const std::optional<WrittenDate> date = scan_date(table_.text(row, columns_.main));
    if (!date) continue;
    if (!order) order = date->order();
    if (!open_row && date->needs_order()) open_row = row;
    if (date->is_open && date->has_short_year && !has_open_dates_ && !asked)
      reader_.warn(at_cell(row, fmt::format("the last of these numbers is taken as the year, {}", date->year),
                           "Write years with four digits, or give date_order."));
    has_open_dates_ |= date->is_open;
    if (date->zone && !start_.zone && reader_.start) {
      start_.zone = date->zone;
      reader_.warn(at_cell(row, "start has no time zone, so it is taken to be in this one",
                           "Give it its own, as in 2024-03-01 08:00+01:00."));
    }
  }
  if (open_row && !order) {
    throw InputError({at_cell(
        *open_row, "the day and the month of these dates could be swapped",
        "Add 'date_order: day_first' or month_first beside the file, or write dates like 2024-03-01.")});
  }
  order_ = order.value_or(DateOrder::day_first);
}

/// With no date beside them, clock times are elapsed ones, unless they run on from the start's time of day.
void TimeValues::settle_clocks() {
  kind_ = Kind::elapsed;
  const TableColumn& column = table_.columns()[columns_.main];
  counts_minutes_ = counts_minutes(column);
  if (is_elapsed(table_, columns_.main)) return;
  std::size_t row = 0;
  while (!scan_clock(table_.text(row, columns_.main))) ++row;
  const Clock first = scan_clock(table_.text(row, columns_.main)).value_or(Clock{});
  const double start = start_.seconds - seconds_per_day * std::floor(start_.seconds / seconds_per_day);
  const bool is_said = first.is_time_of_day || says(column, {"clock", "of day", "uhrzeit"});
  const bool follows_start = start > 0 && first.seconds >= start;
  constexpr double morning = 6 * 3600;
  if (is_said || follows_start) kind_ = Kind::times_of_day;
  if (!is_said && follows_start) {
    reader_.warn(
        at_cell(row, "these are taken as times of day on the day of the start",
                "Head the column 'clock time' to say so, or 'elapsed time' if they count from the start."));
  } else if (!is_said && first.seconds >= morning) {
    reader_.warn(at_cell(row, "these are taken as the time since the start, and not as times of day",
                         "Head the column 'elapsed time' to say so. For times of day, head it 'clock time', "
                         "and give the case its start."));
  }
}

std::optional<double> TimeValues::clock_at(std::size_t row, std::size_t column) const {
  const std::string_view cell = table_.text(row, column);
  if (is_missing(cell)) return std::nullopt;
  if (const std::optional<Clock> clock = scan_clock(cell))
    return clock->seconds / (counts_minutes_ && !clock->has_seconds ? 60 : 1);
  if (cell == "0") return 0;
  throw Unreadable{fmt::format("'{}' is not a clock time", cell.substr(0, 60)),
                   "Write it like 8:30 or 8:30:15."};
}

std::optional<double> TimeValues::written_at(std::size_t row) const {
  const std::string_view cell = table_.text(row, columns_.main);
  if (is_missing(cell)) return std::nullopt;
  if (kind_ != Kind::dates) {
    const double seconds = clock_at(row, columns_.main).value_or(0);
    if (kind_ == Kind::elapsed) return reader_.convert({seconds, "s"}, {"time"});
    const std::optional<Clock> above =
        row > 0 ? scan_clock(table_.text(row - 1, columns_.main)) : std::nullopt;
    if (above && above->seconds > seconds)
      throw Unreadable{"this time of day comes before the one above it",
                       "If it is on another day, add a column of dates."};
    return reader_.time_of({seconds + seconds_per_day * std::floor(start_.seconds / seconds_per_day)});
  }
  const std::optional<WrittenDate> date = scan_date(cell);
  if (!date) {
    throw Unreadable{fmt::format("'{}' is not a date", cell.substr(0, 60)),
                     is_numeric(cell)
                         ? "In a spreadsheet, format it as a date. In text, write it like 2024-03-01 08:00."
                         : "Write it like 2024-03-01 08:00, with its year."};
  }
  return reader_.time_of({start_.seconds + date->moment(order_).since(start_)});
}

std::optional<double> TimeValues::at(std::size_t row) {
  try {
    std::optional<double> time = numbers_ ? numbers_->at(row) : written_at(row);
    if (columns_.clock) {
      const std::optional<double> clock = clock_at(row, *columns_.clock);
      if (clock && !time)
        throw Unreadable{"this time of day has no date beside it", "Give the date in every row."};
      time = time && clock ? std::optional(*time + reader_.convert({*clock, "s"}, {"time"})) : std::nullopt;
    }
    if (!time) return std::nullopt;
    if (!range_.holds(*time))
      throw Unreadable{fmt::format("this is before the start, {}", date_label(start_.seconds)),
                       "Check start, or leave this row out."};
    ++count_;
    seen_ = {std::min(seen_.low, *time), std::max(seen_.high, *time)};
    return time;
  } catch (const Unreadable& error) {
    throw InputError({at_cell(row, error.cause, error.remedy)});
  }
}

void TimeValues::finish() {
  if (numbers_) numbers_->finish();
  if ((numbers_ && !columns_.clock) || count_ == 0) return;
  std::string how = kind_ == Kind::elapsed        ? (counts_minutes_ ? "as elapsed mm:ss" : "as elapsed h:mm")
                    : kind_ == Kind::times_of_day ? "as times of day"
                    : numbers_                    ? "as days"
                                                  : "as dates";
  if (has_open_dates_) how += order_ == DateOrder::day_first ? ", day first" : ", month first";
  if (columns_.clock) how += fmt::format(", with the time of day from column {}", *columns_.clock + 1);
  note_reading(reader_, path_, table_, columns_.main, "time",
               fmt::format("{}: {} of {} rows, from {} to {}", how, count_, table_.rows(),
                           with_unit(seen_.low, ""), with_unit(seen_.high, reader_.units.names().time)));
}

}  // namespace seepline::input
