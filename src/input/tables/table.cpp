#include "input/tables/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace seepline::input {

void Table::note(std::optional<std::size_t> offset, const std::string& cause, const std::string& remedy) {
  if (offset && std::ranges::find(notes_, cause, &Problem::cause) == notes_.end())
    notes_.push_back(source_->locate({"", cause, remedy}, *offset));
}

/// Commas are decimal marks only if some number proves it, and none proves the same of points. A workbook's
/// numbers always have points.
void Table::survey() {
  bool commas = false;
  bool points = is_sheet_;
  for (std::size_t row = 0; row < rows(); ++row) {
    for (std::size_t i = 0; i < starts_[row + 1] - starts_[row]; ++i) {
      const std::string_view cell = text(row, i);
      const Content content = content_of(cell);
      TableColumn& column = columns_[i];
      column.has_numbers |= content == Content::number || (is_sheet_ && cell == uncalculated);
      column.has_dates |= content == Content::date;
      column.has_clocks |= content == Content::clock;
      column.has_limits |= content == Content::text && is_below_detection(cell);
      if (cell == "<")
        note(offset(row, i), "this mark stands apart from its value, and is not applied to it",
             "Put both in one cell, as in <0.5.");
      if (content != Content::number || points) continue;
      const Number number = scan_number(cell).value_or(Number{});
      commas |= number.decimal_mark == ',' && !number.ambiguous;
      points |= number.decimal_mark == '.' && !number.ambiguous;
    }
  }
  decimal_commas_ = commas && !points;
}

Table Table::where(std::size_t column, const std::vector<std::string>& values) const {
  const auto is_equal = [](std::string_view cell, const std::string& value) {
    if (cell == value) return true;
    if (!is_numeric(value) || !is_numeric(cell)) return false;
    const Number own = scan_number(cell).value_or(Number{});
    const Number wanted = scan_number(value).value_or(Number{});
    // A formula's result may be off in its last digits.
    return own.unit == wanted.unit && std::abs(own.value - wanted.value) <= 1e-14 * std::abs(wanted.value);
  };
  Table kept = *this;
  kept.cells_.clear();
  kept.starts_ = {0};
  std::set<std::string> others;
  std::map<std::string, std::string_view> spellings;  // the first of each value
  std::set<std::string> unmet(values.begin(), values.end());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view cell = text(row, column);
    const auto found =
        std::ranges::find_if(values, [&](const std::string& value) { return is_equal(cell, value); });
    if (found != values.end()) {
      unmet.erase(*found);
      if (spellings.try_emplace(*found, cell).first->second != cell)
        kept.note(offset(row, column),
                  fmt::format("rows with '{}' are kept with those with '{}', as it is the same number", cell,
                              spellings[*found]),
                  "If they are different labels, put a letter in each.");
      kept.cells_.insert(kept.cells_.end(), cells_.begin() + starts_[row], cells_.begin() + starts_[row + 1]);
      kept.starts_.push_back(static_cast<std::uint32_t>(kept.cells_.size()));
    } else if (cell.empty()) {
      kept.note(offset(row, column),
                fmt::format("rows with nothing under '{}', from this one on, are left out",
                            columns_[column].heading),
                "If they belong to the label above them, fill it in.");
    } else if (std::ranges::count(values, normal_name(cell), normal_name) > 0) {
      kept.note(offset(row, column),
                fmt::format("rows with '{}' are left out, as it is spelt otherwise", cell),
                "If they are meant too, list both spellings under where.");
    }
    if (found == values.end() && !cell.empty() && others.size() < 12) others.emplace(cell);
  }
  if (!unmet.empty()) {
    throw Unreadable{fmt::format("no row has '{}' under '{}'", *unmet.begin(), columns_[column].heading),
                     suggest(*unmet.begin(), {others.begin(), others.end()})};
  }
  kept.columns_[column].is_label = true;
  for (TableColumn& own : kept.columns_)
    own.has_numbers = own.has_dates = own.has_clocks = own.has_limits = false;
  kept.survey();
  kept.decimal_commas_ = decimal_commas_;
  return kept;
}

