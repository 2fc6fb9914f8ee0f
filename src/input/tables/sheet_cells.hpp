/// The cells of a sheet as text, with its merged ones filled in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/tables/splitter.hpp"

namespace seepline::input {

/// From 1.
struct Place {
  std::size_t row = 0;
  std::size_t column = 0;
};
/// From `B7`.
Place parse_place(std::string_view text);

/// A cell's text in UTF-8, with nothing in it that would end a cell or a row.
std::string one_line(std::string_view text);

/// Every method throws `Unreadable` for damage, or at a limit.
class SheetCells {
 public:
  /// Stores a text, which any number of cells may then hold.
  Cell keep(std::string_view text);
  /// In rising order.
  void add(Place place, Cell text);
  /// Of a range such as `B1:D2`, once all cells are added. Each of its cells gets the first one's text,
  /// unless that is a title or a note, alone in its row.
  void merge(std::string_view range);
  /// A line for each row, with tabs between its cells.
  std::string text();

 private:
  struct Entry {
    std::uint32_t row;
    std::uint32_t column;
    Cell text;

    std::pair<std::size_t, std::size_t> place() const { return {row, column}; }
  };
  void count(std::size_t bytes);

  std::string texts_;
  std::vector<Entry> entries_;
  std::vector<Entry> merged_;
  std::size_t bytes_ = 0;
};

}  // namespace seepline::input
