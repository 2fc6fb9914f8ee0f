/// When each row of a table was measured: by elapsed time, by the clock, by date, or by the volume pumped.
#pragma once

#include <optional>
#include <string>

#include "input/case/block.hpp"
#include "input/case/columns.hpp"

namespace seepline::input {

/// The keys beside a `file` that say how to read it.
struct TableKeys {
  /// `has_times` is false for a profile.
  TableKeys(Block& block, bool has_times);
  const Table* open(Reader& reader) const { return reader.table(file, sheet, where); }

  Entry file;
  Entry sheet;
  Entry where;
  Entry column;
  Entry time_column;
  std::optional<DateOrder> order;
};

struct TimeColumns {
  std::size_t main;
  std::optional<std::size_t> clock = std::nullopt;  ///< the time of day that goes with a date or a day

  bool holds(std::size_t column) const { return column == main || column == clock; }
};

/// As `time_column` or a column's name gives them. Throws `Unreadable`.
std::optional<TimeColumns> named_times(Reader& reader, const TableKeys& keys, const Table& table);
/// Failing that, the dates, the clock times or the volumes that the table has.
std::optional<TimeColumns> likely_times(const Reader& reader, const Table& table);

/// Reads the times, row by row.
class TimeValues {
 public:
  /// Throws `InputError`.
  TimeValues(Reader& reader, const TableKeys& keys, const Table& table, TimeColumns columns, Range range);

  /// In the case's units; empty for an empty cell. Throws `InputError`, with the cell's place.
  std::optional<double> at(std::size_t row);
  /// Whether those are volumes of water.
  bool is_volume() const { return kind_ == Kind::volumes; }
  /// Of the number that was read last.
  std::string unit() const { return numbers_ ? numbers_->unit() : ""; }
  void finish();

 private:
  enum class Kind { numbers, volumes, dates, elapsed, times_of_day };

  Problem at_cell(std::size_t row, const std::string& cause, const std::string& remedy) const;
  void doubt_choice();
  void settle_dates(std::optional<DateOrder> asked);
  void settle_clocks();
  /// These throw `Unreadable`.
  std::optional<double> clock_at(std::size_t row, std::size_t column) const;
  std::optional<double> written_at(std::size_t row) const;

  Reader& reader_;
  std::string path_;
  const Table& table_;
  TimeColumns columns_;
  Range range_;
  Kind kind_ = Kind::numbers;
  std::optional<ColumnValues> numbers_;
  DateOrder order_ = DateOrder::day_first;
  bool has_open_dates_ = false;
  bool counts_minutes_ = false;  ///< a cell such as 1:30 is minutes and seconds
  Moment start_;
  std::size_t count_ = 0;
  Range seen_ = {any_number.high, any_number.low};
};

}  // namespace seepline::input
