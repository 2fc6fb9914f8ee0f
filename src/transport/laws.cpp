#include "transport/laws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/labels.hpp"

namespace seepline::transport {

LawEvaluator::LawEvaluator(const Domain& domain, const Mesh& mesh, std::vector<double> traces)
    : domain_(domain), mesh_(mesh), traces_(std::move(traces)), inputs_(traces_.size()) {}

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

/// s(ĉ) c / ĉ with ĉ = √(c² + trace²) is odd in c, and has a finite slope at 0 even for Freundlich's law.
void LawEvaluator::isotherm(const Site& site, Conditions<Dual>& at, std::span<const double> variables) {
  const std::size_t count = site.term->inputs.size();
  for (std::size_t k = 0; k < count; ++k) {
    const double c = variables[site.variable(k)];
    const double trace = traces_[site.model->stores[site.term->inputs[k]].species];
    inputs_[k] = std::sqrt(c * c + trace * trace);
  }
  const double inverse = 1 / inputs_[0].value;
  const double ratio = variables[site.variable(0)] * inverse;
  const Dual own = slope_along(site, at, 0);
  site.value() = own.value * ratio;
  site.slope(0) = own.slope * ratio * ratio + own.value * inverse * std::pow(at.trace * inverse, 2);
  for (std::size_t k = 1; k < count; ++k) {
    site.slope(k) = slope_along(site, at, k).slope * ratio * variables[site.variable(k)] / inputs_[k].value;
  }
}

/// Below zero a rate goes on as 2 r(max(c, 0)) − r(|c|), which keeps its slope there.
void LawEvaluator::rate(const Site& site, Conditions<Dual>& at, std::span<const double> variables) {
  const std::size_t count = site.term->inputs.size();
  bool has_negative = false;
  for (std::size_t k = 0; k < count; ++k) {
    inputs_[k] = std::abs(variables[site.variable(k)]);
    has_negative |= variables[site.variable(k)] < 0;
  }
  for (std::size_t k = 0; k < count; ++k) {
    const Dual result = slope_along(site, at, k);
    site.value() = result.value;
    site.slope(k) = result.slope;
  }
  if (!has_negative) return;
  const double mirrored = site.value();
  for (std::size_t k = 0; k < count; ++k) inputs_[k] = std::max(variables[site.variable(k)], 0.0);
  for (std::size_t k = 0; k < count; ++k) {
    const bool is_negative = variables[site.variable(k)] < 0;
    if (k > 0 && is_negative) continue;
    const Dual result = slope_along(site, at, k);
    site.value() = 2 * result.value - mirrored;
    if (!is_negative) site.slope(k) = 2 * result.slope - site.slope(k);
  }
}

bool LawEvaluator::evaluate(const Site& site, double time, std::span<const double> variables) {
  const Term& term = *site.term;
  Conditions<Dual> at{0, std::span(inputs_).first(term.inputs.size()), time, depth_of(site),
                      traces_[site.model->stores[term.inputs[0]].species]};
  term.kind == Term::Kind::isotherm ? isotherm(site, at, variables) : rate(site, at, variables);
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
