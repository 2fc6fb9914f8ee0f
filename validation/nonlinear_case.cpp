#include "nonlinear_case.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "dice.hpp"

namespace seepline::validation {
namespace {

using Isotherm = PlainLayer::Isotherm;

/// Each draw is a statement of its own, since the order of a call's arguments differs between compilers.
class Generator : Dice {
 public:
  using Dice::Dice;

  NonlinearCase run() {
    plain_.species = chance(0.2) ? 2 : 1;
    competes_ = plain_.species == 2 && chance(0.6);
    source_ = decades(0.1, 100);
    const bool is_liner = chance(0.25);  // where diffusion leads
    flow_ = is_liner ? decades(0.001, 0.02) : decades(0.05, 1);
    plain_.top_is_given = is_liner || chance(0.25);
    plain_.layers.resize(chance(0.5) ? 1 : 2 + pick(2));
    for (PlainLayer& layer : plain_.layers) thickness_ += layer.thickness = decades(0.3, 2.5);
    double capacity = 0;
    double resistance = 0;
    for (PlainLayer& layer : plain_.layers) {
      capacity += draw_layer(layer, is_liner) * layer.thickness;
      resistance += layer.thickness / (layer.porosity * layer.diffusion + layer.dispersivity * flow_);
    }
    const double passage = capacity / (flow_ + 4 / resistance);
    until_ = rounded(passage * decades(0.15, 3));
    for (PlainLayer& layer : plain_.layers) draw_slow_stores(layer);
    draw_reactions(capacity / thickness_ / plain_.layers[0].porosity / std::min(passage, until_));
    draw_periods();
    plain_.times = {until_};
    for (std::size_t i = pick(5); i > 0; --i) plain_.times.push_back(rounded(until_ * between(0.05, 0.98)));
    const std::size_t tenths = 10 * plain_.layers.size();
    const bool are_all = chance(0.5);
    for (std::size_t place = 0; place <= tenths; ++place) {
      if (place == tenths || (are_all ? place % plain_.layers.size() == 0 : chance(0.15)))
        plain_.places.push_back(place);
    }
    std::ranges::sort(plain_.times);
    plain_.times.erase(std::unique(plain_.times.begin(), plain_.times.end()), plain_.times.end());
    if (chance(0.35)) plain_.limit = rounded(source_ * decades(1e-10, 0.5));
    const double tolerance = chance(0.65) ? 0 : std::array{1e-2, 1e-3, 1e-3, 1e-4, 1e-5}.at(pick(5));
    return {plain_, to_yaml() + (tolerance > 0 ? fmt::format("solver: {{tolerance: {}}}\n", tolerance) : "")};
  }

 private:
  static double rounded(double value) { return std::stod(fmt::format("{:.4g}", value)); }

  /// Returns its capacity at the source's concentration.
  double draw_layer(PlainLayer& layer, bool is_liner) {
    layer.porosity = decades(0.25, 0.5);
    layer.density = decades(1.3, 1.9);
    layer.diffusion = decades(0.003, 0.04);
    layer.dispersivity = is_liner ? 0 : rounded(thickness_ * decades(0.005, 0.1));
    layer.isotherm = competes_                            ? Isotherm::langmuir
                     : chance(0.3)                        ? Isotherm::linear
                     : plain_.species == 2 || chance(0.6) ? Isotherm::freundlich
                                                          : Isotherm::langmuir;
    std::array<double, 2> kd = {};
    for (std::size_t s = 0; s < plain_.species; ++s) {
      layer.amount.at(s) = kd.at(s) = decades(0.05, 10);
      if (layer.isotherm == Isotherm::freundlich) {
        layer.shape.at(s) = chance(0.1) ? decades(1.05, 1.5) : decades(0.4, 0.95);
        layer.amount.at(s) = rounded(kd.at(s) * std::pow(source_, 1 - layer.shape.at(s)));
      } else if (layer.isotherm == Isotherm::langmuir) {
        layer.shape.at(s) = rounded(decades(0.3, 30) / source_);
        layer.amount.at(s) = rounded(kd.at(s) * (source_ + 1 / layer.shape.at(s)));
      }
    }
    return layer.porosity + layer.density * kd[0];
  }

  void draw_slow_stores(PlainLayer& layer) {
    if (chance(0.2)) {
      layer.equilibrium_fraction = decades(0.1, 0.8);
      layer.kinetic_rate = rounded(decades(0.5, 100) / until_);
    }
    if (chance(0.15)) {
      layer.mobile_fraction = decades(0.4, 0.9);
      layer.exchange_rate = rounded(decades(0.5, 100) / until_);
    }
  }

  /// `pace` would use the source's concentration up in the time of its passage.
  void draw_reactions(double pace) {
    const bool is_linear = std::ranges::all_of(
        plain_.layers, [](const PlainLayer& one) { return one.isotherm == Isotherm::linear; });
    if (chance(is_linear ? 0.5 : 0.3)) plain_.removal = rounded(source_ * pace * decades(0.05, 3));
    const bool has_product = plain_.species == 2 && !competes_;
    if (has_product || (is_linear && plain_.removal == 0) || chance(0.2)) {
      plain_.max_rate = rounded(source_ * pace * decades(0.05, 3));
      plain_.half_saturation = rounded(source_ * decades(0.002, 2));
      plain_.yield = has_product ? 0.7 : 0;
    }
    if (chance(0.1)) plain_.layers[0].initial = rounded(source_ * decades(0.05, 0.9));
  }

