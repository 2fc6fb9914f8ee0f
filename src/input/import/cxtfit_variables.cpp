#include "input/import/cxtfit_variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace seepline::input::cxtfit {

Variables::Variables(const Input& input, Draft& draft)
    : input_(input), draft_(draft), parameters_(input.parameters) {
  for (const char* name : {"v", "D", "R"}) {
    if (const Field& own = parameter(name).start; own <= 0)
      own.refuse(spelt(own) + " is out of range", "It must be above 0.");
  }
  tie_parameters();
}

bool Variables::are_fitted() const {
  return input_.iterations.is_on() &&
         std::ranges::any_of(parameters_, [](const Parameter& one) { return one.is_fitted.is_on(); });
}

Parameter& Variables::parameter(std::string_view name) {
  return *std::ranges::find(parameters_, name, [](const Parameter& one) { return one.start.name; });
}

/// Whether it is other than 0, or may become so.
bool Variables::acts(const char* name) {
  const Parameter& own = parameter(name);
  return ties_.contains(name) ? ties_.at(name) != "0"
                              : own.start != 0 || (own.is_fitted.is_on() && are_fitted());
}

/// In an inverse problem, MNEQ and MDEG make one parameter follow others.
void Variables::tie_parameters() {
  if (input_.reduction > 1 && parameter("v").is_fitted.is_on()) {
    draft_.warn(parameter("v").is_fitted, "v is not fitted, since the times are dimensionless",
                "Nor does CXTFIT fit it; use NREDU 1 to do so.");
    parameter("v").is_fitted = {};
  }
  if (!input_.has_two_phases() || input_.inverse != 1) return;
  const Field& model = input_.nonequilibrium_kind;
  const Field& decay = input_.decay_kind;
  if (!input_.iterations.is_on()) {
    if (model == 1 || decay != 0)
      draft_.warn(model == 1 ? model : decay, "this ties parameters during a fit, and MIT is 0",
                  "The values are used as they are given.");
    return;
  }
  const bool has_sites = model == 1 || model == 2;
  const std::string water = spelt(has_sites ? 1 : input_.mobile_water.value);
  if (model == 1) ties_["beta"] = "=1 / R";
  if (decay == 3 && model == 1) {
    ties_["mu1"] = "0";
  } else if (decay != 0) {
    ties_["mu2"] = !acts("mu1") || (decay == 2 && has_sites) ? "0"
                   : decay == 1                              ? "=mu1 * (1 - beta) / beta"
                   : decay == 2
                       ? fmt::format("=mu1 * (1 - {0}) / {0}", water)
                       : fmt::format("=mu1 * ((1 - beta) * R - (1 - {0})) / (beta * R - {0})", water);
  }
  for (const auto& [name, formula] : ties_) parameter(name).is_fitted = {};
}

void Variables::write() {
  draft_.line(0, "variables:", {}, "CXTFIT's parameters; set, fit or sweep one as variables.NAME");
  for (Parameter& one : parameters_) {
    const std::string name = one.start.name;
    if (are_fitted() && one.is_fitted.is_on() && name == "beta")
      one.start.value = std::clamp(one.start.value, beta_limits().low, beta_limits().high);
    // A second phase that holds nothing can still lose or produce solute.
    if (name == "beta" && one.start == 1) one.start.value = 1 - 1e-9;
    const bool is_tied = ties_.contains(name);
    draft_.line(1, name + ": " + (is_tied ? ties_.at(name) : spelt(one.start)), one.start,
                is_tied                                                ? (name == "beta" ? "MNEQ" : "MDEG")
                : name == "c0" || name == "mass" || name == "duration" ? "of the inlet"
                                                                       : " ");
  }
  if (input_.length.source != nullptr) draft_.value(1, "L", input_.length);
}

/// Two sites need β R ≥ 1, and MNEQ 3 leaves room for the water of both regions.
Range Variables::beta_limits() {
  const Field& model = input_.nonequilibrium_kind;
  if (model < 2) return beta_range;
  const Parameter& retardation = parameter("R");
  if (retardation.is_fitted.is_on()) {
    draft_.warn(model, "the bounds that this sets on beta move with R, and are not imposed",
                "Check the fitted beta × R against the share of the water that flows.");
    return beta_range;
  }
  const double water = model == 2 ? 1 : input_.mobile_water.value;
  const Range range{std::max(water / retardation.start, beta_range.low),
                    std::min(1 - (1 - water) / retardation.start, beta_range.high)};
  if (range.low >= range.high)
    model.refuse("with this R, it leaves beta no room to be fitted", "Hold beta, or use MNEQ 0.");
  return range;
}

/// The file's own, within what is possible. A search needs some, so with none they lie far from the start.
Range Variables::bounds_of(const Parameter& own, double last_time) {
  constexpr double wide = 1000;
  const std::string name = own.start.name;
  const double start = own.start;
  const bool is_rate = name == "omega" || name.starts_with("mu");
  const double unit_rate = name == "mu1" && !input_.has_two_phases() ? parameter("R").start / last_time : 1;
  Range possible = name == "beta"
                       ? beta_limits()
                       : Range{is_rate || name == "c0" || name == "mass" ? 0 : start / wide / wide, HUGE_VAL};
  if (name == "R" && ties_.contains("beta")) possible.low = 1 / beta_range.high;
  Range wanted = {own.low, own.high};
  if (own.low.value == own.high) {
    wanted = is_rate              ? Range{0, std::max(wide * unit_rate, 10 * start)}
             : name == "beta"     ? beta_range
             : name == "duration" ? Range{start / wide, std::max(last_time, 2 * start)}
             : start > 0          ? Range{start / wide, start * wide}
                                  : Range{0, wide};
  }
  return {std::max(wanted.low, possible.low), std::min(wanted.high, possible.high)};
}

void Variables::write_bounds(double last_time) {
  draft_.line(1, "parameters:");
  for (const Parameter& one : parameters_) {
    if (!one.is_fitted.is_on()) continue;
    const Range bounds = bounds_of(one, last_time);
    draft_.line(2,
                fmt::format("variables.{}: {{min: {}, max: {}}}", one.start.name, spelt(bounds.low),
                            spelt(bounds.high)),
                one.low.source == nullptr ? one.start : one.low,
                one.low.value == one.high ? "the file has no bounds" : " ");
  }
}

}  // namespace seepline::input::cxtfit
