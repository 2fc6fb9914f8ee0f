#include "model/flow_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/names.hpp"
#include "model/properties.hpp"

namespace seepline {
namespace {

using EndType = FlowBoundary::Type;

class FlowChecker {
 public:
  explicit FlowChecker(const Case& the_case) : case_(the_case) {}

  std::vector<Problem> run() {
    for (const Layer& layer : case_.layers) check_soil("layers." + layer.name, layer);
    has_computed_flow(case_) ? check_ends() : check_given_flow();
    if (has_unsaturated_flow(case_)) {
      check_initial();
      check_method();
      if (case_.roots) check_roots(*case_.roots);
      if (case_.water_only) check_without_solute();
    } else {
      refuse_unsaturated_keys();
    }
    return std::move(found_);
  }

 private:
  void refuse(const std::string& path, std::string cause, std::string remedy) {
    found_.push_back({path, std::move(cause), std::move(remedy)});
  }

  void check_soil(const std::string& path, const Layer& layer) {
    if (layer.air_water_interface && !(layer.retention && has_computed_flow(case_))) {
      refuse(path + ".air_water_interface", "this needs computed flow, and a soil or retention in its layer",
             "Under a given flow, count it in the layer's retardation.");
    }
    if (!layer.retention) return;
    const Retention& curve = *layer.retention;
    if (curve.residual >= layer.porosity) {
      refuse(path + ".retention.residual",
             fmt::format("{:g} is not below the porosity of {:g}", curve.residual, layer.porosity),
             "The residual water content must be less than the saturated one.");
    }
    if (layer.fractures) {
      refuse(path + ".fractures", "fractures are not supported in a layer with a retention curve",
             "Use immobile, or leave this layer saturated.");
    }
    // In dry soil K falls as the suction to this power. Up to 1, any flux could rise from any depth.
    const double power = curve.type == Retention::Type::van_genuchten
                             ? (curve.n - 1) * curve.connectivity + 2 * curve.n
                             : curve.lambda * (curve.connectivity + 2) + 2;
    if (curve.type != Retention::Type::gardner && power <= least_dry_power && curve.n + curve.lambda > 1e-9) {
      refuse(path + ".retention.connectivity", "so low that the conductivity hardly falls as the soil dries",
             "Raise it; Mualem's value is 0.5.");
    }
  }

  void check_given_flow() {
    const bool is_horizontal = case_.orientation == Orientation::horizontal;
    if (is_horizontal || case_.inclination != 0) {
      refuse(is_horizontal ? "flow.orientation" : "flow.inclination", "gravity does not change a given flux",
             "Remove it, or give flow.top and flow.bottom.");
    }
    for (const Layer& layer : case_.layers) {
      if (!layer.retention) continue;
      refuse("layers." + layer.name + (layer.soil.empty() ? ".retention" : ".soil"),
             "this describes unsaturated flow, and the flow is not computed",
             "Give flow.top, flow.bottom and flow.initial. For a given flux, give the water content as "
             "porosity instead.");
    }
  }

  void check_ends() {
    if (case_.leakage || !case_.darcy_flux.is_zero())
      found_.push_back(flux_given_twice(case_.leakage ? "flow.leakage" : "flow.darcy_flux"));
    if (case_.orientation == Orientation::horizontal && case_.inclination != 0)
      refuse("flow.inclination", "orientation and inclination describe the same thing", "Keep one of them.");
    for (const Layer& layer : case_.layers) {
      if (layer.conductivity) continue;
      refuse("layers." + layer.name + ".conductivity",
             "flow.top and flow.bottom need every layer's conductivity",
             "Add it, as in 'conductivity: 1e-9 m/s', or give the layer a soil.");
    }
    if (!case_.flow_top || !case_.flow_bottom) {
      return refuse(case_.flow_top ? "flow.bottom" : "flow.top", "the flow needs a condition at both ends",
                    "Add this one, as in '{type: head, head: 0}'.");
    }
    const EndType top = case_.flow_top->type;
    const EndType bottom = case_.flow_bottom->type;
    if (top == EndType::free_drainage || top == EndType::seepage)
      refuse("flow.top.type", fmt::format("{} cannot be at the top", name_of(top)),
             "Use weather, head or flux.");
    if (bottom == EndType::weather)
      refuse("flow.bottom.type", "weather cannot be at the bottom",
             "Use free_drainage, seepage, head or flux.");
    if (bottom == EndType::free_drainage && gravity_gradient(case_) <= 0) {
      refuse("flow.bottom.type", "free_drainage needs gravity to point toward the bottom",
             "Use seepage, head or zero_flux.");
    }
    if (has_unsaturated_flow(case_)) return;
    for (const auto& [path, type] :
         {std::pair("flow.top.type", top), std::pair("flow.bottom.type", bottom)}) {
      if (type > EndType::zero_flux)
        refuse(path, fmt::format("{} needs a soil that can drain", name_of(type)), give_a_soil);
    }
    if (top != EndType::head && bottom != EndType::head && std::max(top, bottom) <= EndType::zero_flux) {
      refuse("flow.bottom.type", "saturated layers store no water, so they need a head at one end",
             "Give one end the type head, or give flow.darcy_flux in place of both.");
    }
  }

  void refuse_unsaturated_keys() {
    if (case_.roots) refuse("flow.roots", "roots need computed flow in a soil that can drain", give_a_soil);
    if (case_.initial_water && !has_computed_flow(case_))
      refuse("flow.initial", "this is for computed flow", "Give flow.top and flow.bottom, or remove it.");
    if (case_.water_only && !has_computed_flow(case_))
      refuse("top", "a case with no solute must compute its flow", "Give top and bottom.");
  }

