/// Series and profiles, from points in the case or from a table.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "domain/passed_water.hpp"
#include "input/case/time_axis.hpp"
#include "input/case/values.hpp"
#include "model/names.hpp"

namespace seepline::input {
namespace {

using Points = std::vector<Series::Point>;

Series unread_series() { return std::numeric_limits<double>::quiet_NaN(); }

/// The first point that is out of order, and why.
std::optional<std::pair<std::size_t, Unreadable>> find_disorder(const Points& points, Series::Shape shape) {
  if (points.front().at > 0) {
    return {{0,
             {"the series starts after 0, so its earlier value is not known",
              "Give a first point at 0. For dates or times of day, check the case's start."}}};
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

/// Points before 0 count for nothing. A whole profile of them is one whose depths are negative, as HYDRUS
/// writes them. Returns whether the points were turned over.
bool take_points_before_zero(Reader& reader, const std::string& path, Points& points,
                             const std::string& axis) {
  const auto [first, last] = std::ranges::minmax(points, {}, &Series::Point::at);
  if (first.at >= 0 || (last.at > 0 && axis == "time")) return false;
  if (last.at > 0) {
    reader.warn({path, "the points at negative depths lie above the top, and are not used",
                 "Count depths down from the top."});
  } else if (axis == "time") {
    reader.warn({path, "the series ends by time 0, so only its last value is used",
                 "Count times forward from the start."});
  } else {
    reader.warn({path, "the depths are negative, and are taken as distances below the top",
                 "Give them as positive numbers."});
    for (Series::Point& point : points) point.at = std::abs(point.at);
    return true;
  }
  return false;
}

Series inline_series(Reader& reader, const Entry& list, Series::Shape shape, const Measure& measure,
                     Range range, const std::string& axis) {
  Points points;
  std::vector<Entry> items = list.items();
  for (const Entry& item : items) {
    if (!item.node->is_list() || item.node->children.size() != 2) {
      reader.refuse(item,
                    fmt::format("a point must be a pair, [{}, value]", axis == "time" ? "time" : "depth"),
                    "Write the series like [[0, 1], [32 d, 0.5]], with decimal points and not commas.");
      return unread_series();
    }
    const std::vector<Entry> pair = item.items();
    points.push_back({reader.number(pair[0], {axis}), reader.number_in(pair[1], measure, range)});
  }
  if (points.empty()) reader.refuse(list, "the series has no points", "Give one or more.");
  if (points.empty() || std::ranges::any_of(points, [](Series::Point one) { return std::isnan(one.at); })) {
    return unread_series();
  }
  if (take_points_before_zero(reader, list.path, points, axis) && points.front().at > points.back().at) {
    std::ranges::reverse(points);
    std::ranges::reverse(items);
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
  SeriesColumns(Reader& reader, const TableKeys& keys, const Table& table, const std::string& axis)
      : reader_(reader), table_(table) {
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
      if (table.columns()[i].has_numbers && !table.columns()[i].is_label) others_.push_back(i);
    }
    const std::optional<TimeColumns> named =
        axis == "time" ? named_times(reader, keys, table) : named_depths();
    axis_ = named ? *named : first_fitting(axis);
    std::erase_if(others_, [&](std::size_t i) { return axis_.holds(i); });
  }

  TimeColumns axis() const { return axis_; }

  std::size_t chosen(const std::string& name) const {
    return pick_column(reader_, table_, others_, name, {});
  }

  bool has_unclaimed() const {
    return std::ranges::any_of(
        others_, [&](std::size_t i) { return !input::species_of(reader_, table_.columns()[i]); });
  }

  /// Empty if the table has columns for other species only.
  std::optional<std::size_t> likely(const std::string& key, const Measure& measure) const {
    const auto species_of = [&](std::size_t i) { return input::species_of(reader_, table_.columns()[i]); };
    std::vector<std::size_t> found;
    if (measure.species != Measure::no_species &&
        std::ranges::any_of(others_, [&](auto i) { return species_of(i).has_value(); })) {
      std::ranges::copy_if(others_, std::back_inserter(found),
                           [&](auto i) { return species_of(i) == measure.species; });
      if (found.empty()) return std::nullopt;
    }
    if (found.empty())
      found = key == "concentration" ? concentration_columns(table_) : table_.named({key, "value"});
    std::erase_if(found, [&](std::size_t i) { return axis_.holds(i) || table_.columns()[i].is_label; });
    if (found.empty() && others_.size() == 1) found = others_;
    return found.size() == 1 ? found[0]
                             : pick_column(reader_, table_, found.empty() ? others_ : found, "", measure);
  }

 private:
  std::optional<TimeColumns> named_depths() const {
    std::vector<std::size_t> named = depth_columns(table_);
    std::erase_if(named, [&](std::size_t i) { return !table_.columns()[i].has_numbers; });
    if (named.size() > 1)
      throw Unreadable{"several columns could be the depth", "Rename or remove all but one."};
    return named.empty() ? std::nullopt : std::optional(TimeColumns{named[0]});
  }

  TimeColumns first_fitting(const std::string& axis) const {
    if (axis == "time" && reader_.start && std::ranges::any_of(table_.columns(), &TableColumn::has_dates)) {
      if (const std::optional<TimeColumns> dated = likely_times(reader_, table_)) return *dated;
    }
    const auto fits = [&](std::size_t i) { return has_fitting_unit(reader_, table_.columns()[i], {axis}); };
    auto found = std::ranges::find_if(
        others_, [&](std::size_t i) { return !table_.columns()[i].unit.empty() && fits(i); });
    // Of two columns the first is the axis, whatever words the second's header has.
    if (found == others_.end() && others_.size() > 2) found = std::ranges::find_if(others_, fits);
    if (found != others_.end()) return {*found};
    // In a case with no start, two columns of numbers are a series, whatever unnamed dates stand beside them.
    const bool is_pair = others_.size() == 2 && !reader_.start && reader_.area == 0 &&
                         table_.named({"date", "dates", "time"}).empty();
    if (const auto times = axis == "time" && !is_pair ? likely_times(reader_, table_) : std::nullopt)
      return *times;
    if (others_.empty() || (others_.size() > 2 && !table_.columns()[0].name.empty())) {
      throw Unreadable{"it is not clear which column is the " + axis,
                       axis == "time"
                           ? "Head it 'time', with its unit, or add 'time_column: NAME' beside the file."
                           : "Head it 'depth', with its unit."};
    }
    return {others_[0]};
  }

  const Reader& reader_;
  const Table& table_;
  TimeColumns axis_ = {0};
  std::vector<std::size_t> others_;
};

/// A discharge by the volume that it has pumped.
Series discharge_over_time(const Series& by_volume) {
  if (by_volume.shape() != Series::Shape::steps)
    throw Unreadable{"a discharge by volume must be in steps",
                     "Use 'interpolation: steps', or give it by time."};
  Points points = by_volume.points();
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (!(points[i - 1].value > 0))
      throw Unreadable{"a volume cannot tell how long the pump stood still", "Give the discharge by time."};
    points[i].at =
        points[i - 1].at + (by_volume.points()[i].at - by_volume.points()[i - 1].at) / points[i - 1].value;
  }
  return {Series::Shape::steps, std::move(points)};
}

/// A straight line in the volume bends in time wherever the flow changes.
Series over_time(const Reader& reader, const Series& by_volume) {
  if (!reader.darcy_flux)
    throw Unreadable{"a volume in place of the time needs flow.discharge",
                     "Give that, or give this table times."};
  const PassedWater passed(*reader.darcy_flux);
  Points points;
  for (const Series::Point& point : by_volume.points()) {
    if (const std::optional<double> time = passed.time_of(point.at / reader.area))
      points.push_back({*time, point.value});
  }
  for (const Series::Point& knot : passed.knots()) {
    if (by_volume.shape() == Series::Shape::linear &&
        std::ranges::count(points, knot.at, &Series::Point::at) == 0)
      points.push_back({knot.at, by_volume.after(knot.value * reader.area)});
  }
  std::ranges::stable_sort(points, {}, &Series::Point::at);
  return {by_volume.shape(), std::move(points)};
}

/// `places` reads the times or the depths.
template <class Places>
Series points_of_table(Reader& reader, const Entry& file, const Table& table, std::size_t axis_column,
                       const std::string& axis, Places& places, ColumnValues& values, Series::Shape shape) {
  Points points;
  std::vector<std::size_t> rows;
  std::vector<std::size_t> skipped;
  const auto at_row = [&](std::size_t row, const std::string& cause, const std::string& remedy) {
    return table.source().locate({file.path, cause, remedy}, table.offset(row, axis_column));
  };
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<double> place = places.at(row);
    const std::optional<double> value = values.at(row);
    (place && value ? rows : skipped).push_back(row);
    if (place && value) points.push_back({*place, *value});
  }
  places.finish();
  values.finish();
  if (points.empty())
    throw Unreadable{"every row has an empty cell", "Fill in the table, or name another column."};
  if (!skipped.empty()) {
    reader.warn(at_row(
        skipped[0],
        skipped.size() == 1
            ? "this row has an empty cell, and is skipped"
            : fmt::format("{} rows from this one on have an empty cell, and are skipped", skipped.size()),
        shape == Series::Shape::steps ? "The value before holds through it. If 0 is meant, write 0."
                                      : "A straight line bridges it. If 0 is meant, write 0."));
  }
  take_points_before_zero(reader, file.path, points, axis);
  if (std::ranges::is_sorted(points, std::greater(), &Series::Point::at) &&
      points.front().at > points.back().at) {
    std::ranges::reverse(points);  // newest or deepest first
    std::ranges::reverse(rows);
  }
  if (const auto disorder = find_disorder(points, shape))
    throw InputError({at_row(rows[disorder->first], disorder->second.cause, disorder->second.remedy)});
  return {shape, std::move(points)};
}

Series file_series(Block& block, const Measure& measure, Range range, const std::string& axis) {
  Reader& reader = block.reader();
  const TableKeys keys(block, axis == "time");
  const Entry& file = keys.file;
  const Entry& column = keys.column;
  const Entry c0 = measure.unit == "concentration" ? block.get("c0") : Entry{};
  const double scale = c0 ? block.number("c0", 1, measure.species) : 1;
  const auto shape =
      reader.choice(block.require("interpolation", axis == "time" ? "steps" : "linear"), shape_names);
  const Table* table = keys.open(reader);
  if (table == nullptr || !shape) return unread_series();
  Entry blamed = keys.time_column ? keys.time_column : file;
  try {
    const SeriesColumns columns(reader, keys, *table, axis);
    blamed = column ? column : file;
    const std::string key = axis != "time" && measure.unit == "concentration"
                                ? "concentration"
                                : normal_name(block.entry().node->key);
    const std::string role = !reader.find_species(key)         ? key
                             : measure.unit == "concentration" ? measure.unit
                                                               : "value";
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
    ColumnValues own(reader, file, *table, *values, role,
                     measure.unit == "concentration"
                         ? measure_of_data(reader, table->columns()[*values], c0, measure.species)
                         : measure,
                     range);
    const auto read_by = [&](auto& places) {
      return points_of_table(reader, file, *table, columns.axis().main, axis, places, own,
                             static_cast<Series::Shape>(*shape));
    };
    Series read;
    if (axis == "time") {
      TimeValues times(reader, keys, *table, columns.axis(), any_number);
      read = read_by(times);
      if (times.is_volume()) read = key == "discharge" ? discharge_over_time(read) : over_time(reader, read);
    } else {
      ColumnValues depths(reader, file, *table, columns.axis().main, "depth", {axis}, any_number);
      read = read_by(depths);
    }
    Points points = read.points();
    for (Series::Point& point : points) point.value *= scale;
    return {read.shape(), std::move(points)};
  } catch (const Unreadable& error) {
    reader.refuse(blamed, error.cause, error.remedy);
  } catch (const InputError& error) {
    reader.add(error.problems().front());
  }
  return unread_series();
}

}  // namespace

Series read_series(Reader& reader, const Entry& entry, const Measure& measure, Range range,
                   const std::string& axis) {
  if (entry && entry.node->is_list()) {
    reader.refuse(entry, "this is a list", "Give one number, or a series like {steps: [[0, 1], [32 d, 0]]}.");
    return unread_series();
  }
  if (!entry || !entry.node->is_map()) return reader.number_in(entry, measure, range);
  Block block(reader, entry, series_keys());
  if (block.get("file") || block.get("table")) return file_series(block, measure, range, axis);
  if (const Entry steps = block.get("steps"))
    return inline_series(reader, steps, Series::Shape::steps, measure, range, axis);
  if (const Entry line = block.get("linear"))
    return inline_series(reader, line, Series::Shape::linear, measure, range, axis);
  if (entry.node->children.empty()) block.require("steps", "[[0, 1], [32 d, 0]]");
  return unread_series();
}

}  // namespace seepline::input
