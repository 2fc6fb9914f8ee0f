/// From a project's boundaries, roots and print times to those of a case, in which depths and fluxes run
/// down.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "input/import/hydrus.hpp"

namespace seepline::input::hydrus {
namespace {

using Shape = Series::Shape;

Field magnitude(const Field& rate) { return rate.becomes(std::abs(rate)); }
Field turned(const Field& flux) { return flux.becomes(-flux); }

class CaseWriter {
 public:
  CaseWriter(const Project& project, Draft& draft)
      : project_(project), draft_(draft), span_(project.end - project.start) {}

  void write() {
    for (const auto& [at, cause, remedy] : project_.doubts) draft_.warn(at, cause, remedy);
    if (project_.start != 0)
      draft_.warn(
          project_.start,
          fmt::format("times count from here, so HYDRUS's {} is 0", spelt(project_.start, project_.time)),
          "Add that to a time of the results to compare.");
    draft_.title(project_.heading);
    const bool has_unit = !project_.concentration.empty() && !project_.solutes.empty();
    draft_.line(0,
                fmt::format("units: {{length: {}, time: {}{}}}", project_.length, project_.time,
                            has_unit ? ", concentration: " + project_.concentration : ""),
                project_.units);
    std::vector<std::string> names;
    while (names.size() < project_.solutes.size()) names.push_back(project_.solute_name(names.size()));
    if (names.size() > 1) draft_.line(0, fmt::format("species: [{}]", fmt::join(names, ", ")));
    draft_.line(0, "flow:");
    project_.computes_water.is_on() ? write_computed_flow() : write_given_flow();
    write_layers(project_, draft_);
    if (!names.empty()) write_solutes();
    write_output();
  }

 private:
  using ByRecord = std::function<Field(const Weather&)>;

  std::vector<Knot> steps(const ByRecord& value) const {
    std::vector<Knot> knots;
    double from = 0;
    for (const Weather& record : project_.records) {
      knots.push_back({from, value(record)});
      from = record.until - project_.start;
    }
    return knots;
  }
  void write_steps(const std::string& key, const std::string& table, const std::string& unit,
                   const ByRecord& value) {
    draft_.series(2, key, {table, unit, "time", project_.time}, Shape::steps, steps(value));
  }

  void write_given_flow() {
    flux_ = steady_flux(project_);
    draft_.line(1, "darcy_flux: " + spelt(flux_, project_.flux_unit()), flux_,
                "lWat is off: from the initial heads");
  }

  void write_computed_flow() {
    if (project_.cosine == 0) {
      draft_.line(1, "orientation: horizontal", project_.cosine);
    } else if (project_.cosine != 1) {
      draft_.value(1, "inclination",
                   project_.cosine.becomes(std::acos(project_.cosine) * 180 / std::numbers::pi));
    }
    draft_.line(1, "top:");
    write_top();
    draft_.line(1, "bottom:");
    write_bottom();
    draft_.line(1, "initial:");
    project_.starts_from_contents.is_on()
        ? write_initial_contents()
        : write_profile(2, "head", "initial-head", project_.length, &ProfileNode::head);
    if (project_.has_roots.is_on()) write_roots();
  }

  void write_profile(int level, const std::string& key, const std::string& table, const std::string& unit,
                     const std::function<Field(const ProfileNode&)>& value) {
    std::vector<Knot> knots;
    for (const ProfileNode& node : project_.nodes) knots.push_back({node.depth, value(node)});
    draft_.series(level, key, {table, unit, "depth", project_.length}, Shape::linear, knots);
  }

  /// The water content jumps at an interface, so each side keeps that of its own node.
  void write_initial_contents() {
    constexpr double driest = 1e-4;  // of the range of the water content
    std::vector<Knot> knots;
    const ProfileNode* above = project_.nodes.data();
    for (const ProfileNode& node : project_.nodes) {
      const Soil& soil = project_.soils[node.soil];
      const double least = std::lerp(soil.residual.value, soil.saturated.value, driest);
      if (node.head < soil.residual)
        node.head.refuse("this water content is below thr",
                         "Raise it, or switch InitCond off if these are heads.");
      if (node.head == soil.residual)
        draft_.warn(
            node.head,
            fmt::format("a water content of thr has no finite head, so it is taken as {}", spelt(least)),
            "Give a higher one to choose it yourself.");
      const Field content = node.head.becomes(
          node.head == soil.residual ? least : std::min(node.head.value, soil.saturated.value));
      if (node.soil != above->soil) {
        const double interface = (above->depth + node.depth) / 2;
        knots.push_back({interface, knots.back().value});
        knots.push_back({interface, content});
      }
      knots.push_back({node.depth, content});
      above = &node;
    }
    draft_.series(2, "water_content", {"initial-water", "", "depth", project_.length}, Shape::linear, knots);
  }

