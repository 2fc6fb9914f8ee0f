/// A table's columns as values of a case. What is not fully understood about one is remarked on.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/case/reader.hpp"

namespace seepline::input {

/// The species that a column is headed with.
std::optional<std::size_t> species_of(const Reader& reader, const TableColumn& column);
/// What a column of concentrations measures: pure numbers if they are shares of the key `c0`. Throws
/// `Unreadable` if that key is lacking, or is given for values that have a unit.
Measure measure_of_data(const Reader& reader, const TableColumn& column, const Entry& c0,
                        std::size_t species);
/// Whether the column's header has a unit of this kind.
bool has_fitting_unit(const Reader& reader, const TableColumn& column, const Measure& measure);
/// The one among `columns` that has this name or position; or, with no name, the only one with a fitting
/// unit. Throws `Unreadable`.
std::size_t pick_column(const Reader& reader, const Table& table, const std::vector<std::size_t>& columns,
                        const std::string& name, const Measure& measure);

/// For `solve check`. `found` says in what unit the column was, and what it held.
void note_reading(Reader& reader, const std::string& path, const Table& table, std::size_t column,
                  const std::string& role, const std::string& found);

/// Reads one column, row by row.
class ColumnValues {
 public:
  /// `role` says what the values are taken as, such as `time`.
  ColumnValues(Reader& reader, const Entry& file, const Table& table, std::size_t column, std::string role,
               Measure measure, Range range);

  /// In the case's units; empty for an empty cell. Throws `InputError`, with the cell's place.
  std::optional<double> at(std::size_t row) { return at(row, measure_.species); }
  std::optional<double> at(std::size_t row, std::size_t species) { return read(row, species, false); }
  /// The same for the 0.5 of `<0.5`; empty if the cell gives no limit.
  std::optional<double> limit_at(std::size_t row, std::size_t species) { return read(row, species, true); }
  /// Of the value that was read last.
  const std::string& unit() const { return unit_; }
  /// Once the rows are read: warns of a header that leaves a doubt, and notes what was read for `solve
  /// check`.
  void finish();

 private:
  std::optional<double> read(std::size_t row, std::size_t species, bool as_limit);
  /// A wrong unit in the header is blamed on the header.
  double factor_for_unit() const;
  Problem at_header(const std::string& cause, const std::string& remedy) const;
  void doubt_header() const;

  Reader& reader_;
  std::string path_;
  const Table& table_;
  std::size_t index_;
  const TableColumn& column_;
  std::string role_;
  Measure measure_;
  Range range_;
  std::vector<std::string> guesses_;  ///< the likely units that fit
  std::string unit_;
  std::optional<double> factor_;
  std::size_t count_ = 0;
  std::size_t bare_count_ = 0;
  Range seen_;
};

}  // namespace seepline::input
