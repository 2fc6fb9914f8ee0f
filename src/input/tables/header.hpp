/// What a column's header says, as people write it and as R, pandas and MATLAB rewrite it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace seepline::input {

struct TableColumn {
  std::string heading = {};   ///< whole; empty if the table has no header
  std::string spelling = {};  ///< without its unit
  std::string name = {};      ///< the same in normal form
  std::string unit = {};      ///< if it is plainly marked as one
  /// Else the words that could be its unit, as in `Time..min.`. One counts only where its dimension fits.
  std::vector<std::string> likely_units = {};
  std::size_t offset = 0;  ///< of its header
  bool has_numbers = false;
  bool is_relative = false;  ///< its header says C/C0, or that it has no unit
  std::string group = {};    ///< what an upper row of the header says of it and its neighbours
  bool has_dates = false;
  bool has_clocks = false;
  bool has_limits = false;  ///< cells such as `<0.5`
  bool is_label = false;    ///< rows were chosen by it

  /// With its group.
  std::string title() const { return group.empty() ? heading : group + " " + heading; }
  /// Whether this is what it is called, with or without its unit and its group.
  bool answers_to(std::string_view wanted) const;
};

TableColumn parse_header(std::string_view heading);

using HeaderRow = std::vector<std::string_view>;
bool is_row_of_units(const HeaderRow& row);
/// Whether the row above a header is a part of it, as one with merged cells is, and not a title.
bool is_upper_row(const HeaderRow& upper, const HeaderRow& names, std::size_t width);
/// From a row of names, with any above it that groups them and any below that gives their units.
std::vector<TableColumn> parse_header(const HeaderRow& upper, const HeaderRow& names, const HeaderRow& units);

/// Every run of words in a text that could be a unit, the longest at each place.
std::vector<std::string> units_in(std::string_view text);
/// Such as `-`, `C/C0` or `Ce/C₀`.
bool means_relative(std::string_view unit);
/// Whether a header names a logarithm or a factor, which no reader applies.
bool names_a_scale(const TableColumn& column);

}  // namespace seepline::input