  void write_fixed_head(const Field& code, const ProfileNode& node) {
    draft_.line(2, "type: head", code);
    draft_.line(2, "head: " + spelt(initial_head(project_, node), project_.length), node.head,
                "the initial one at this node");
  }

  void write_flux(const Field& code, const std::vector<Knot>& downward, const std::string& table) {
    const bool is_closed = std::ranges::all_of(downward, [](const Knot& one) { return one.value == 0; });
    draft_.line(2, is_closed ? "type: zero_flux" : "type: flux", code);
    if (!is_closed)
      draft_.series(2, "flux", {table, project_.flux_unit(), "time", project_.time}, Shape::steps, downward);
  }

  /// `driest` is empty where nothing limits evaporation.
  void write_weather(const std::vector<Knot>& rain, const std::vector<Knot>& evaporation,
                     const std::vector<Knot>& driest) {
    draft_.line(2, "type: weather", project_.top.code);
    draft_.series(2, "rain", {"rain", project_.flux_unit(), "time", project_.time}, Shape::steps, rain);
    draft_.series(2, "evaporation", {"evaporation", project_.flux_unit(), "time", project_.time},
                  Shape::steps, evaporation);
    std::vector<Knot> limits;  // while rain wets the surface, its limit is of no account
    for (std::size_t i = 0; i < driest.size(); ++i) {
      if (evaporation[i].value > rain[i].value)
        limits.push_back({limits.empty() ? 0 : driest[i].at, driest[i].value});
    }
    dries_ = !limits.empty();
    if (dries_)
      draft_.series(2, "driest_head", {"driest-head", project_.length, "time", project_.time}, Shape::steps,
                    limits);
    if (!project_.ponds.is_on()) return;
    constexpr double deep = 100;  // in thicknesses of the profile
    if (project_.records.empty())
      return draft_.line(2, "max_ponding: " + spelt(deep * project_.thickness(), project_.length),
                         project_.ponds, "WLayer, with no limit");
    draft_.value(2, "max_ponding", project_.deepest_pond, project_.length);
  }

  /// A flux, of which a pond may take a part, and which `driest` may limit.
  void write_top_flux(const std::vector<Knot>& downward, const std::vector<Knot>& driest) {
    if (!project_.ponds.is_on() && driest.empty()) return write_flux(project_.top.code, downward, "top-flux");
    std::vector<Knot> rain = downward;
    std::vector<Knot> evaporation = downward;
    for (Knot& one : rain) one.value.value = std::max(one.value.value, 0.0);
    for (Knot& one : evaporation) one.value.value = std::max(-one.value.value, 0.0);
    write_weather(rain, evaporation, driest);
  }

  std::vector<Knot> driest_heads() const {
    return steps([](const Weather& one) { return turned(magnitude(one.driest_head)); });
  }
  bool has_weather() const {
    return project_.top.varies.is_on() && project_.top.code < 0 && project_.has_atmosphere.is_on();
  }

  void write_top() {
    const End& top = project_.top;
    if (top.code > 0 && project_.ponds.is_on() && top.varies.is_on())
      project_.ponds.refuse("a pond on a given head is not imported", "Switch it off, or make KodTop -1.");
    if (has_weather()) {
      write_weather(steps([](const Weather& one) { return magnitude(one.rain); }),
                    steps([](const Weather& one) { return magnitude(one.evaporation); }), driest_heads());
    } else if (top.code == 0) {
      write_top_by_record();
    } else if (top.varies.is_on() && top.code > 0) {
      draft_.line(2, "type: head", top.code);
      write_steps("head", "top-head", project_.length, &Weather::top_head);
    } else if (top.varies.is_on()) {
      write_top_flux(steps([](const Weather& one) {
                       return one.rain.becomes(std::abs(one.rain) - std::abs(one.evaporation));
                     }),
                     {});
    } else if (top.code > 0 && !project_.ponds.is_on()) {
      write_fixed_head(top.code, project_.nodes.front());
    } else {
      write_top_flux({{0, turned(top.flux)}}, {});
      const auto differs = [&](const Weather& one) {
        return std::abs(one.evaporation) - std::abs(one.rain) != top.flux;
      };
      if (std::ranges::any_of(project_.records, differs))
        draft_.warn(top.varies, "this is off, so the flux at the top is rTop throughout",
                    "Version 4.08 would take Prec and rSoil in spite of that.");
    }
  }

