/// The cases of a CXTFIT 2.1 input file. Times and depths are the file's own, which `NREDU` may make
/// dimensionless.
#pragma once

#include <string>
#include <vector>

#include "input/import/draft.hpp"

namespace seepline::input::cxtfit {

struct Parameter {
  Field start;  ///< its name is that of the case's variable
  Field is_fitted = {};
  Field low = {}, high = {};  ///< equal if it has none
};

/// A value over time or depth, as one of CXTFIT's modes gives it.
struct Course {
  enum class Kind { steps, exponential, spike };
  Field mode;
  Kind kind = Kind::steps;
  std::vector<Knot> steps = {};                 ///< none for 0 throughout; for a spike, its background
  Field level = {}, amplitude = {}, rate = {};  ///< level + amplitude × exp(−rate × time or depth)
  Field mass = {}, place = {};                  ///< of a spike
};

struct Axis {
  Field count, step, start;
};

struct Input {
  std::string title;
  Field inverse, mode, reduction, concentration_kind, length;
  Field iterations, nonequilibrium_kind, decay_kind, mobile_water;
  std::vector<Parameter> parameters;  ///< v, D, R and so on; then those of the inlet's first three modes
  Course inlet, initial, production, immobile_production;
  std::vector<Field> times, depths, values;  ///< of the data
  Axis time_axis, depth_axis;
  Field unread;  ///< on, in the last case, if the file holds more than it counts

  bool has_two_phases() const { return mode == 2; }
};

// These throw `InputError` for a damaged file, and for a model that is not imported.
std::vector<Input> read(const Source& source);
/// `number` is from 1, or 0 for a file's only case.
CaseText to_case(const Input& input, std::size_t number, LongSeries long_series);

}  // namespace seepline::input::cxtfit
