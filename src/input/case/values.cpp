#include "input/case/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "input/case/block.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"
#include "support/spacing.hpp"

namespace seepline::input {
namespace {

using Points = std::vector<Series::Point>;

Series unread_series() { return std::numeric_limits<double>::quiet_NaN(); }

/// A map is by species unless it has a key of a series, or all its keys are near misses of one.
bool is_map_by_species(const Reader& reader, const Entry& entry) {
  if (!entry || !entry.node->is_map()) return false;
  return std::ranges::any_of(entry.node->children,
                             [&](const Node& child) { return reader.find_species(child.key).has_value(); }) ||
         std::ranges::all_of(entry.node->children, [](const Node& child) {
           return nearest(child.key, {"steps", "linear", "file", "interpolation"}).empty();
         });
}

/// The first point that is out of order, and why.
std::optional<std::pair<std::size_t, Unreadable>> find_disorder(const Points& points, Series::Shape shape) {
  if (points.front().at > 0) {
    return {{0,
             {"the series starts after 0, so its earlier value is not known",
              "Count from the start of the case, not by the calendar, and give a first point at 0."}}};
  }
  for (std::size_t i = 1; i < points.size(); ++i) {
    const bool repeated = points[i].at == points[i - 1].at && points[i].value != points[i - 1].value &&
                          (shape == Series::Shape::steps || (i > 1 && points[i].at == points[i - 2].at));
    if (repeated) return {{i, {"the series has two values for this point", "Keep one of them."}}};
    if (points[i].at < points[i - 1].at) {
      return {{i,
               {"this point comes before the one above it",
                "Put the points in rising order, and check their units."}}};
    }
  }
  return std::nullopt;
}

Series inline_series(Reader& reader, const Entry& list, Series::Shape shape, const Measure& measure,
                     const std::string& axis) {
  Points points;
  const std::vector<Entry> items = list.items();
  for (const Entry& item : items) {
    if (!item.node->is_list() || item.node->children.size() != 2) {
      reader.refuse(item,
                    fmt::format("a point must be a pair, [{}, value]", axis == "time" ? "time" : "depth"),
                    "Write the series like [[0, 1], [32 d, 0.5]], with decimal points and not commas.");
      return unread_series();
    }
    const std::vector<Entry> pair = item.items();
    points.push_back({reader.number(pair[0], {axis}), reader.number(pair[1], measure)});
  }
  if (points.empty()) reader.refuse(list, "the series has no points", "Give one or more.");
  if (points.empty() || std::ranges::any_of(points, [](Series::Point one) { return std::isnan(one.at); })) {
    return unread_series();
  }
  if (const auto disorder = find_disorder(points, shape)) {
    reader.refuse(items[disorder->first], disorder->second.cause, disorder->second.remedy);
    return unread_series();
  }
  return {shape, std::move(points)};
}

/// Picks a table's columns for one series.
class SeriesColumns {
 public:
  SeriesColumns(const Reader& reader, const Table& table, const std::string& axis)
      : reader_(reader), table_(table) {
    const std::vector<std::size_t> named = axis == "time" ? time_columns(table) : depth_columns(table);
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
      if (table.columns()[i].has_numbers) others_.push_back(i);
    }
    const auto usable = [&](std::size_t i) { return table.columns()[i].has_numbers; };
    if (std::ranges::count_if(named, usable) > 1) {
      throw Unreadable{"several columns could be the " + axis, "Rename or remove all but one."};
    }
    axis_ = std::ranges::any_of(named, usable) ? *std::ranges::find_if(named, usable) : first_fitting(axis);
    std::erase(others_, axis_);
  }

  std::size_t axis() const { return axis_; }

  std::size_t chosen(const std::string& name) const {
    return pick_column(reader_, table_, others_, name, {});
  }

  bool has_unclaimed() const {
    return std::ranges::any_of(
        others_, [&](std::size_t i) { return !reader_.find_species(table_.columns()[i].name); });
  }

  /// Empty if the table has columns for other species only.
  std::optional<std::size_t> likely(const std::string& key, const Measure& measure) const {
    const auto species_of = [&](std::size_t i) { return reader_.find_species(table_.columns()[i].name); };
    std::vector<std::size_t> found;
    if (measure.species != Measure::no_species &&
        std::ranges::any_of(others_, [&](auto i) { return species_of(i).has_value(); })) {
      std::ranges::copy_if(others_, std::back_inserter(found),
                           [&](auto i) { return species_of(i) == measure.species; });
      if (found.empty()) return std::nullopt;
    }
    if (found.empty())
      found = key == "concentration" ? concentration_columns(table_) : table_.named({key, "value"});
    if (found.empty() && others_.size() == 1) found = others_;
    return found.size() == 1 ? found[0]
                             : pick_column(reader_, table_, found.empty() ? others_ : found, "", measure);
  }