  /// `rSoil` says of each record whether it gives a head, or a flux in `Prec`.
  void write_top_by_record() {
    const std::vector<Weather>& records = project_.records;
    const bool is_head = records[0].evaporation == 1;
    for (const Weather& record : records) {
      const Field& code = record.evaporation;
      if (code != 1 && code != 0 && code != -1)
        code.refuse("with KodTop 0, this must be 1, 0 or -1",
                    "1 means the head hT, and the others the flux Prec.");
      if ((code == 1) != is_head)
        code.refuse("a top that changes between a head and a flux (KodTop 0) is not imported",
                    "Run each stage on its own, or use weather with WLayer.");
    }
    if (is_head) {
      draft_.line(2, "type: head", project_.top.code);
      return write_steps("head", "top-head", project_.length, &Weather::top_head);
    }
    const bool is_limited = std::ranges::any_of(
        records, [](const Weather& one) { return one.evaporation == -1 && one.rain > 0; });
    if (is_limited && !project_.ponds.is_on())
      draft_.warn(project_.top.code, "hCritA limits this flux, so it is taken as weather",
                  "Water that the soil cannot take runs off, where HYDRUS would press it in.");
    write_top_flux(steps([](const Weather& one) { return turned(one.rain); }),
                   is_limited ? driest_heads() : std::vector<Knot>{});
  }

  void write_bottom() {
    const End& bottom = project_.bottom;
    if (project_.seeps.is_on()) {
      draft_.line(2, "type: seepage", project_.seeps);
      if (project_.seepage_head != 0) draft_.value(2, "head", project_.seepage_head, project_.length);
    } else if (project_.drains_freely.is_on()) {
      draft_.line(2, "type: free_drainage", project_.drains_freely);
    } else if (bottom.code < 0) {
      write_flux(bottom.code,
                 bottom.varies.is_on() ? steps([](const Weather& one) { return turned(one.bottom_flux); })
                                       : std::vector<Knot>{{0, turned(bottom.flux)}},
                 "bottom-flux");
    } else if (bottom.varies.is_on()) {
      draft_.line(2, "type: head", bottom.code);
      write_steps("head", "bottom-head", project_.length, &Weather::bottom_head);
    } else {
      write_fixed_head(bottom.code, project_.nodes.back());
    }
  }

  void write_roots() {
    const std::vector<ProfileNode>& nodes = project_.nodes;
    std::size_t end = nodes.size();
    while (end > 0 && nodes[end - 1].roots == 0) --end;
    if (end == 0)
      return draft_.warn(project_.has_roots, "Beta is 0 at every node, so the roots take nothing",
                         "Give the root zone a density in PROFILE.DAT.");
    const ProfileNode& tip = nodes[std::min(end, nodes.size() - 1)];
    std::vector<Knot> density;
    const Field* optimal = nullptr;
    for (const ProfileNode* node = nodes.data(); node <= &tip; ++node) {
      density.push_back({node->depth, node->roots});
      const Field& own = project_.soils[node->soil].optimal_head;
      if (node->roots == 0) continue;
      if (optimal != nullptr && optimal->value != own)
        own.refuse("a head that differs between the materials of the root zone is not imported",
                   "Give them one value.");
      optimal = &own;
    }
    density = thinned(Shape::linear, density);
    draft_.line(1, "roots:", project_.has_roots);
    if (project_.top.varies.is_on()) {
      write_steps("transpiration", "transpiration", project_.flux_unit(),
                  [](const Weather& one) { return magnitude(one.transpiration); });
    } else {
      draft_.value(2, "transpiration", magnitude(project_.transpiration), project_.flux_unit());
    }
    draft_.line(2, "depth: " + spelt(tip.depth, project_.length), tip.roots, "where Beta ends");
    if (density.size() == 2 && density[1].value == 0) {
      draft_.line(2, "distribution: linear", tip.roots);
    } else if (density.size() > 1) {
      draft_.series(2, "distribution", {"roots", "", "depth", project_.length}, Shape::linear, density);
    }
    write_stress(*optimal);
    if (std::ranges::any_of(project_.solutes, [](const Solute& one) { return one.root_limit.is_on(); }))
      write_by_species(2, "solute_uptake", "", [&](std::size_t s) {
        return std::vector<Knot>{{0, project_.solutes[s].root_limit}};
      });
  }

