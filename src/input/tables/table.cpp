#include "input/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "input/text/units.hpp"

namespace seepline::input {
namespace {

constexpr std::size_t most_title_rows = 200;
constexpr std::size_t longest_title = 4000;  ///< that is searched for units, back from the header

/// As spreadsheets, R, pandas, SAS and databases write a value that is not there.
bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 14> marks = {"",    "-",    "--",   "–",    "—",   ".",    "na",
                                                      "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none"};
  return cell.size() < 5 && std::ranges::find(marks, lower_case(cell)) != marks.end();
}

std::string_view without_brackets(std::string_view cell) {
  const bool bracketed = cell.size() > 1 && (cell.starts_with('(') || cell.starts_with('['));
  return bracketed ? cell.substr(1, cell.size() - 2) : cell;
}

bool is_row_of_units(const Splitter& splitter, const Row& row) {
  return std::ranges::all_of(row, [&](Cell cell) {
    const std::string_view unit = without_brackets(splitter.view(cell));
    return means_relative(unit) || is_unit(unit);
  });
}

}  // namespace

Table::Table(Source source) : source_(std::move(source)) {
  const auto refuse = [&](std::size_t offset, const std::string& cause, const std::string& remedy) {
    return InputError({source_.locate({"", cause, remedy}, offset)});
  };
  const char delimiter = find_delimiter(source_.text);
  Splitter splitter(source_.text, delimiter);
  std::vector<Row> top;
  for (Row row; top.size() < most_title_rows && !(row = splitter.next()).empty();) top.push_back(row);

  // The header is the last row of two or more names that has numbers below it and no table above it.
  const auto has_pair = [&](const Row& row) { return splitter.count_numeric(row) >= 2; };
  const auto is_gap = [&](Cell cell) { return cell.length > 0 && is_missing(splitter.view(cell)); };
  const auto is_names = [&](const Row& row) {
    const bool is_blank = std::ranges::count_if(row, is_gap) > 1 && !is_row_of_units(splitter, row);
    return row.size() > 1 && splitter.count_numeric(row) == 0 && !is_blank;
  };
  const auto note = [&](std::optional<std::size_t> offset, const std::string& cause,
                        const std::string& remedy) {
    if (offset && std::ranges::find(notes_, cause, &Problem::cause) == notes_.end())
      notes_.push_back(source_.locate({"", cause, remedy}, *offset));
  };
  const auto is_data = [&](const Row& row) { return has_pair(row) && is_numeric(splitter.view(row[0])); };
  auto first = std::ranges::find_if(top, is_data);
  if (first == top.end()) first = std::ranges::find_if(top, has_pair);
  if (first == top.end()) {
    throw refuse(0, "no row has two numbers",
                 "Part the columns with commas, semicolons or tabs, and give times as elapsed numbers, not "
                 "as dates or h:mm. A row that starts with '#' is a comment, unless that cell is in quotes.");
  }
  auto header = std::find_if(std::make_reverse_iterator(first), top.rend(), is_names);
  std::size_t title_end = (*first)[0].offset;
  if (header != top.rend()) {
    first = header.base();
    const auto above = std::next(header);
    const bool has_units = above != top.rend() && is_names(*above) && is_row_of_units(splitter, *header);
    name_columns(has_units ? *above : *header);
    for (std::size_t i = 0; has_units && i < std::min(header->size(), columns_.size()); ++i) {
      const std::string_view unit = without_brackets(splitter.view((*header)[i]));
      columns_[i].is_relative |= means_relative(unit);
      if (!unit.empty() && !means_relative(unit)) columns_[i].unit = unit;
    }
    title_end = (has_units ? *above : *header)[0].offset;
  } else if (Row names = splitter.comment(); !names.empty()) {
    names[0] = {names[0].offset + 1, names[0].length - 1};
    if (names[0].length == 0 && (delimiter == ' ' || names.size() > first->size()))
      names.erase(names.begin());
    if (names.size() == first->size()) {
      name_columns(names);
      title_end = names[0].offset;
    }
  }
  for (auto row = top.begin(); row != first && header == top.rend(); ++row) {
    if (row->size() > 1 && splitter.count_numeric(*row) > 0)
      note((*row)[0].offset, "this row is taken as a title, and is left out",
           "Give the table a header, or start a remark with '#'.");
  }

  const std::size_t named = columns_.size();
  std::optional<std::size_t> text_row;
  const auto add = [&](const Row& row) {
    if (splitter.count_numeric(row) == 0 && std::ranges::any_of(row, is_gap))
      return note(row[0].offset, "this row has only empty cells and text, and is left out",
                  "Fill it in, or remove it.");
    if (splitter.count_numeric(row) == 0 && rows() > 0)
      return void(text_row = text_row.value_or(row[0].offset));
    if (text_row)
      throw refuse(*text_row, "a row of text breaks the data in two",
                   "Keep one table in a file, and start a remark with '#'.");
    if (named > 0 && row.size() > named && (delimiter == ',' || delimiter == ' ') &&
        is_numeric(splitter.view(row[named]))) {
      throw refuse(row[named].offset,
                   fmt::format("this row has {} cells, and the header {}", row.size(), named),
                   "If a number holds a comma or a space, part the columns with semicolons; else name every "
                   "column. From R, write with row.names = FALSE.");
    }
    if (delimiter == ' ' && row.size() < (rows() > 0 ? columns_.size() : named))
      note(row[0].offset, "this row is short of a cell, so the others may be read from the wrong columns",
           "Write NA in an empty cell, or part the columns with tabs or commas.");
    cells_.insert(cells_.end(), row.begin(), row.end());
    starts_.push_back(static_cast<std::uint32_t>(cells_.size()));
    columns_.resize(std::max(columns_.size(), row.size()));
  };
  std::for_each(first, top.end(), add);
  for (Row row; !(row = splitter.next()).empty();) add(row);
  survey();
  if (named == 0 && rows() > 1 && text(0, 0) == "0" && text(0, 1) == "1" &&
      (text(0, 2) == "2" || scan_number(text(1, 0)).value_or(Number{1, ""}).value <= 0))
    note(offset(0, 0),
         "this row is taken as data, but looks like the header that pandas gives unnamed columns",
         "Name the columns.");
  for (std::size_t i = 0; i < columns_.size() && rows() > 0; ++i) {
    const std::string_view cell = text(0, i);
    const bool may_be_units =
        columns_[i].name.find("unit") != std::string::npos || cell.find('/') != std::string_view::npos;
    if (!columns_[i].has_numbers && !is_missing(cell) && may_be_units && is_unit(cell))
      note(offset(0, i), "this column holds units, which are not read",
           "Put each unit in its column's header, as in 'conc [ug/L]', or after its number.");
  }
  note(text_row, "this row has no numbers, and is left out", "Start a remark with '#'.");
  note(splitter.stray_quote, "this quote is not closed in its cell, and is taken as text",
       "Close the quote, or remove it.");
  note(splitter.comment_with_data, "this row has numbers, but starts with '#', and is left out as a comment",
       "If it is data, put its first cell in quotes. If not, put a space after the '#'.");
  note(splitter.dropped_cell, fmt::format("the cells after the first {} of a row are left out", most_columns),
       "Keep only the columns that are used.");
  const std::size_t title_start = title_end - std::min(title_end, longest_title);
  title_units_ =
      units_in(mend_utf8(std::string_view(source_.text).substr(title_start, title_end - title_start)));
}