 private:
  std::size_t first_fitting(const std::string& axis) const {
    const auto found = std::ranges::find_if(
        others_, [&](std::size_t i) { return has_fitting_unit(reader_, table_.columns()[i], {axis}); });
    if (found == others_.end() && !table_.named({"date", "dates"}).empty()) {
      throw Unreadable{"dates cannot be read", "Add a column headed 'time', with the time since the start."};
    }
    if (found == others_.end() && others_.size() > 2 && !table_.columns()[0].name.empty()) {
      throw Unreadable{"it is not clear which column is the " + axis,
                       "Head it 'time' or 'depth', with its unit."};
    }
    return found == others_.end() ? others_.front() : *found;
  }

  const Reader& reader_;
  const Table& table_;
  std::size_t axis_ = 0;
  std::vector<std::size_t> others_;
};

Series points_of_table(Reader& reader, const Entry& file, const Table& table,
                       std::array<std::size_t, 2> columns, Series::Shape shape,
                       const std::array<Measure, 2>& measures) {
  Points points;
  std::vector<std::size_t> offsets;
  std::size_t offset = 0;
  std::array<std::pair<std::optional<std::string>, double>, 2>
      factors;  // of the unit met last in each column
  const auto read = [&](std::size_t row, std::size_t side) {
    offset = table.offset(row, columns.at(side));
    const std::optional<Number> number = table.number(row, columns.at(side));
    if (!number) throw Unreadable{"this row has an empty cell", "Fill it in, or remove the row."};
    auto& [unit, factor] = factors.at(side);
    if (unit != number->unit) factor = reader.convert({1, number->unit}, measures.at(side));
    unit = number->unit;
    return number->value * factor;
  };
  try {
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (table.text(row, columns[0]).empty() && table.text(row, columns[1]).empty()) continue;
      offsets.push_back(table.offset(row, columns[0]));
      points.push_back({read(row, 0), read(row, 1)});
    }
    if (std::ranges::adjacent_find(points, std::less_equal(), &Series::Point::at) == points.end()) {
      std::ranges::reverse(points);  // newest first
      std::ranges::reverse(offsets);
    }
    const auto disorder = find_disorder(points, shape);
    if (!disorder) return {shape, std::move(points)};
    reader.add(table.source().locate({file.path, disorder->second.cause, disorder->second.remedy},
                                     offsets[disorder->first]));
  } catch (const Unreadable& error) {
    reader.add(table.source().locate({file.path, error.cause, error.remedy}, offset));
  }
  return unread_series();
}

Series file_series(Block& block, const Measure& measure, const std::string& axis) {
  Reader& reader = block.reader();
  const Entry file = block.get("file");
  const Entry column = block.get("column");
  const auto shape = reader.choice(block.require("interpolation", "steps"), shape_names);
  const Table* table = reader.table(file);
  if (table == nullptr || !shape) return unread_series();
  try {
    const SeriesColumns columns(reader, *table, axis);
    const std::string key = axis == "time" ? normal_name(block.entry().node->key) : "concentration";
    const std::optional<std::size_t> values =
        column ? columns.chosen(reader.text(column))
               : columns.likely(reader.find_species(key) ? "concentration" : key, measure);
    if (!values && columns.has_unclaimed()) {
      reader.warn(
          {file.path,
           fmt::format("no column is headed {}, so it is taken as 0", reader.species[measure.species]),
           "If one of the other columns is meant, head it with that name."});
    }
    if (!values) return 0.0;
    if (table->columns()[*values].is_relative && measure.unit == "concentration" &&
        !reader.units.names().concentration.empty()) {
      throw Unreadable{"the table's concentrations are relative, and the case's have a unit",
                       "Give the table in a unit, or leave out units.concentration."};
    }
    return points_of_table(reader, file, *table, {columns.axis(), *values},
                           static_cast<Series::Shape>(*shape), {Measure{axis}, measure});
  } catch (const Unreadable& error) {
    reader.refuse(column ? column : file, error.cause, error.remedy);
    return unread_series();
  }
}

}  // namespace