  void write_stress(const Field& optimal) {
    constexpr double never = 1000;  // in thicknesses of the profile
    constexpr double ramp = 0.01;   // of the head at which uptake stops at once
    double wettest = project_.wettest_head;
    double full = optimal;
    if (wettest == 0 && full == 0) {
      wettest = full = never * project_.thickness();
    } else if (full >= wettest) {
      wettest = full + ramp * std::max(std::abs(full), std::abs(wettest));
      draft_.warn(optimal,
                  fmt::format("this is not below P0, so uptake falls to 0 by a head of {}",
                              spelt(wettest, project_.length)),
                  "In HYDRUS it stops at once above POptm.");
    }
    draft_.line(2,
                fmt::format("stress_heads: [{}, {}, {}, {}]", spelt(wettest), spelt(full),
                            spelt(project_.high_demand_head), spelt(project_.wilting_head)),
                project_.wettest_head, "P0, POptm, P2H, P3");
    if (project_.low_demand_head.value == project_.high_demand_head) return;
    draft_.line(2, "demand:");
    draft_.value(3, "low", project_.low_demand, project_.flux_unit());
    draft_.value(3, "high", project_.high_demand, project_.flux_unit());
    draft_.value(3, "head_at_low", project_.low_demand_head, project_.length);
  }

  /// Steps over time or, for the key `initial`, a profile.
  void write_by_species(int level, const std::string& key, const std::string& table,
                        const std::function<std::vector<Knot>(std::size_t)>& knots) {
    const std::size_t count = project_.solutes.size();
    const bool is_profile = key == "initial";
    if (count > 1) draft_.line(level, key + ":");
    for (std::size_t s = 0; s < count; ++s) {
      const std::string name = project_.solute_name(s);
      draft_.series(count > 1 ? level + 1 : level, count > 1 ? name : key,
                    {table + "-" + name, project_.concentration, is_profile ? "depth" : "time",
                     is_profile ? project_.length : project_.time},
                    is_profile ? Shape::linear : Shape::steps, knots(s));
    }
  }

  /// What the water that enters at the top holds, such that as much solute enters as in HYDRUS.
  Field entering(const Weather& record, std::size_t s) {
    const Field& own = record.top[s];
    if (!has_weather() || project_.top.solute_code > 0 || own == 0 || record.evaporation == 0) return own;
    const double rain = std::abs(record.rain);
    const double net = rain - std::abs(record.evaporation);
    if (net <= 0 && rain > 0 && project_.ponds.is_on()) {
      draft_.warn(own, "this rain is no more than the evaporation, and its solute enters",
                  "In HYDRUS it does so only while there is a pond.");
      return own;
    }
    if (net <= 0 && rain > 0)
      draft_.warn(own, "this rain is no more than the evaporation, so its solute is left out, as in HYDRUS",
                  "To let it in, give such times their concentration in the imported case.");
    if (net > project_.soils[project_.nodes[0].soil].conductivity)
      draft_.warn(own, "if some of this rain runs off, it takes its solute at this concentration",
                  "In HYDRUS it takes more, at cTop × Prec / (Prec − rSoil).");
    if (net <= 0)
      return rain > 0 ? own.becomes(0) : own.becomes(project_.computes_water.is_on() ? own.value : 0);
    return project_.computes_water.is_on() ? own : own.becomes(own * rain / net);
  }

  void write_boundary_concentration(bool is_top) {
    write_by_species(1, "concentration", is_top ? "top" : "bottom", [&](std::size_t s) {
      std::vector<Knot> knots =
          steps([&](const Weather& one) { return is_top ? entering(one, s) : one.bottom[s]; });
      if (knots.empty()) knots = {{0, is_top ? project_.solutes[s].top : project_.solutes[s].bottom}};
      const double pulse = std::max(project_.pulse_end - project_.start, 0.0);
      if (project_.has_atmosphere.is_on() || pulse >= span_) return knots;
      if (pulse == 0 && knots[0].value != 0)
        draft_.warn(project_.pulse_end, "this is not after tInit, so no solute enters",
                    "It is a time on the project's clock, and not a length.");
      std::erase_if(knots, [&](const Knot& one) { return one.at >= pulse; });
      knots.push_back({pulse, project_.pulse_end.becomes(0)});
      return knots;
    });
  }

