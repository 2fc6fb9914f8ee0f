#include "input/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/text/units.hpp"

namespace seepline::input {
namespace {

using Row = std::vector<Table::Cell>;
constexpr std::size_t most_title_rows = 200;
constexpr std::size_t most_columns = 1000;

/// A spreadsheet's errors start with '#' too: `#N/A`, `#DIV/0!`, `#NAME?`, and `#####` in a narrow column.
bool is_comment(std::string_view first_cell, std::size_t cells) {
  if (!first_cell.starts_with('#')) return false;
  const bool is_one_word = first_cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  const bool is_error =
      is_one_word && (first_cell == "#N/A" || first_cell.ends_with('!') || first_cell.ends_with('?'));
  const bool is_overflow =
      cells > 1 && first_cell.size() > 3 && first_cell.find_first_not_of('#') == std::string::npos;
  return !is_error && !is_overflow;
}

/// Cuts a text into rows of cells. A space as the delimiter stands for any run of spaces and tabs.
class Splitter {
 public:
  Splitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  /// The next row with anything in it, without its trailing empty cells; empty at the end.
  Row next() {
    Row row;
    while (row.empty() && at_ < text_.size()) {
      do {
        const Table::Cell found = cell();
        if (row.size() < most_columns) row.push_back(found);
      } while (at_ < text_.size() && text_[at_++] != '\n');
      while (!row.empty() && row.back().length == 0) row.pop_back();
      if (!row.empty() && is_comment(view(row[0]), row.size())) {
        if (!has_data_ && row.size() > 1) comment_ = row;
        row.clear();
      }
    }
    has_data_ = true;
    return row;
  }
  std::string_view view(Table::Cell cell) const { return text_.substr(cell.offset, cell.length); }
  /// The last comment above the first row, where some programs put the header.
  const Row& comment() const { return comment_; }

 private:
  bool is_blank(std::size_t at) const {
    return at < text_.size() && (text_[at] == ' ' || (text_[at] == '\t' && delimiter_ != '\t'));
  }
  bool ends_cell(std::size_t at) const {
    if (at >= text_.size() || text_[at] == '\n') return true;
    if (delimiter_ != ' ') return text_[at] == delimiter_;
    // A unit in brackets stays with its name.
    return is_blank(at) && !(at + 1 < text_.size() && (text_[at + 1] == '(' || text_[at + 1] == '['));
  }