bool has_fitting_unit(const Reader& reader, const TableColumn& column, const Measure& measure) {
  try {
    return !column.unit.empty() && reader.convert({1, column.unit}, measure) > 0;
  } catch (const Unreadable&) {
    return false;
  }
}

std::size_t pick_column(const Reader& reader, const Table& table, const std::vector<std::size_t>& columns,
                        const std::string& name, const Measure& measure) {
  std::vector<std::string> names;
  std::vector<std::size_t> found;
  for (const std::size_t i : columns) {
    const TableColumn& column = table.columns()[i];
    names.push_back(column.name.empty() ? std::to_string(i + 1) : column.name);
    if (name.empty() ? has_fitting_unit(reader, column, measure)
                     : column.name == normal_name(name) || std::to_string(i + 1) == name)
      found.push_back(i);
  }
  if (found.size() == 1) return found[0];
  if (found.empty() && !name.empty())
    throw Unreadable{fmt::format("the table has no column of values '{}'", name), suggest(name, names)};
  throw Unreadable{"it is not clear which of the table's columns holds the values",
                   fmt::format("Add 'column: NAME' beside the file, with its position from 1 or one of: {}.",
                               fmt::join(names, ", "))};
}

std::vector<Entry> entries_by_species(Reader& reader, const Entry& entry) {
  if (!is_map_by_species(reader, entry)) return {reader.species.size(), entry};
  std::vector<Entry> entries(reader.species.size(), Entry{nullptr, entry.path});
  for (const Node& child : entry.node->children) {
    const Entry own{&child, entry.path + "." + child.key};
    const std::optional<std::size_t> species = reader.species_named(own, child.key);
    if (species && entries[*species])
      reader.refuse_key(own, "this species is given twice", "Keep one of them.");
    if (species) entries[*species] = own;
  }
  return entries;
}

Series read_series(Reader& reader, const Entry& entry, const Measure& measure, Range range,
                   const std::string& axis) {
  if (entry && entry.node->is_list()) {
    reader.refuse(entry, "this is a list", "Give one number, or a series like {steps: [[0, 1], [32 d, 0]]}.");
    return unread_series();
  }
  if (!entry || !entry.node->is_map()) return reader.number_in(entry, measure, range);
  Block block(reader, entry, series_keys());
  if (block.get("file")) return file_series(block, measure, axis);
  if (const Entry steps = block.get("steps"))
    return inline_series(reader, steps, Series::Shape::steps, measure, axis);
  if (const Entry line = block.get("linear"))
    return inline_series(reader, line, Series::Shape::linear, measure, axis);
  if (entry.node->children.empty()) block.require("steps", "[[0, 1], [32 d, 0]]");
  return unread_series();
}

void sort_and_merge(std::vector<double>& values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values);
  const auto is_same = [](double a, double b) { return b - a <= 1e-12 * std::abs(b); };
  values.erase(std::unique(values.begin(), values.end(), is_same), values.end());
}

std::vector<double> read_axis(Reader& reader, const Entry& entry, const std::string& unit) {
  std::vector<double> values;
  if (entry && entry.node->is_scalar() && entry.node->text.find(',') != std::string::npos) {
    reader.refuse(entry, "this comma may part two values, or mark decimals",
                  "Put a list in brackets, as in [10, 20], and write decimals with a point.");
    return values;
  }
  for (const Entry& item : entry.items()) {
    if (!item.node->is_map()) {
      values.push_back(reader.number(item, {unit}));
      continue;
    }
    Block block(reader, item, axis_keys());
    const double from = reader.number(block.get("from"), {unit}, std::nan(""));
    const double to = reader.number(block.get("to"), {unit}, std::nan(""));
    const long room = static_cast<long>(limits::axis_points - std::min(values.size(), limits::axis_points));
    const long count = reader.whole_number(block.get("count"), from == to ? 1 : 2, room, 2);
    if (block.choice("spacing") != 1U) {
      for (const double value : even_spread(from, to, count)) {
        values.push_back(std::abs(value) < 1e-14 * std::abs(to - from) && from * to < 0 ? 0 : value);
      }
    } else if (from <= 0 || to <= 0) {
      reader.refuse(item, "log spacing needs both ends above 0", "Start from a small positive value.");
    } else {
      for (const double share : even_spread(0, 1, count)) values.push_back(from * std::pow(to / from, share));
      values.back() = to;
    }
  }
  sort_and_merge(values);
  return values;
}

}  // namespace seepline::input