std::vector<std::size_t> Table::named(std::initializer_list<std::string_view> names) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    std::string dotless = columns_[i].name;
    std::ranges::replace(dotless, '.', '_');
    if (std::ranges::count(names, columns_[i].name) + std::ranges::count(names, dotless) > 0)
      found.push_back(i);
  }
  return found;
}

std::string_view Table::text(std::size_t row, std::size_t column) const {
  if (starts_[row] + column >= starts_[row + 1]) return {};
  const Cell cell = cells_[starts_[row] + column];
  return std::string_view(source_->text).substr(cell.offset, cell.length);
}

std::size_t Table::offset(std::size_t row, std::size_t column) const {
  return cells_[std::min<std::size_t>(starts_[row] + column, starts_[row + 1] - 1)].offset;
}

std::optional<Number> Table::number(std::size_t row, std::size_t column) const {
  const std::string_view cell = text(row, column);
  if (is_missing(cell)) return std::nullopt;
  if (is_below_detection(cell)) {
    throw Unreadable{fmt::format("'{}' is not a number, but a detection limit", cell.substr(0, 60)),
                     "For a fit's data, add 'censored: limit', half or skip beside the file. Elsewhere, put "
                     "the value that should count for it."};
  }
  if (cell == uncalculated && is_sheet_)
    throw Unreadable{"this formula has no stored value",
                     "Open the workbook in a spreadsheet program, and save it."};
  Number number = parse_number(cell, decimal_commas_);
  if (number.unit.empty()) number.unit = columns_[column].unit;
  return number;
}

std::optional<Number> Table::detection_limit(std::size_t row, std::size_t column) const {
  std::string_view cell = text(row, column);
  if (!(take_prefix(cell, "<=") || take_prefix(cell, "<") || take_prefix(cell, "≤")) || !scan_number(cell))
    return std::nullopt;
  Number number = parse_number(cell, decimal_commas_);
  if (number.unit.empty()) number.unit = columns_[column].unit;
  return number;
}

std::size_t column_named(const Table& table, const std::string& name, std::vector<std::size_t> among) {
  const std::vector<TableColumn>& columns = table.columns();
  const char* kind = among.empty() ? "column" : "column of values";
  if (among.empty()) {
    among.resize(columns.size());
    std::iota(among.begin(), among.end(), 0);
  }
  std::vector<std::size_t> found;
  std::ranges::copy_if(among, std::back_inserter(found), [&](std::size_t i) {
    return columns[i].answers_to(name) || std::to_string(i + 1) == name;
  });
  // An exact spelling outranks a loose one.
  const auto is_exact = [&](std::size_t i) {
    return columns[i].spelling == name || columns[i].heading == name;
  };
  if (std::ranges::count_if(found, is_exact) == 1) return *std::ranges::find_if(found, is_exact);
  if (found.size() == 1) return found[0];
  if (found.empty())
    throw Unreadable{fmt::format("the table has no {} '{}'", kind, name),
                     suggest(name, column_names(table, among))};
  throw Unreadable{
      fmt::format("several columns are called '{}'", name),
      fmt::format("Give its position from 1, or one of: {}.", fmt::join(column_names(table, found), ", "))};
}

std::vector<std::string> column_names(const Table& table, const std::vector<std::size_t>& columns) {
  std::vector<std::string> names;
  for (const std::size_t i : columns) {
    const TableColumn& column = table.columns()[i];
    const auto is_alike = [&](std::size_t k) { return table.columns()[k].title() == column.title(); };
    names.push_back(column.name.empty() || std::ranges::count_if(columns, is_alike) > 1
                        ? std::to_string(i + 1)
                    : column.group.empty() ? column.name
                                           : column.title());
  }
  return names;
}

std::vector<std::size_t> time_columns(const Table& table) {
  return table.named({"time", "times", "t", "elapsed", "elapsed_time", "pv", "pore_volumes", "seconds",
                      "minutes", "hour", "hours", "day", "days", "year", "years"});
}

std::vector<std::size_t> depth_columns(const Table& table) { return table.named({"depth", "depths", "z"}); }

std::vector<std::size_t> concentration_columns(const Table& table) {
  return table.named({"concentration", "concentrations", "conc", "conc.", "c", "c/c0", "c/co"});
}

}  // namespace seepline::input
