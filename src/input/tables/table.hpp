/// Tables as spreadsheets and instruments save them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/tables/header.hpp"
#include "input/tables/splitter.hpp"
#include "input/text/number.hpp"
#include "input/text/text.hpp"

namespace seepline::input {

/// The rows of data in a text. Title rows, blank rows and `#` comments are left out.
class Table {
 public:
  /// Throws `InputError` if there are no data, or if a row does not fit the header.
  explicit Table(Source source);

  const Source& source() const { return source_; }
  const std::vector<TableColumn>& columns() const { return columns_; }
  std::size_t rows() const { return starts_.size() - 1; }
  /// What was left out or guessed, and is worth a warning.
  const std::vector<Problem>& notes() const { return notes_; }
  /// The words above the header that could be units. None is used.
  const std::vector<std::string>& title_units() const { return title_units_; }

  /// The columns that have one of these names.
  std::vector<std::size_t> named(std::initializer_list<std::string_view> names) const;
  std::string_view text(std::size_t row, std::size_t column) const;
  std::size_t offset(std::size_t row, std::size_t column) const;
  /// Empty for an empty cell, or one marked as missing. Its unit is the column's unless it has its own.
  /// Throws `Unreadable`.
  std::optional<Number> number(std::size_t row, std::size_t column) const;

 private:
  void name_columns(const std::vector<Cell>& header);
  void survey();

  Source source_;
  std::vector<TableColumn> columns_;
  std::vector<Cell> cells_;
  std::vector<std::uint32_t> starts_ = {0};
  std::vector<Problem> notes_;
  std::vector<std::string> title_units_;
  bool decimal_commas_ = false;
};

/// What a header may call each of the usual columns.
std::vector<std::size_t> time_columns(const Table& table);
std::vector<std::size_t> depth_columns(const Table& table);
std::vector<std::size_t> concentration_columns(const Table& table);

}  // namespace seepline::input