  void check_initial() {
    if (!case_.initial_water) {
      return refuse("flow.initial", "unsaturated flow needs the water at the start",
                    "Add it, as in 'initial: {head: -100 cm}', '{water_table: 2 m}' or 'steady'.");
    }
    const InitialWater& initial = *case_.initial_water;
    if (int{initial.head.has_value()} + int{initial.water_content.has_value()} +
            int{initial.water_table.has_value()} >
        1)
      refuse("flow.initial", "head, water_content and water_table describe the same thing",
             "Keep one of them.");
    double top = 0;
    for (const Layer& layer : case_.layers) {
      if (initial.water_content && layer.retention) check_content(*initial.water_content, layer, top);
      top += layer.thickness;
    }
  }

  void check_content(const Series& profile, const Layer& layer, double top) {
    const double rounding = 1e-9 * layer.thickness;
    std::vector<double> values = {profile.after(top + rounding),
                                  profile.before(top + layer.thickness - rounding)};
    for (const Series::Point& point : profile.points()) {
      if (point.at > top + rounding && point.at < top + layer.thickness - rounding)
        values.push_back(point.value);
    }
    const auto [low, high] = std::ranges::minmax(values);
    const bool is_dry = low <= layer.retention->residual;
    if (!is_dry && !(high > layer.porosity * (1 + 1e-8))) return;
    refuse("flow.initial.water_content", fmt::format("{} cannot hold {:g}", layer.name, is_dry ? low : high),
           fmt::format("It must be above the residual of {:g}, and at most the porosity of {:g}.",
                       layer.retention->residual, layer.porosity));
  }

  void check_roots(const Roots& roots) {
    const std::vector<double>& heads = roots.stress_heads;
    if (heads.size() != 4 || heads[0] < heads[1] || heads[1] < heads[2] || heads[2] <= heads[3] ||
        (heads[0] == heads[1] && heads[0] <= 0) || heads[2] > 0) {
      refuse("flow.roots.stress_heads", "these must be four heads that fall from wet to dry",
             "Suctions are negative, as in [-10 cm, -25 cm, -400 cm, -8000 cm].");
    }
    if (roots.demand && roots.demand->high <= roots.demand->low)
      refuse("flow.roots.demand.high", "this is not above low", "Check both, and their units.");
    if (roots.demand && heads.size() == 4 &&
        (roots.demand->head_at_low > heads[1] || roots.demand->head_at_low <= heads[3])) {
      refuse("flow.roots.demand.head_at_low", "this must lie between the second stress head and the fourth",
             "A suction is a negative head.");
    }
    if (case_.output.times.empty()) return;
    const double deepest = roots.depth.highest(end_time(case_));
    if (deepest > total_thickness(case_) * (1 + 1e-12)) {
      refuse("flow.roots.depth", fmt::format("{:g} is below the layers", deepest),
             "Check its unit, or make the last layer thicker.");
    }
    if (roots.density && roots.density->highest(deepest) == 0)
      refuse("flow.roots.distribution", "it is 0 throughout the root zone", "Check the unit of its depths.");
  }

  void check_method() {
    const auto refuse_with = [&](const std::string& path, const char* what, const char* remedy) {
      refuse(path, fmt::format("unsaturated flow does not support {}", what), remedy);
    };
    const Solver& solver = case_.solver;
    if (case_.section) refuse_with("section", "a section", "Solve it in one dimension.");
    if (case_.bottom.type == Boundary::Type::infinite)
      refuse_with("bottom.type", "an infinite bottom",
                  "Use outflow, under a last layer that is thick enough.");
    if (case_.top.type == Boundary::Type::outflow)
      refuse_with("top.type", "outflow at the top",
                  "Use inflow, which acts as outflow whenever water leaves.");
    if (solver.time_step > 0) refuse_with("solver.time_step", "fixed steps", "Remove it.");
    if (solver.integrator == Integrator::cvode)
      refuse_with("solver.integrator", "CVODE", "Remove it: the heads make a DAE, which needs IDA.");
    if (solver.scheme == Scheme::spectral)
      refuse_with("solver.scheme", "spectral elements", "Remove it: the flow is solved on finite volumes.");
  }

  void check_without_solute() {
    const auto is_clean = [](const Layer& layer) { return !layer.initial && layer.reactions.empty(); };
    if (has_limit(case_.output) || !case_.reactions.empty() || !std::ranges::all_of(case_.layers, is_clean) ||
        !std::ranges::all_of(case_.initial.values(), &Series::is_zero)) {
      refuse("top", "the case speaks of a solute, but has no top and bottom for it",
             "Add them, as in 'top: {type: inflow, concentration: 0}' and 'bottom: {type: outflow}'.");
    }
  }

  static constexpr double least_dry_power = 1.05;
  static constexpr const char* give_a_soil =
      "Give flow.top and flow.bottom, and a layer a soil or a retention.";

  const Case& case_;
  std::vector<Problem> found_;
};

}  // namespace

std::vector<Problem> find_flow_faults(const Case& the_case) { return FlowChecker(the_case).run(); }

Problem flux_given_twice(const std::string& path) {
  return {path, "flow.top and flow.bottom already give the flux", "Keep this, or those two."};
}

}  // namespace seepline
