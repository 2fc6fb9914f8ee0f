/// From CXTFIT's parameters to a case, which keeps them as its variables. The porosity is 1, so q = v; with
/// two phases, the share β of both the water and the solid is mobile.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/import/cxtfit_variables.hpp"
#include "support/spacing.hpp"

namespace seepline::input::cxtfit {
namespace {

/// Straight lines follow an exponential to this share of its factor.
constexpr double line_error = 1e-5;
/// A spike's tolerance is a share of the height of the pulse that stands for it.
constexpr const char* spike_tolerance = "1e-8";

double power_of_ten_below(double value) { return std::pow(10.0, std::floor(std::log10(value))); }

std::vector<Knot> lines_along(const Course& course, double until) {
  constexpr std::size_t most_knots = 5000;
  const double rate = course.rate;
  std::vector<Knot> knots;
  for (double at = 0;;) {
    const double share = std::exp(-rate * at);
    knots.push_back({at, course.amplitude.becomes(course.level + course.amplitude * share)});
    if (at >= until || share < line_error || rate == 0) return knots;
    if (knots.size() == most_knots)
      course.rate.refuse("this exponential grows too far to be followed", "Check its sign.");
    at = std::min(until,
                  at + std::min(std::sqrt(8 * line_error / std::min(share, 1.0)), 1.0) / std::abs(rate));
  }
}

class Translation {
 public:
  Translation(const Input& input, Draft& draft) : input_(input), draft_(draft), variables_(input, draft) {
    times_ = input.inverse == 1 ? distinct(input.times) : along(input.time_axis);
    depths_ = input.inverse == 1 ? distinct(input.depths) : along(input.depth_axis);
    if (times_.back() <= 0)
      (input.inverse == 1 ? input.times[0] : input.time_axis.start)
          .refuse("no time lies after 0", "Give a later one.");
    first_time_ = *std::ranges::upper_bound(times_, 0.0);
  }

  bool is_fit() const { return variables_.are_fitted(); }

  void write() {
    explain_results();
    draft_.title(input_.title);
    draft_.line(0, "units: {length: L, time: T}", {},
                input_.reduction == 2   ? "dimensionless: depth / L, and v t / L"
                : input_.reduction == 3 ? "the file's own length, and v t / L"
                                        : "the file's own, whichever they are");
    variables_.write();
    draft_.line(0, "flow:");
    draft_.line(1,
                input_.reduction == 2   ? "darcy_flux: 1"
                : input_.reduction == 3 ? "darcy_flux: =L"
                                        : "darcy_flux: =v",
                input_.reduction, " ");
    const std::vector<Knot> initial = initial_profile();
    write_layers(std::max({depths_.back(), initial.empty() ? 0 : initial.back().at}));
    write_inlet();
    draft_.line(0, "bottom: {type: infinite}");
    if (!initial.empty())
      draft_.series(
          0, "initial", {"initial", "", "depth", ""},
          input_.initial.kind == Course::Kind::exponential ? Series::Shape::linear : Series::Shape::steps,
          initial);
    if (input_.inlet.mode == 1 || input_.initial.mode == 4)
      draft_.line(0, fmt::format("solver: {{tolerance: {}}}", spike_tolerance), {},
                  "a share of the spike's height");
    draft_.line(0, "output:");
    draft_.line(1, "times: " + spelt_axis(times_), input_.time_axis.count,
                input_.inverse == 1 ? "those of the data" : "NT, DT, TI");
    draft_.line(1, "depths: " + spelt_axis(depths_), input_.depth_axis.count,
                input_.inverse == 1 ? "those of the data" : "NZ, DZ, ZI");
    if (is_fit()) write_fit();
  }

 private:
  static std::vector<double> distinct(std::vector<double> values) {
    sort_unique(values);
    return values;
  }
  static std::vector<double> distinct(const std::vector<Field>& fields) {
    return distinct(std::vector<double>(fields.begin(), fields.end()));
  }
  static std::vector<double> along(const Axis& axis) {
    std::vector<double> values(axis.count.count());
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = axis.start + static_cast<double>(i) * axis.step;
    if (std::min(values.front(), values.back()) < 0)
      (axis.start < 0 ? axis.start : axis.step).refuse("this leads below 0", "Times and depths start at 0.");
    return distinct(std::move(values));
  }

  /// From a dimensionless rate to one in the file's time.
  std::string per_time() const { return input_.reduction <= 1 ? " * v / L" : ""; }

