/// From a project's ends, initial water and roots to those of a case, in which depths and fluxes run down.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "input/import/hydrus.hpp"

namespace seepline::input::hydrus {
namespace {

Field magnitude(const Field& rate) { return rate.becomes(std::abs(rate)); }
Field turned(const Field& flux) { return flux.becomes(-flux); }

class FlowWriter {
 public:
  FlowWriter(const Project& project, Draft& draft) : project_(project), draft_(draft) {}

  bool write() {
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
    return dries_;
  }

 private:
  using Shape = Series::Shape;

  void write_steps(const std::string& key, const std::string& table, const std::string& unit,
                   const Project::ByRecord& value) {
    draft_.series(2, key, {table, unit, "time", project_.time}, Shape::steps, project_.steps(value));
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
    return project_.steps([](const Weather& one) { return turned(magnitude(one.driest_head)); });
  }

  void write_top() {
    const End& top = project_.top;
    if (top.code > 0 && project_.ponds.is_on() && top.varies.is_on())
      project_.ponds.refuse("a pond on a given head is not imported", "Switch it off, or make KodTop -1.");
    if (project_.has_weather()) {
      write_weather(project_.steps([](const Weather& one) { return magnitude(one.rain); }),
                    project_.steps([](const Weather& one) { return magnitude(one.evaporation); }),
                    driest_heads());
    } else if (top.code == 0) {
      write_top_by_record();
    } else if (top.varies.is_on() && top.code > 0) {
      draft_.line(2, "type: head", top.code);
      write_steps("head", "top-head", project_.length, &Weather::top_head);
    } else if (top.varies.is_on()) {
      write_top_flux(project_.steps([](const Weather& one) {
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
    write_top_flux(project_.steps([](const Weather& one) { return turned(one.rain); }),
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
                 bottom.varies.is_on()
                     ? project_.steps([](const Weather& one) { return turned(one.bottom_flux); })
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
      write_by_species(project_, draft_, 2, "solute_uptake", "", [&](std::size_t s) {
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

  const Project& project_;
  Draft& draft_;
  bool dries_ = false;
};

}  // namespace

bool write_computed_flow(const Project& project, Draft& draft) { return FlowWriter(project, draft).write(); }

}  // namespace seepline::input::hydrus