  /// HYDRUS lets no solute out with water that leaves through the top.
  void write_solutes() {
    const bool is_computed = project_.computes_water.is_on();
    const Field& top = project_.top.solute_code;
    const Field& bottom = project_.bottom.solute_code;
    const bool takes_in = is_computed || flux_ > 0;
    draft_.line(0, "top:");
    draft_.line(1, top > 0 ? "type: concentration" : takes_in ? "type: inflow" : "type: zero_flux", top);
    if (top > 0 || takes_in) write_boundary_concentration(true);
    if (top <= 0 && is_computed) draft_.line(1, "leaving_water: evaporates");
    const bool brings = bottom < 0 && (is_computed || flux_ < 0);
    if (bottom == 0 && flux_ < 0)
      bottom.refuse("a zero gradient where water rises is not imported while lWat is off",
                    "Use -1, with the concentration of that water.");
    draft_.line(0, "bottom:");
    draft_.line(1,
                bottom > 0 ? "type: concentration"
                : brings   ? "type: inflow"
                : takes_in ? "type: outflow"
                           : "type: zero_flux",
                bottom);
    if (bottom > 0 || brings) write_boundary_concentration(false);
    const auto is_clean = [](const ProfileNode& node) {
      return std::ranges::none_of(node.dissolved, &Field::is_on);
    };
    if (std::ranges::all_of(project_.nodes, is_clean)) return;
    write_by_species(0, "initial", "initial", [&](std::size_t s) {
      std::vector<Knot> knots;
      for (const ProfileNode& node : project_.nodes) knots.push_back({node.depth, node.dissolved[s]});
      return knots;
    });
  }

  void write_output() {
    constexpr double most_intervals = 20'000;
    constexpr int even_depths = 10;
    constexpr std::size_t most_times_with_profiles = 5000;
    constexpr double skin = 0.005;  // of the thickness
    const auto in_order = [](std::vector<double> values, double whole) {
      std::ranges::sort(values);
      const auto is_same = [&](double a, double b) { return b - a <= 1e-9 * whole; };
      values.erase(std::unique(values.begin(), values.end(), is_same), values.end());
      return spelt_axis(values);
    };
    std::vector<double> times = {span_};
    for (const double time : project_.print_times) {
      if (time > project_.start && time < project_.end) times.push_back(time - project_.start);
    }
    const Field& interval = project_.print_interval;
    if (interval > 0 && span_ / interval > most_intervals) {
      draft_.warn(interval,
                  fmt::format("this would make over {} output times, so it is left out", most_intervals),
                  "Give output.times to choose them yourself.");
    } else {
      for (int i = 1; interval > 0 && i * interval < span_; ++i) times.push_back(i * interval);
    }
    std::vector<double> depths = project_.observed_depths;
    const int steps = times.size() > most_times_with_profiles ? 1 : even_depths;
    for (int i = dries_ ? 1 : 0; i <= steps; ++i) depths.push_back(project_.thickness() * i / steps);
    // The water content of a drying surface falls all but at once, and only a vast grid would time that.
    if (const auto surface = std::ranges::find(depths, 0.0); dries_ && surface != depths.end()) {
      const double below = std::max(project_.nodes[1].depth / 2, skin * project_.thickness());
      std::ranges::replace(depths, 0.0, below);
      draft_.warn(project_.nodes[0].depth,
                  fmt::format("the surface is an observation node, and is reported at {}",
                              spelt(below, project_.length)),
                  "Evaporation dries a skin that HYDRUS's node averages over. Depth 0 in output.depths gives "
                  "the very surface, far more slowly.");
    }
    draft_.line(0, "output:");
    draft_.line(1, "times: " + in_order(times, span_), project_.end, "TPrint and tMax, from tInit");
    draft_.line(1, "depths: " + in_order(depths, project_.thickness()), {},
                project_.observed_depths.empty() ? "" : "with the observation nodes");
  }

  const Project& project_;
  Draft& draft_;
  double span_;
  bool dries_ = false;  ///< evaporation may dry the surface
  Field flux_;          ///< downward, where no flow is solved
};

}  // namespace

CaseText to_case(const Project& project, const std::string& name, LongSeries long_series) {
  Draft draft(name, "", long_series);
  CaseWriter(project, draft).write();
  return std::move(draft).finish(
      "From a HYDRUS-1D project, whose names stand beside the values. Depths and fluxes run downward.");
}

}  // namespace seepline::input::hydrus
