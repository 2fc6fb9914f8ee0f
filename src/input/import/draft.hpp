/// The text of a case as an importer writes it, with the place in the original that each line came from.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/import/import.hpp"
#include "input/import/records.hpp"
#include "seepline/series.hpp"

namespace seepline::input {

struct Knot {
  double at;
  Field value;
};

struct DraftColumn {
  std::string header;
  std::vector<Field> values;
};

/// As a case spells it, with any unit.
std::string spelt(double value, std::string_view unit = "");
/// Even steps as `{from, to, count}`, and others as a list.
std::string spelt_axis(const std::vector<double>& values);
/// Without the points that change nothing, to the six digits that such files keep.
std::vector<Knot> thinned(Series::Shape shape, const std::vector<Knot>& knots);

class Draft {
 public:
  /// `name` stands in a message that has no place in the original. `prefix` starts the name of each table.
  Draft(const std::string& name, std::string prefix, LongSeries long_series);

  /// Each level is two spaces. The comment is the name of `from`, unless one is given; a blank is none.
  void line(int level, const std::string& text, const Field& from = {}, std::string_view comment = "");
  void title(const std::string& text);
  /// `key: value unit`
  void value(int level, const std::string& key, const Field& value, std::string_view unit = "");

  struct Quantity {
    std::string name;  ///< of its table
    std::string unit;
    std::string axis;  ///< `time` or `depth`
    std::string axis_unit;
  };
  /// One value if it never changes.
  void series(int level, const std::string& key, const Quantity& quantity, Series::Shape shape,
              const std::vector<Knot>& knots);
  /// `file: NAME.csv`, or the same as `table:`.
  void table(int level, const std::string& name, const std::vector<DraftColumn>& columns);

  /// Each remedy is given once. It is also noted at the head of the case.
  void warn(const Field& at, const std::string& cause, const std::string& remedy);
  /// `heading` is the first comment.
  CaseText finish(const std::string& heading) &&;

 private:
  void wrapped(int level, const std::string& start, const std::vector<std::string>& items,
               const std::string& end, const Field& from);

  CaseText case_;
  std::string prefix_;
  LongSeries long_series_;
  std::size_t values_ = 0;
};

}  // namespace seepline::input
