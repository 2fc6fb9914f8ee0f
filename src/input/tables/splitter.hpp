/// Cuts a text into rows of cells.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace seepline::input {

struct Cell {
  std::uint32_t offset;
  std::uint32_t length;
};
using Row = std::vector<Cell>;

inline constexpr std::size_t most_columns = 1000;

/// A number, with or without a unit.
bool is_numeric(std::string_view cell);
enum class Content : unsigned char { text, number, date, clock };
Content content_of(std::string_view cell);
/// As spreadsheets, R, pandas, SAS and databases write a value that is not there.
bool is_missing(std::string_view cell);
/// Such as `<0.5` or `n.d.`.
bool is_below_detection(std::string_view cell);
/// The one that gives the most rows of numbers, with the fewest other cells among them.
char find_delimiter(std::string_view text);

class Splitter {
 public:
  /// A space as the delimiter stands for any run of spaces and tabs.
  Splitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  /// The next row with anything in it, without its trailing empty cells; empty at the end.
  Row next();
  std::string_view view(Cell cell) const { return text_.substr(cell.offset, cell.length); }
  std::size_t count_numeric(const Row& row) const;
  /// Dates and clock times.
  std::size_t count_times(const Row& row) const;
  /// Whether it has a number, and another or a time.
  bool has_two_values(const Row& row) const;
  /// The last comment above the first row, where some programs put the header.
  const Row& comment() const { return comment_; }

  // The offset of the first of each thing that deserves a remark.
  std::optional<std::size_t> stray_quote;
  std::optional<std::size_t> comment_with_data;
  std::optional<std::size_t> dropped_cell;  ///< beyond `most_columns`

 private:
  bool is_blank(std::size_t at) const;
  bool ends_cell(std::size_t at) const;
  /// Past the closing mark of a quotation that opens here; else here.
  std::size_t skip_quotation();
  Cell cell();

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  Row comment_;
  bool has_data_ = false;
};

}  // namespace seepline::input