  Table::Cell cell() {
    while (is_blank(at_)) ++at_;
    const std::size_t start = at_;
    if (at_ < text_.size() && text_[at_] == '"') {
      std::size_t close = text_.find('"', at_ + 1);
      while (close != std::string::npos && text_.substr(close, 2) == "\"\"")
        close = text_.find('"', close + 2);
      if (close != std::string::npos) at_ = close + 1;
    }
    while (!ends_cell(at_)) ++at_;
    std::string_view content = trimmed(text_.substr(start, at_ - start));
    if (content.size() > 1 && content.starts_with('"') && content.ends_with('"')) {
      content = trimmed(content.substr(1, content.size() - 2));
    }
    const std::size_t offset =
        content.empty() ? start : static_cast<std::size_t>(content.data() - text_.data());
    return {static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(content.size())};
  }

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  Row comment_;
  bool has_data_ = false;
};

bool is_numeric(std::string_view cell) {
  const std::optional<Number> number = scan_number(cell);
  return number && (number->unit.empty() || (number->unit[0] != '/' && is_unit(number->unit)));
}

std::size_t count_numeric(const Splitter& splitter, const Row& row) {
  return std::ranges::count_if(row, [&](Table::Cell cell) { return is_numeric(splitter.view(cell)); });
}

/// The one that gives the most rows of numbers, with the fewest other cells among them.
char find_delimiter(std::string_view text) {
  char best = ',';
  std::pair<long, long> best_score;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    Splitter splitter(text.substr(0, 100'000), delimiter);
    std::pair<long, long> score;
    for (std::size_t i = 0; i < 2 * most_title_rows; ++i) {
      const Row row = splitter.next();
      const std::size_t numbers = count_numeric(splitter, row);
      if (numbers < 2) continue;
      ++score.first;
      score.second -= std::ranges::count_if(row, [&](Table::Cell cell) {
        return !is_numeric(splitter.view(cell)) &&
               splitter.view(cell).find_first_of("\t;|, ") != std::string::npos;
      });
    }
    if (score.first > 0 && score > best_score) {
      best = delimiter;
      best_score = score;
    }
  }
  return best;
}

bool is_relative(std::string_view unit) {
  const std::string lower = lower_case(unit);
  return lower == "-" || lower == "c/c0" || lower == "c/co" || lower == "relative" ||
         lower == "dimensionless";
}

/// `Time (h)`, `time [h]`, `time (h) elapsed`, `time, h`, `time/h`, `time in h` and `time_h` are all `time`
/// in `h`.
TableColumn parse_header(std::string_view text) {
  const std::size_t close = text.find_last_of(")]");
  if (close != std::string::npos) {
    const std::size_t open = text.rfind(text[close] == ']' ? " [" : " (", close) + 1;
    const std::size_t bracket = open > 0 ? open : text.find_first_of("([");
    const std::string_view unit =
        bracket < close ? trimmed(text.substr(bracket + 1, close - bracket - 1)) : "";
    if (bracket < close && (close + 1 == text.size() || is_relative(unit) || is_unit(unit))) {
      return {.name = normal_name(text.substr(0, bracket)),
              .unit = is_relative(unit) ? "" : std::string(unit),
              .is_relative = is_relative(unit)};
    }
  }
  for (std::size_t at = 1; at + 1 < text.size() && at < 80; ++at) {
    if (std::string_view(" ,/_").find(text[at]) == std::string::npos) continue;
    std::string unit(trimmed(text.substr(at + 1)));
    if (unit.starts_with("in ") || unit.starts_with("in_")) unit.erase(0, 3);
    replace_all(unit, "_per_", "/");
    std::ranges::replace(unit, '_', '/');
    if (unit.size() == 3 && (unit.ends_with("gL") || unit.ends_with("gl"))) unit.insert(2, "/");
    // In `Time t` the last word is a symbol, not the tonne.
    if (!unit.empty() && unit != "t" && (is_letter(unit[0]) || unit[0] < 0 || unit[0] == '%') &&
        is_unit(unit)) {
      return {normal_name(text.substr(0, at)), unit};
    }
  }
  const bool is_bare_unit = text.size() > 1 && is_unit(text);
  return {normal_name(text), is_bare_unit && is_letter(text[0]) ? std::string(text) : ""};
}

std::string_view without_brackets(std::string_view cell) {
  const bool bracketed = cell.size() > 1 && (cell.starts_with('(') || cell.starts_with('['));
  return bracketed ? cell.substr(1, cell.size() - 2) : cell;
}

bool is_row_of_units(const Splitter& splitter, const Row& row) {
  return std::ranges::all_of(row, [&](Table::Cell cell) {
    const std::string_view unit = without_brackets(splitter.view(cell));
    return is_relative(unit) || is_unit(unit);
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
  const auto has_pair = [&](const Row& row) { return count_numeric(splitter, row) >= 2; };
  const auto is_names = [&](const Row& row) { return row.size() > 1 && count_numeric(splitter, row) == 0; };
  const auto is_data = [&](const Row& row) { return has_pair(row) && is_numeric(splitter.view(row[0])); };
  auto first = std::ranges::find_if(top, is_data);
  if (first == top.end()) first = std::ranges::find_if(top, has_pair);
  if (first == top.end()) {
    throw refuse(0, "no row has two numbers",
                 "Part the columns with commas, semicolons or tabs, and give times as elapsed numbers, not "
                 "as dates or h:mm.");
  }
  auto header = std::find_if(std::make_reverse_iterator(first), top.rend(), is_names);
  if (header != top.rend()) {
    first = header.base();
    const auto above = std::next(header);
    const bool has_units = above != top.rend() && is_names(*above) && is_row_of_units(splitter, *header);
    name_columns(has_units ? *above : *header);
    for (std::size_t i = 0; has_units && i < std::min(header->size(), columns_.size()); ++i) {
      const std::string_view unit = without_brackets(splitter.view((*header)[i]));
      columns_[i].is_relative |= is_relative(unit);
      if (!unit.empty() && !is_relative(unit)) columns_[i].unit = unit;
    }
  } else if (Row names = splitter.comment(); !names.empty()) {
    names[0] = {names[0].offset + 1, names[0].length - 1};
    if (names[0].length == 0) names.erase(names.begin());
    if (names.size() == first->size()) name_columns(names);
  }

  const std::size_t named = columns_.size();
  const auto add = [&](const Row& row) {
    if (count_numeric(splitter, row) == 0 && rows() > 0) {
      if (notes_.empty()) {
        notes_.push_back(source_.locate({"", "this row has no numbers, and is left out", ""}, row[0].offset));
      }
      return;
    }
    if (!notes_.empty()) {
      notes_[0].cause = "a row of text breaks the data in two";
      notes_[0].remedy = "Keep one table in a file, and start a remark with '#'.";
      throw InputError(notes_);
    }
    if (named > 0 && row.size() > named && (delimiter == ',' || delimiter == ' ') &&
        is_numeric(splitter.view(row[named]))) {
      throw refuse(
          row[named].offset, fmt::format("this row has {} cells, and the header {}", row.size(), named),
          "If a number holds a comma or a space, part the columns with semicolons; else name every column.");
    }
    cells_.insert(cells_.end(), row.begin(), row.end());
    starts_.push_back(static_cast<std::uint32_t>(cells_.size()));
    columns_.resize(std::max(columns_.size(), row.size()));
  };
  std::for_each(first, top.end(), add);
  for (Row row; !(row = splitter.next()).empty();) add(row);
  survey();
  note_unit_in_title(header != top.rend() ? (*header)[0].offset : cells_[0].offset);
}

void Table::note_unit_in_title(std::size_t end) {
  const auto find_unit = [](std::string_view text) {
    const std::string lower = lower_case(text);
    return std::min({lower.find("g/l"), lower.find("mol/l"), lower.find("ppm"), lower.find("ppb")});
  };
  const std::size_t at = find_unit(std::string_view(source_.text).substr(0, end));
  if (at == std::string::npos || std::ranges::any_of(columns_, [&](const TableColumn& one) {
        return find_unit(one.unit) != std::string::npos;
      }))
    return;
  notes_.push_back(
      source_.locate({"", "a unit above the header is not used, so the values are taken in the case's units",
                      "Put the unit in its column's header, as in 'chloride (ug/L)'."},
                     at));
}

void Table::name_columns(const std::vector<Cell>& header) {
  for (const Cell cell : header) {
    columns_.push_back(
        parse_header(trimmed(std::string_view(source_.text).substr(cell.offset, cell.length))));
    TableColumn& column = columns_.back();
    column.offset = cell.offset;
    column.is_relative |=
        column.name.ends_with("c/c0") || column.name.ends_with("c/co") || column.name.starts_with("relative");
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
    if (std::ranges::find(names, columns_[i].name) != names.end()) found.push_back(i);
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
  for (const std::string_view missing : {"", "-", "na", "n/a", "#n/a", "nan"}) {
    if (cell.size() == missing.size() && lower_case(cell) == missing) return std::nullopt;
  }
  const std::string mark = lower_case(cell.substr(0, 5));
  if (mark.starts_with('<') || mark == "nd" || mark == "n.d." || mark == "bdl") {
    throw Unreadable{fmt::format("'{}' is not a number, but a detection limit", cell.substr(0, 60)),
                     "Put the value that should count for it, such as 0 or half the limit; in measured data "
                     "an empty cell is skipped."};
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