  void explain_results() {
    const Field& kind = input_.concentration_kind;
    if (input_.unread.is_on())
      draft_.warn(input_.unread, "the file goes on after this many cases, and the rest is not run",
                  "Nor would CXTFIT run them; raise the count to do so.");
    if (input_.inverse == 1 && input_.iterations.is_on() && !is_fit())
      draft_.warn(input_.inverse, "no parameter is marked to be fitted",
                  "The case is solved at the data's times and depths.");
    if (is_fit()) return;
    if (kind <= 2)
      draft_.warn(kind, "CXTFIT's curve is the column flux_concentration",
                  "The column concentration, the peaks and the plots are of the resident one.");
    if (kind == 4 || kind == 6)
      draft_.warn(kind, "the results give the concentration in the water, and not the total",
                  input_.has_two_phases() ? "The total is beta R × concentration + (1 − beta) R × immobile."
                                          : "The total is R × concentration.");
  }

  std::vector<Knot> initial_profile() {
    const Course& initial = input_.initial;
    // How far the solute spreads against the flow, in the file's depth.
    const auto spread = [&](double time, double retardation) {
      const double length = input_.length;
      const double real_time = input_.reduction > 1 ? time * length / variables_["v"] : time;
      return std::sqrt(2 * variables_["D"] * real_time / retardation) / (input_.reduction == 2 ? length : 1);
    };
    const double retardation = variables_["R"];
    if (initial.kind == Course::Kind::exponential) {
      draft_.warn(
          initial.mode,
          fmt::format("the exponential is followed by straight lines, to {:g} of its factor", line_error),
          "The error estimate leaves that out.");
      const double mobile = input_.has_two_phases() ? std::max(variables_["beta"].value, beta_range.low) : 1;
      return lines_along(initial, depths_.back() + 10 * spread(times_.back(), mobile * retardation));
    }
    if (initial.kind != Course::Kind::spike) return initial.steps;
    const double width = power_of_ten_below(0.01 * spread(first_time_, retardation));
    const double top = std::max(initial.place - width / 2, 0.0);
    const Field& background = initial.steps[0].value;
    draft_.warn(initial.mode, fmt::format("the spike is spread over a depth of {:g}", width),
                "That is a hundredth or less of how far it has spread by the first time. The tolerance is a "
                "share of its height.");
    std::vector<Knot> knots = {{top, initial.mass.becomes(background + initial.mass / width)},
                               {top + width, background}};
    if (top > 0) knots.insert(knots.begin(), {0, background});
    return knots;
  }

  /// Production that changes in steps needs a layer for each.
  void write_layers(double depth) {
    std::vector<double> tops = {0};
    for (const Course* course : {&input_.production, &input_.immobile_production}) {
      for (const Knot& step : course->steps) tops.push_back(step.at);
    }
    tops = distinct(std::move(tops));
    tops.push_back(depth > tops.back() ? depth : tops.back() > 0 ? 2 * tops.back() : 1);
    draft_.line(0, "layers:");
    for (std::size_t i = 1; i < tops.size(); ++i) {
      draft_.line(1, tops.size() > 2 ? fmt::format("- name: soil{}", i) : "- name: soil");
      draft_.line(2, "thickness: " + spelt(tops[i] - tops[i - 1]), {},
                  i + 1 == tops.size() ? "and on for ever" : "");
      draft_.line(2, "porosity: 1", {}, "CXTFIT has none, and any gives the same concentrations");
      draft_.line(2, input_.reduction == 2 ? "dispersivity: =D / (v * L)" : "dispersivity: =D / v",
                  variables_["D"], " ");
      draft_.line(2, "retardation: =R", variables_["R"], " ");
      if (input_.has_two_phases()) {
        draft_.line(2, "immobile:", {}, "two regions give the same curves as two sites");
        draft_.line(3, "mobile_fraction: =beta", variables_["beta"], " ");
        draft_.line(3, "exchange_rate: =omega" + per_time(), variables_["omega"], " ");
      }
      draft_.line(2, "reactions:");
      write_reactions(false, tops[i - 1]);
      if (input_.has_two_phases()) write_reactions(true, tops[i - 1]);
    }
  }