void Table::name_columns(const std::vector<Cell>& header) {
  for (const Cell cell : header) {
    columns_.push_back(
        parse_header(trimmed(std::string_view(source_.text).substr(cell.offset, cell.length))));
    columns_.back().offset = cell.offset;
  }
}

/// Commas are decimal marks only if some number proves it, and none proves the same of points.
void Table::survey() {
  bool commas = false;
  bool points = false;
  for (std::size_t row = 0; row < rows(); ++row) {
    for (std::size_t column = 0; column < starts_[row + 1] - starts_[row]; ++column) {
      const std::optional<Number> number = scan_number(text(row, column));
      if (!number || !is_numeric(text(row, column))) continue;
      columns_[column].has_numbers = true;
      commas |= number->decimal_mark == ',' && !number->ambiguous;
      points |= number->decimal_mark == '.' && !number->ambiguous;
    }
  }
  decimal_commas_ = commas && !points;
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
  return std::string_view(source_.text).substr(cell.offset, cell.length);
}

std::size_t Table::offset(std::size_t row, std::size_t column) const {
  return cells_[std::min<std::size_t>(starts_[row] + column, starts_[row + 1] - 1)].offset;
}

std::optional<Number> Table::number(std::size_t row, std::size_t column) const {
  const std::string_view cell = text(row, column);
  if (is_missing(cell)) return std::nullopt;
  const std::string mark = lower_case(cell.substr(0, 5));
  if (mark.starts_with('<') || mark == "nd" || mark == "n.d." || mark == "bdl") {
    throw Unreadable{
        fmt::format("'{}' is not a number, but a detection limit", cell.substr(0, 60)),
        "Put the value that should count for it, such as 0 or half the limit; an empty cell is skipped."};
  }
  Number number = parse_number(cell, decimal_commas_);
  if (number.unit.empty()) number.unit = columns_[column].unit;
  return number;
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
