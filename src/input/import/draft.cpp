#include "input/import/draft.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/limits.hpp"

namespace seepline::input {
namespace {

constexpr std::size_t line_width = 110;
constexpr std::size_t most_points_in_case = 12;

std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
  return text;
}

std::string as_comment(const std::string& words) {
  std::string text = "#";
  std::size_t start = 0;
  for (std::size_t at = 0; at < words.size();) {
    const std::size_t end = std::min(words.find(' ', at), words.size());
    if (text.size() - start + end - at > line_width) {
      start = text.size();
      text += "\n#  ";
    }
    text += " " + printable(words.substr(at, end - at));
    at = end + 1;
  }
  return text + "\n";
}

std::string with_label(const std::string& name, const std::string& unit) {
  return unit.empty() ? name : fmt::format("{} ({})", name, unit);
}

/// The last knot to which a straight line from `first` passes close by all those between.
std::size_t end_of_line(const std::vector<Knot>& knots, std::size_t first) {
  constexpr double rounding = 5e-6;
  const Knot& start = knots[first];
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
  for (std::size_t i = first + 1; i < knots.size(); ++i) {
    const double run = knots[i].at - start.at;
    if (run <= 0) return i;
    const double slope = (knots[i].value - start.value) / run;
    if (slope < low || slope > high || knots[i].at == knots[i - 1].at) return i - 1;
    const double slack =
        rounding * std::max(std::abs(start.value.value), std::abs(knots[i].value.value)) / run;
    low = std::max(low, slope - slack);
    high = std::min(high, slope + slack);
  }
  return knots.size() - 1;
}

}  // namespace

std::string spelt(double value, std::string_view unit) {
  return fmt::format("{:.12g}{}{}", value == 0 ? 0.0 : value, unit.empty() ? "" : " ", unit);
}

std::string spelt_axis(const std::vector<double>& values) {
  constexpr std::size_t fewest_for_a_range = 6;
  std::string text;
  std::size_t line_start = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::size_t end = i + 1;
    const auto is_even = [&] {
      const double step = values[i + 1] - values[i];
      return std::abs(values[end] - values[i] - static_cast<double>(end - i) * step) <=
             1e-11 * std::abs(values[end]);
    };
    while (end < values.size() && is_even()) ++end;
    const bool is_full = text.size() - line_start > line_width - 20;
    if (is_full) line_start = text.size();
    if (i > 0) text += is_full ? ",\n    " : ", ";
    if (end - i < fewest_for_a_range) {
      text += spelt(values[i]);
      continue;
    }
    std::string range =
        fmt::format("{{from: {}, to: {}, count: {}}}", spelt(values[i]), spelt(values[end - 1]), end - i);
    if (end - i == values.size()) return range;
    text += range;
    i = end - 1;
  }
  return "[" + text + "]";
}

std::vector<Knot> thinned(Series::Shape shape, const std::vector<Knot>& knots) {
  std::vector<Knot> kept = {knots.at(0)};
  for (std::size_t i = 0; i + 1 < knots.size();) {
    i = shape == Series::Shape::steps ? i + 1 : end_of_line(knots, i);
    const bool changes = knots[i].value.value != kept.back().value.value;
    if (changes || (shape == Series::Shape::linear && (i + 1 < knots.size() || kept.size() > 1) &&
                    knots[i].at > kept.back().at))
      kept.push_back(knots[i]);
  }
  return kept;
}

Draft::Draft(const std::string& name, std::string prefix, LongSeries long_series)
    : case_{{name, ""}}, prefix_(std::move(prefix)), long_series_(long_series) {}

void Draft::line(int level, const std::string& text, const Field& from, std::string_view comment) {
  constexpr std::size_t comment_column = 44;
  Source& yaml = case_.source;
  yaml.origins.push_back({yaml.text.size(), from.source, from.offset});
  const std::string own = std::string(2 * static_cast<std::size_t>(level), ' ') + text;
  if (comment.empty()) comment = from.name;
  yaml.text +=
      trimmed(comment).empty() ? own + "\n" : fmt::format("{:<{}}  # {}\n", own, comment_column, comment);
}

void Draft::title(const std::string& text) {
  std::string quoted = printable(text);
  replace_all(quoted, "'", "''");
  if (!trimmed(quoted).empty()) line(0, "title: '" + quoted + "'");
}