  void write_reactions(bool is_immobile, double depth) {
    const bool is_split = input_.has_two_phases();
    const std::string zone = !is_split ? "" : is_immobile ? ", zones: [immobile]" : ", zones: [mobile]";
    const std::string per_water = !is_split ? "" : per_time() + (is_immobile ? " / (1 - beta)" : " / beta");
    const char* decay = is_immobile ? "mu2" : "mu1";
    draft_.line(3, fmt::format("- {{type: decay, rate: ={}{} / R{}}}", decay, per_water, zone),
                variables_[decay], " ");
    const Course& own = is_immobile ? input_.immobile_production : input_.production;
    if (own.kind == Course::Kind::exponential) {
      const std::string factor = !is_split && input_.reduction <= 1 ? " * v" : per_water;
      if (factor == " * v")
        draft_.warn(own.mode, "as in CXTFIT 2.1, this production is dimensionless even in real time",
                    "It is multiplied by v.");
      draft_.line(3, "- type: formula", own.mode, "production, as a negative removal");
      draft_.line(4, "rate: -(a + b * exp(-k * z))");
      draft_.line(4,
                  fmt::format("parameters: {{a: ={1}{0}, b: ={2}{0}, k: {3}}}", factor, spelt(own.level),
                              spelt(own.amplitude), spelt(own.rate)),
                  own.level, " ");
      if (is_split) draft_.line(4, zone.substr(2));
      return;
    }
    const auto next = std::ranges::upper_bound(own.steps, depth, {}, &Knot::at);
    if (next == own.steps.begin() || (next - 1)->value == 0) return;
    const Field& rate = (next - 1)->value;
    if (rate < 0)
      draft_.warn(rate, "this removal stops where no solute is left", "CXTFIT's goes on below 0.");
    draft_.line(3,
                fmt::format("- {{type: zero_order, rate: {}{}{}{}}}", is_split ? "=" : "", spelt(rate),
                            per_water, zone),
                rate);
  }

  void write_inlet() {
    const Course& inlet = input_.inlet;
    draft_.line(0, "top:");
    draft_.line(1, input_.concentration_kind >= 5 ? "type: concentration" : "type: inflow",
                input_.concentration_kind);
    if (inlet.mode == 1) {
      const double width = power_of_ten_below(1e-4 * first_time_);
      draft_.warn(
          inlet.mode, fmt::format("the spike is a pulse of length {:g}", width),
          "That is a ten-thousandth or less of the first time. The tolerance is a share of its height.");
      draft_.line(1, fmt::format("concentration: {{steps: [[0, =mass / {0:g}], [{0:g}, 0]]}}", width),
                  variables_["mass"], "MODB");
    } else if (inlet.mode == 2 || inlet.mode == 3) {
      if (inlet.mode == 3 && variables_["duration"] <= 0)
        variables_["duration"].refuse("the pulse has no length", "Give one above 0.");
      draft_.line(
          1, inlet.mode == 2 ? "concentration: =c0" : "concentration: {steps: [[0, =c0], [=duration, 0]]}",
          variables_["c0"], "MODB");
    } else if (inlet.mode == 5) {
      draft_.warn(
          inlet.mode,
          fmt::format("the exponential is followed by straight lines, to {:g} of its factor", line_error),
          "The error estimate does not count that.");
      draft_.series(1, "concentration", {"inlet", "", "time", ""}, Series::Shape::linear,
                    lines_along(inlet, times_.back()));
    } else {
      draft_.series(1, "concentration", {"inlet", "", "time", ""}, Series::Shape::steps,
                    inlet.mode == 0 ? std::vector<Knot>{{0, inlet.mode}} : inlet.steps);
    }
  }

  void write_fit() {
    const Field& kind = input_.concentration_kind;
    draft_.line(0, "fit:");
    variables_.write_bounds(times_.back());
    draft_.line(1, "data:", input_.values[0], " ");
    draft_.line(2,
                kind <= 2                ? "quantity: flux_concentration"
                : kind == 4 || kind == 6 ? "quantity: total"
                                         : "quantity: concentration",
                kind);
    std::vector<DraftColumn> columns;
    const auto add_place = [&](const char* key, const std::vector<double>& values,
                               const std::vector<Field>& fields) {
      values.size() == 1 ? draft_.line(2, fmt::format("{}: {}", key, spelt(values[0])))
                         : columns.push_back({key, fields});
    };
    add_place("time", times_, input_.times);
    add_place("depth", depths_, input_.depths);
    columns.push_back({kind == 4 || kind == 6 ? "total" : "concentration", input_.values});
    draft_.table(2, "data", columns);
  }

  const Input& input_;
  Draft& draft_;
  Variables variables_;
  std::vector<double> times_;
  std::vector<double> depths_;
  double first_time_ = 0;  ///< after 0
};

}  // namespace

CaseText to_case(const Input& input, std::size_t number, LongSeries long_series) {
  Draft draft(input.mode.source->name, number == 0 ? "" : fmt::format("case-{}-", number), long_series);
  Translation translation(input, draft);
  translation.write();
  CaseText text = std::move(draft).finish(
      number == 0 ? "From a CXTFIT file." : fmt::format("From case {} of a CXTFIT file.", number));
  text.is_inverse = translation.is_fit();
  return text;
}

}  // namespace seepline::input::cxtfit
