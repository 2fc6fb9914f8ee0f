/// The keys of `compare`, `fit`, `sweep` and `seek`.
#include "model/case_keys.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"

namespace seepline {
namespace {

Key seed_key() {
  return Key{"seed", "", {0, 0x1p53}, "of the random numbers"}.written_as(Form::whole).otherwise("1");
}

KeyTable bounds_keys() {
  return keys_of({
      Key{"min", Form::number, "the lower bound"}.required("0.1"),
      Key{"max", Form::number, "the upper bound"}.required("10"),
  });
}

KeyTable data_keys() {
  return with_table_keys({
      Key{"file", Form::text, "a table, found beside the case"}.otherwise("required, unless table"),
      Key{"depth", "length", not_negative, "if the table has no such column"},
      Key{"time", "time", not_negative, "if the table has no such column"},
      Key{"offset", "length", any_number, "in a section, if the table has no such column"}.otherwise("0"),
      Key{"species", Form::text, "if the table does not name them"},
      Key{"c0", "concentration", positive, "what relative data are shares of"},
      Key{"quantity", quantity_names,
          "flux_concentration suits effluent; resident is concentration; cumulative_mass is per area, and "
          "total per bulk volume"}
          .otherwise("concentration"),
      Key{"weight", "", positive, "multiplies this file's squared residuals"}.otherwise("1"),
      Key{"censored", censored_names,
          "what a cell such as <0.5 counts as; with limit, only a prediction above it is a residual"},
      Key{"detection_limit", Form::number, "of cells that give none, such as n.d."},
      Key{"name", Form::text, "of the experiment; entries of one name are of one experiment"}.otherwise(
          "its position"),
      Key{"set", Form::values_by_name, "the path and the value of each of this experiment's own conditions"},
      Key{"parameters", bounds_keys(), "fitted for this experiment alone"}
          .written_as(Form::blocks_by_path)
          .listed_elsewhere(),
  });
}

KeyTable distribution_keys() {
  return keys_of({
      Key{"type", distribution_names, "of distribution"},
      Key{"distribution", distribution_names, "another name for type"},
      Key{"min", Form::number,
          "needed by uniform, log_uniform and triangular; it cuts off the tail of the others"},
      Key{"max", Form::number, "likewise"},
      Key{"mode", Form::number, "of triangular"},
      Key{"mean", Form::number, "of normal; or of the value itself, in lognormal"},
      Key{"sd", Form::number, "the standard deviation that goes with mean"},
      Key{"median", Form::number, "of lognormal, in place of mean"},
      Key{"geometric_sd", "", {.low = 1, .excludes_low = true}, "that goes with median"},
  });
}

}  // namespace

const KeyTable& compare_keys() {
  static const KeyTable table = keys_of({
      Key{"schemes", std::span(scheme_names).subspan(1), "to compare"}.list().otherwise("all"),
      Key{"cells", "", {1, limits::cells}, "in all layers together"}
          .written_as(Form::whole)
          .list()
          .otherwise("25 to 400, or 2 to 32 spectral elements"),
  });
  return table;
}

const KeyTable& fit_keys() {
  static const KeyTable table = keys_of({
      Key{"data", data_keys(), "the measurements"}.list().required("{file: outlet.csv}"),
      Key{"parameters", bounds_keys(), "the path of each value to fit, shared by all experiments"}
          .written_as(Form::blocks_by_path)
          .otherwise("required, unless data have their own"),
      Key{"residuals", residual_names, "log fits the logarithms, for long tails"}.otherwise("linear"),
      Key{"starts", "", {1, 1000}, "of the search"}
          .written_as(Form::whole)
          .otherwise("3 + 3p for a linear case, and else 2 + p"),
      seed_key(),
  });
  return table;
}

const KeyTable& sweep_keys() {
  static const KeyTable table = keys_of({
      Key{"vary", distribution_keys(),
          "the path of each value to vary, with its list of numbers or words, or its distribution"}
          .written_as(Form::blocks_by_path)
          .list()
          .required("{layers.clay.diffusion: [0.005, 0.01, 0.02]}"),
      Key{"samples", "", {1, limits::runs}, "of the distributions, for each combination of the lists"}
          .written_as(Form::whole)
          .otherwise("1000"),
      seed_key(),
  });
  return table;
}

const KeyTable& seek_keys() {
  static const KeyTable table = keys_of({
      Key{"vary", bounds_keys(), "the path of the one value to seek"}
          .written_as(Form::blocks_by_path)
          .required("{layers.clay.thickness: {min: 0.3 m, max: 5 m}}"),
  });
  return table;
}

}  // namespace seepline