void Draft::value(int level, const std::string& key, const Field& value, std::string_view unit) {
  line(level, key + ": " + spelt(value, unit), value);
}

void Draft::wrapped(int level, const std::string& start, const std::vector<std::string>& items,
                    const std::string& end, const Field& from) {
  std::string text = start;
  bool is_first = true;
  for (const std::string& item : items) {
    if (text.size() + item.size() > line_width - 20) {
      line(is_first ? level : level + 1, text, {0, is_first ? from.name : "", from.source, from.offset});
      text.clear();
      is_first = false;
    }
    text += (text.empty() || &item == items.data() ? "" : " ") + item + (&item == &items.back() ? end : ",");
  }
  line(is_first ? level : level + 1, text, {0, is_first ? from.name : "", from.source, from.offset});
}

void Draft::series(int level, const std::string& key, const Quantity& quantity, Series::Shape shape,
                   const std::vector<Knot>& knots) {
  const std::vector<Knot> kept = thinned(shape, knots);
  const Field& first = kept[0].value;
  if (kept.size() == 1) return value(level, key, first, quantity.unit);
  const std::string word = shape == Series::Shape::steps ? "steps" : "linear";
  if (kept.size() <= most_points_in_case || long_series_ == LongSeries::in_case) {
    std::vector<std::string> points(kept.size());
    std::ranges::transform(kept, points.begin(), [](const Knot& one) {
      return fmt::format("[{}, {}]", spelt(one.at), spelt(one.value));
    });
    values_ += 3 * points.size();
    return wrapped(level, fmt::format("{}: {{{}: [", key, word), points, "]}", first);
  }
  std::vector<DraftColumn> columns = {{with_label(quantity.axis, quantity.axis_unit), {}},
                                      {with_label(key, quantity.unit), {}}};
  for (const Knot& one : kept) {
    columns[0].values.push_back(one.value.becomes(one.at));
    columns[1].values.push_back(one.value);
  }
  line(level, key + ":", first);
  table(level + 1, quantity.name, columns);
  line(level + 1, "interpolation: " + word);
}

void Draft::table(int level, const std::string& name, const std::vector<DraftColumn>& columns) {
  const Field from{0, "", columns.back().values.at(0).source, columns.back().values[0].offset};
  if (long_series_ == LongSeries::in_case) {
    line(level, "table:", from);
    for (const DraftColumn& column : columns) {
      std::vector<std::string> cells(column.values.size());
      std::ranges::transform(column.values, cells.begin(), [](double one) { return spelt(one); });
      values_ += cells.size();
      wrapped(level + 1, column.header + ": [", cells, "]", from);
    }
    return;
  }
  Source& table =
      case_.tables.emplace_back(Source{prefix_ + name + ".csv", "", {{0, from.source, from.offset}}});
  for (const DraftColumn& column : columns)
    table.text += column.header + (&column == &columns.back() ? "\n" : ",");
  for (std::size_t row = 0; row < columns[0].values.size(); ++row) {
    for (const DraftColumn& column : columns) {
      const Field& cell = column.values[row];
      table.origins.push_back({table.text.size(), cell.source, cell.offset});
      table.text += spelt(cell) + (&column == &columns.back() ? "\n" : ",");
    }
  }
  line(level, "file: " + table.name, from);
}

void Draft::warn(const Field& at, const std::string& cause, const std::string& remedy) {
  if (std::ranges::count(case_.warnings, remedy, &Problem::remedy) == 0)
    case_.warnings.push_back(at.problem(cause, remedy));
}

CaseText Draft::finish(const std::string& heading) && {
  std::string head = as_comment(heading);
  for (const Problem& doubt : case_.warnings)
    head += as_comment(fmt::format("Note: {}{}{}. {}", doubt.path, doubt.path.empty() ? "" : ": ",
                                   doubt.cause, doubt.remedy));
  Source& yaml = case_.source;
  yaml.text.insert(0, head);
  for (Source::Origin& origin : yaml.origins) origin.start += head.size();
  yaml.origins.insert(yaml.origins.begin(), {0, nullptr, 0});
  if (long_series_ == LongSeries::in_case &&
      (yaml.text.size() > limits::case_bytes || values_ > limits::values * 9 / 10))
    throw InputError({Problem{"", "its series are too long to stand in a case",
                              "Add -o DIR, which writes them as tables.", yaml.name}});
  return std::move(case_);
}

}  // namespace seepline::input
