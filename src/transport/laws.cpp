#include "transport/laws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/labels.hpp"

namespace seepline::transport {
namespace {

/// A switch lies where an isotherm is still straight. Else Newton's method would cycle across it.
constexpr double width_per_trace = 0.03;
/// Each doubles the evaluations. Any further inputs are only kept from being negative.
constexpr std::size_t most_rounded_inputs = 4;

}  // namespace

LawEvaluator::LawEvaluator(const Domain& domain, const Mesh& mesh, const Water& water,
                           std::vector<double> traces)
    : domain_(domain), mesh_(mesh), water_(water), traces_(std::move(traces)), inputs_(traces_.size()) {
  for (std::size_t s = 0; s < traces_.size(); ++s)
    levels_off_.push_back(std::ranges::any_of(
        domain.layers, [&](const Material& one) { return one.sorption[s].law != nullptr; }));
}

double LawEvaluator::switch_width(std::size_t species) const { return width_per_trace * traces_[species]; }

double LawEvaluator::depth_of(const Site& site) const {
  const Slab& slab = mesh_.slabs[site.slab];
  return slab.top + slab.thickness * mesh_.spans[site.slab].shares[site.node];
}

Dual LawEvaluator::slope_along(const Site& site, Conditions<Dual>& at, std::size_t input) {
  inputs_[input].slope = 1;
  at.c = inputs_[0];
  const Dual result = (*site.term->law)(at);
  inputs_[input].slope = 0;
  return {result.value, std::isfinite(result.slope) ? result.slope : 0};
}

double LawEvaluator::least_trace(const Site& site) const {
  double least = HUGE_VAL;
  for (const std::size_t store : site.term->inputs)
    least = std::min(least, traces_[site.model->stores[store].species]);
  return least;
}

/// It is smooth at zero as it stands.
void LawEvaluator::exchange(const Site& site, Conditions<Dual>& at, std::span<const double> variables) {
  at.trace = least_trace(site);
  for (std::size_t k = 0; k < at.inputs.size(); ++k) inputs_[k] = std::max(variables[site.variable(k)], 0.0);
  for (std::size_t k = 0; k < at.inputs.size(); ++k) {
    const Dual sorbed = slope_along(site, at, k);
    site.value() = sorbed.value;
    site.slope(k) = sorbed.slope;
  }
}

/// s(ĉ) c / ĉ with ĉ = √(c² + trace²) has a finite slope at 0 even for Freundlich's law. Below 0 it goes on
/// as a straight line, from which Newton's method comes back in one round.
void LawEvaluator::isotherm(const Site& site, Conditions<Dual>& at, std::span<const double> variables) {
  const std::size_t count = site.term->inputs.size();
  for (std::size_t k = 0; k < count; ++k) {
    const double c = std::max(variables[site.variable(k)], 0.0);
    const double trace = traces_[site.model->stores[site.term->inputs[k]].species];
    inputs_[k] = std::sqrt(c * c + trace * trace);
  }
  const double inverse = 1 / inputs_[0].value;
  const double ratio = variables[site.variable(0)] * inverse;
  const Dual own = slope_along(site, at, 0);
  site.value() = own.value * ratio;
  site.slope(0) =
      own.slope * std::pow(std::max(ratio, 0.0), 2) + own.value * inverse * std::pow(at.trace * inverse, 2);
  for (std::size_t k = 1; k < count; ++k) {
    site.slope(k) = slope_along(site, at, k).slope * ratio * std::max(variables[site.variable(k)], 0.0) /
                    inputs_[k].value;
  }
}

/// A clean boundary's node stands for a sliver of soil that is not clean, where a switch at zero is still on.
double LawEvaluator::beside_given_end(const Site& site, std::size_t input,
                                      std::span<const double> variables) const {
  if (site.term->inputs[input] >= traces_.size()) return -HUGE_VAL;
  const std::size_t node = mesh_.spans[site.slab].first_node + site.node;
  if (node == 0 && domain_.top.type == Boundary::Type::concentration)
    return variables[site.variable(input) + 1];
  if (node + 1 == mesh_.nodes && domain_.bottom.type == Boundary::Type::concentration)
    return variables[site.variable(input) - 1];
  return -HUGE_VAL;
}

/// In each input that is below its switch's width, a rate is the straight line through its values at 0 and at
/// that width. This rounds off a switch at zero. It goes on below zero, which holds the ripples ahead of an
/// edge at 0.
void LawEvaluator::rate(const Site& site, Conditions<Dual>& at, std::span<const double> variables) {
  const std::size_t count = site.term->inputs.size();
  struct Low {
    std::size_t input;
    double width;
    double share;  ///< of the width
    bool is_level;
  };
  std::array<Low, most_rounded_inputs> lows;
  std::size_t low_count = 0;
  bool has_negative = false;
  for (std::size_t k = 0; k < count; ++k) {
    const double width = switch_width(site.model->stores[site.term->inputs[k]].species);
    double c = variables[site.variable(k)];
    if (c < width) c = std::max(c, std::min(width, beside_given_end(site, k, variables)));
    inputs_[k] = std::max(c, 0.0);
    site.slope(k) = 0;
    if (c >= width || low_count == lows.size()) continue;
    // Two negative factors would make a product positive again.
    const bool is_level = c <= -width && levels_off(site.model->stores[site.term->inputs[k]].species);
    lows.at(low_count++) = {k, width, has_negative && c < 0 ? 0 : is_level ? -1 : c / width, is_level};
    has_negative |= c < 0;
  }
  site.value() = 0;
  const std::span low(lows.data(), low_count);
  for (std::size_t corner = 0; corner < std::size_t{1} << low_count; ++corner) {
    const auto is_raised = [&](std::size_t j) { return (corner >> j & 1U) != 0; };
    const auto weight_without = [&](std::size_t left_out) {
      double weight = 1;
      for (std::size_t j = 0; j < low_count; ++j)
        weight *= j == left_out ? 1 : is_raised(j) ? low[j].share : 1 - low[j].share;
      return weight;
    };
    for (std::size_t j = 0; j < low_count; ++j) inputs_[low[j].input] = is_raised(j) ? low[j].width : 0;
    const double weight = weight_without(low_count);
    at.c = inputs_[0];
    Dual result = low_count == count ? (*site.term->law)(at) : 0;
    for (std::size_t k = 0; k < count; ++k) {
      if (std::ranges::count(low, k, &Low::input) > 0) continue;
      result = slope_along(site, at, k);
      site.slope(k) += weight * result.slope;
    }
    site.value() += weight * result.value;
    for (std::size_t j = 0; j < low_count; ++j) {
      if (!low[j].is_level)
        site.slope(low[j].input) += (is_raised(j) ? 1 : -1) * weight_without(j) * result.value / low[j].width;
    }
  }
}

bool LawEvaluator::evaluate(const Site& site, double time, std::span<const double> variables) {
  const Term& term = *site.term;
  Conditions<Dual> at{0, std::span(inputs_).first(term.inputs.size()), time, depth_of(site),
                      traces_[site.model->stores[term.inputs[0]].species]};
  if (term.is_exchange) {
    exchange(site, at, variables);
  } else if (term.kind == Term::Kind::isotherm) {
    isotherm(site, at, variables);
  } else {
    at.water_content =
        water_.in(site.slab).content[site.node] + mesh_.slabs[site.slab].layer->immobile_zone.water;
    rate(site, at, variables);
  }
  if (std::isfinite(site.value())) return true;
  failure = describe(site, time, variables);
  return false;
}

std::string LawEvaluator::describe(const Site& site, double time, std::span<const double> variables) const {
  const Units& units = domain_.units;
  std::string text = fmt::format("{} gives {} at time {} and depth {}, where", site.term->path,
                                 std::isnan(site.value()) ? "NaN" : with_unit(site.value(), ""),
                                 with_unit(time, units.time), with_unit(depth_of(site), units.length));
  for (std::size_t k = 0; k < site.term->inputs.size(); ++k) {
    text += fmt::format("{} {} = {}", k > 0 ? "," : "",
                        domain_.species[site.model->stores[site.term->inputs[k]].species],
                        with_unit(variables[site.variable(k)], units.concentration));
  }
  return text;
}

}  // namespace seepline::transport