  void draw_periods() {
    const double pulse = chance(0.5) ? rounded(until_ * between(0.05, 0.7)) : until_;
    std::vector<double> ends = {pulse, until_};
    const bool varies = chance(0.2);
    for (std::size_t i = varies ? 1 + pick(8) : 0; i > 0; --i)
      ends.push_back(rounded(until_ * between(0.05, 0.95)));
    std::ranges::sort(ends);
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    const double rival = competes_ ? rounded(source_ * decades(0.2, 3)) : 0;
    for (const double end : ends) {
      const double flux = varies ? rounded(flow_ * decades(0.2, 2)) : flow_;
      plain_.periods.push_back({end, flux, {end <= pulse ? source_ : 0, end <= pulse ? rival : 0}});
    }
  }

  std::string by_species(const std::array<double, 2>& values, const char* unit) const {
    return fmt::format("{{A: {} {}{}}}", values[0], unit,
                       plain_.species > 1 ? fmt::format(", B: {} {}", values[1], unit) : "");
  }

  template <class Value>
  std::string steps(const Value& of) const {
    std::vector<std::string> points;
    for (std::size_t i = 0; i < plain_.periods.size(); ++i)
      points.push_back(
          fmt::format("[{}, {}]", i == 0 ? 0 : plain_.periods[i - 1].end, of(plain_.periods[i])));
    return fmt::format("{{steps: [{}]}}", fmt::join(points, ", "));
  }

  std::string to_yaml(const PlainLayer& layer) const {
    std::string text = fmt::format(
        "  - {{thickness: {}, porosity: {}, diffusion: {}, dispersivity: {}, dry_density: {} kg/L, initial: "
        "{{A: {}}},\n     sorption: {{type: ",
        layer.thickness, layer.porosity, layer.diffusion, layer.dispersivity, layer.density, layer.initial);
    if (layer.isotherm == Isotherm::linear) text += "linear, kd: " + by_species(layer.amount, "L/kg");
    if (layer.isotherm == Isotherm::freundlich)
      text += "freundlich, kf: " + by_species(layer.amount, "L/kg") +
              ", exponent: " + by_species(layer.shape, "");
    if (layer.isotherm == Isotherm::langmuir)
      text += fmt::format("{}langmuir, capacity: {}, affinity: {}", competes_ ? "competitive_" : "",
                          by_species(layer.amount, "mg/kg"), by_species(layer.shape, "L/mg"));
    if (layer.kinetic_rate > 0)
      text += fmt::format(", kinetic: {{equilibrium_fraction: {}, rate: {}}}", layer.equilibrium_fraction,
                          layer.kinetic_rate);
    text += "}";
    if (layer.exchange_rate > 0)
      text += fmt::format(", immobile: {{mobile_fraction: {}, exchange_rate: {}}}", layer.mobile_fraction,
                          layer.exchange_rate);
    return text + "}\n";
  }

  std::string to_yaml() const {
    std::string text = fmt::format(
        "units: {{length: m, time: a, concentration: mg/L}}\nspecies: [A{}]\nflow: {{darcy_flux: "
        "{}}}\nlayers:\n",
        plain_.species > 1 ? ", B" : "", steps([](const PlainPeriod& one) { return one.darcy_flux; }));
    for (const PlainLayer& layer : plain_.layers) text += to_yaml(layer);
    text += "reactions: [";
    if (plain_.removal > 0)
      text += fmt::format("{{type: zero_order, species: A, rate: {}}}, ", -plain_.removal);
    if (plain_.max_rate > 0) {
      text += fmt::format("{{type: monod, species: A, max_rate: {}, half_saturation: {}{}}}", plain_.max_rate,
                          plain_.half_saturation,
                          plain_.yield > 0 ? fmt::format(", products: {{B: {}}}", plain_.yield) : "");
    }
    text +=
        fmt::format("]\ntop: {{type: {}, concentration: {{A: {}{}}}}}\nbottom: {{type: outflow}}\n",
                    plain_.top_is_given ? "concentration" : "inflow",
                    steps([](const PlainPeriod& one) { return one.source[0]; }),
                    competes_ ? ", B: " + steps([](const PlainPeriod& one) { return one.source[1]; }) : "");
    std::vector<double> depths;
    for (const std::size_t place : plain_.places) {
      double& depth = depths.emplace_back();
      for (std::size_t tenth = 0; tenth < place; ++tenth) depth += plain_.layers[tenth / 10].thickness / 10;
    }
    return text + fmt::format("output: {{times: [{}], depths: [{:.10g}]{}}}\n", fmt::join(plain_.times, ", "),
                              fmt::join(depths, ", "),
                              plain_.limit ? fmt::format(", limit: {{A: {}}}", *plain_.limit) : "");
  }

  PlainCase plain_;
  bool competes_ = false;
  double source_ = 0;
  double flow_ = 0;
  double thickness_ = 0;
  double until_ = 0;
};

}  // namespace

NonlinearCase nonlinear_case(std::uint64_t seed) { return Generator(seed).run(); }

}  // namespace seepline::validation
