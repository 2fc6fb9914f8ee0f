#include "transport/system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "domain/properties.hpp"
#include "support/kernels.hpp"

namespace seepline::space {
namespace {

using Kind = Term::Kind;

/// Builds each slab's model and gives its stores their places in the state.
std::vector<LocalModel> lay_out(const Case& problem, const Mesh& mesh, const Resolution& resolution) {
  const std::size_t species = problem.species.size();
  std::vector<LocalModel> models;
  std::size_t next = species * mesh.nodes;
  for (std::size_t slab = 0; slab < mesh.spans.size(); ++slab) {
    const std::size_t nodes = mesh.spans[slab].weights.size();
    LocalModel model =
        local_model(problem, mesh.grid.slabs[slab], resolution.wait, 10 * resolution.step_tolerance);
    for (std::size_t i = 0; i < model.stores.size(); ++i) {
      model.stores[i].offset = i < species ? i * mesh.nodes + mesh.spans[slab].first_node : next;
      if (i >= species) next += nodes;
    }
    for (Term& term : model.terms) {
      term.values.assign(nodes, 1);
      term.slopes.assign(nodes, 1);
      term.slopes.resize(nodes * term.inputs.size(), -1);
    }
    models.push_back(std::move(model));
  }
  return models;
}

std::vector<double> capacities_of(const Mesh& mesh, const std::vector<LocalModel>& models,
                                  const std::array<End, 2>& ends) {
  const std::size_t species = ends[0].losses.size();
  std::vector<double> capacities(species * mesh.nodes);
  for (std::size_t slab = 0; slab < models.size(); ++slab) {
    const std::vector<double>& weights = mesh.spans[slab].weights;
    for (const Store& store : models[slab].stores) {
      capacities.resize(std::max(capacities.size(), store.offset + weights.size()));
      for (std::size_t i = 0; i < weights.size(); ++i)
        capacities[store.offset + i] += store.capacity * weights[i];
    }
  }
  for (const End& end : ends) {
    for (std::size_t s = 0; s < species; ++s)
      capacities[s * mesh.nodes + end.node] += reservoir_volume(*end.boundary, s);
  }
  return capacities;
}

std::vector<std::size_t> given_variables(const Mesh& mesh, const std::array<End, 2>& ends) {
  std::vector<std::size_t> given;
  for (const End& end : ends) {
    for (std::size_t s = 0; s < end.losses.size() && end.is_given(); ++s)
      given.push_back(s * mesh.nodes + end.node);
  }
  return given;
}

std::vector<double> traces_of(const Resolution& resolution) {
  std::vector<double> traces = resolution.scales;
  for (double& trace : traces) trace *= resolution.step_tolerance;
  return traces;
}

}  // namespace

System::System(const Case& problem, const Resolution& resolution)
    : case_(problem),
      species_(problem.species.size()),
      step_tolerance_(resolution.step_tolerance),
      wait_(resolution.wait),
      scales_(resolution.scales),
      mesh_(resolution.grid, resolution.degree),
      models_(lay_out(problem, mesh_, resolution)),
      ends_{End(problem.top, 0, into_top, species_),
            End(problem.bottom, mesh_.nodes - 1, into_bottom, species_)},
      laws_(problem, mesh_, traces_of(resolution)),
      storage_(mesh_, models_, capacities_of(mesh_, models_, ends_), given_variables(mesh_, ends_), laws_),
      transport_(problem, mesh_, resolution.scheme),
      matrix_(mesh_, models_, transport_, storage_, ends_),
      variables_(storage_.capacities().size()),
      weights_(variables_.size()),
      typical_(variables_.size()),
      total_capacities_(species_),
      scratch_(variables_.size()),
      varying_(varying_values(problem)),
      is_linear_(transport_.is_linear()) {
  for (std::size_t slab = 0; slab < models_.size(); ++slab) {
    const LocalModel& model = models_[slab];
    const std::vector<double>& weights = mesh_.spans[slab].weights;
    is_linear_ &= std::ranges::none_of(model.terms, [](const Term& term) { return term.law != nullptr; });
    for (std::size_t i = 0; i < model.stores.size(); ++i) {
      const Store& store = model.stores[i];
      const double capacity =
          std::max(mass_at_equilibrium(slab, i, 0, scales_) / scales_[store.species], 1e-30);
      for (std::size_t node = 0; node < weights.size(); ++node)
        typical_[store.offset + node] += capacity * weights[node];
      if (!mesh_.grid.slabs[slab].beyond)
        total_capacities_[store.species] += capacity * mesh_.grid.slabs[slab].thickness;
    }
  }
  for (std::size_t i = 0; i < species_ * mesh_.nodes; ++i)
    typical_[i] = std::max(typical_[i], storage_.capacities()[i]);
}

double System::mass_at_equilibrium(std::size_t slab, std::size_t store, std::size_t node,
                                   const std::vector<double>& c) {
  LocalModel& model = models_[slab];
  const Store& own = model.stores[store];
  const Sorption& sorption = mesh_.grid.slabs[slab].layer->sorption[own.species];
  if (!sorption.law) return (own.sites > 0 ? own.sites * sorption.kd : own.capacity) * c[own.species];
  double mass = own.sites > 0 ? 0 : own.capacity * c[own.species];
  for (Term& term : model.terms) {
    // Kinetic sites have no isotherm of their own, and any zone's will do for them.
    if (term.kind != Kind::isotherm ||
        (own.sites > 0 ? model.stores[term.inputs[0]].species != own.species : term.inputs[0] != store)) {
      continue;
    }
    const LawEvaluator::Site site{slab, &model, &term, node};
    for (std::size_t k = 0; k < term.inputs.size(); ++k)
      scratch_[site.variable(k)] = c[model.stores[term.inputs[k]].species];
    if (!laws_.evaluate(site, 0, scratch_)) throw SolveError(laws_.failure);
    return mass + (own.sites > 0 ? own.sites : term.stored) * site.value();
  }
  return mass;
}

std::vector<double> System::initial_state() {
  std::vector<double> state(size());
  std::vector<double> c(species_);
  initial_masses_.assign(species_, {});
  for (std::size_t slab = 0; slab < models_.size(); ++slab) {
    const Mesh::Span& span = mesh_.spans[slab];
    for (std::size_t node = 0; node < span.weights.size(); ++node) {
      for (std::size_t s = 0; s < species_; ++s) c[s] = mesh_.grid.slabs[slab].initial(s, span.shares[node]);
      for (std::size_t i = 0; i < models_[slab].stores.size(); ++i) {
        const Store& store = models_[slab].stores[i];
        const double mass = span.weights[node] * mass_at_equilibrium(slab, i, node, c);
        state[store.offset + node] += mass;
        initial_masses_[store.species].at(mesh_.grid.slabs[slab].beyond ? 1 : 0) += mass;
      }
    }
  }
  for (const End& end : ends_) {
    for (std::size_t s = 0; s < species_; ++s) {
      state[s * mesh_.nodes + end.node] +=
          reservoir_volume(*end.boundary, s) * end.boundary->concentration[s].after(0);
    }
  }
  if (!storage_.to_masses(0, variables_, scratch_)) throw SolveError(laws_.failure);
  return state;
}

void System::begin(const Period& period) {
  period_ = period;
  coefficients_vary_ = supplies_vary_ = false;
  for (const VaryingValue& value : varying_) {
    if (value.series->slope_after(period.middle()) != 0)
      (value.is_coefficient ? coefficients_vary_ : supplies_vary_) = true;
  }
  const bool has_changed = period.start == 0 || std::ranges::any_of(varying_, &VaryingValue::is_coefficient);
  const bool goes_on_varying = std::exchange(coefficients_vary_, has_changed);
  update(period.start);
  coefficients_vary_ = goes_on_varying;
}

void System::update(double time) {
  time_ = time;
  const double inside = period_.middle();
  if (coefficients_vary_) {
    transport_.update(inside, time);
    for (LocalModel& model : models_) {
      for (Term& term : model.terms)
        term.pace_now = term.pace == nullptr ? 1 : term.pace->on_piece(inside, time);
    }
    transport_is_assembled_ = false;
    factored_for_ = 0;
  }
  ends_[0].update(inside, time, transport_.darcy_fluxes().front());
  ends_[1].update(inside, time, -transport_.darcy_fluxes().back());
}

bool System::find_variables(double time, std::span<const double> state) {
  if ((coefficients_vary_ || supplies_vary_) && period_.start + time != time_) update(period_.start + time);
  time_ = period_.start + time;
  for (const End& end : ends_) {
    for (std::size_t s = 0; s < species_ && end.is_given(); ++s)
      variables_[s * mesh_.nodes + end.node] = end.supplies[s];
  }
  return storage_.to_variables(time_, state, variables_);
}

bool System::add_local_rates(std::size_t slab, std::span<const double> variables, std::span<double> rates) {
  LocalModel& model = models_[slab];
  const std::vector<double>& weights = mesh_.spans[slab].weights;
  const std::size_t n = weights.size();
  for (Term& term : model.terms) {
    const auto input = [&](std::size_t k) { return &variables[model.stores[term.inputs[k]].offset]; };
    if (term.kind == Kind::difference)
      std::transform(input(0), input(0) + n, input(1), term.values.begin(), std::minus());
    for (std::size_t node = 0; node < n && term.kind == Kind::rate_law; ++node) {
      if (!laws_.evaluate({slab, &model, &term, node}, time_, variables)) return false;
    }
    const double* values = term.kind == Kind::proportional ? input(0) : term.values.data();
    for (const Term::Effect& effect : term.effects) {
      add_product(n, effect.factor * term.pace_now, weights.data(), values,
                  &rates[model.stores[effect.target].offset]);
    }
    const double total = term.tallies.empty() ? 0 : term.pace_now * dot(n, weights.data(), values);
    for (const Term::Effect& tally : term.tallies)
      rates[variables_.size() + tally.target] += tally.factor * total;
  }
  return true;
}

bool System::rates(std::span<const double> variables, std::span<double> rates) {
  std::ranges::fill(rates.subspan(species_ * mesh_.nodes), 0.0);
  for (std::size_t s = 0; s < species_; ++s) {
    transport_.rates(s, &variables[s * mesh_.nodes], &rates[s * mesh_.nodes]);
    for (const End& end : ends_) {
      if (end.is_given()) continue;
      const double gain = end.supplies[s] - end.losses[s] * variables[s * mesh_.nodes + end.node];
      rates[s * mesh_.nodes + end.node] += gain;
      rates[variables_.size() + s * tally_count + end.tally] += gain;
    }
  }
  for (std::size_t slab = 0; slab < models_.size(); ++slab) {
    if (!add_local_rates(slab, variables, rates)) return false;
  }
  return true;
}

std::span<const double> System::solve_newton(double gamma, std::span<double> right) {
  if (!transport_is_assembled_) matrix_.assemble_transport(variables_);
  transport_is_assembled_ = transport_.is_linear();
  if (gamma != factored_for_) matrix_.factor(gamma);
  factored_for_ = is_linear_ ? gamma : 0;
  return matrix_.solve(right);
}

void System::note_reached(std::size_t species, double concentration) {
  if (concentration <= 1.2 * scales_[species]) return;
  scales_[species] = concentration;
  weights_are_set_ = false;
}

/// An error in a mass counts as the error in concentration that it makes, where the isotherm is flat too.
void System::set_weights() {
  storage_.slopes(scratch_);
  for (std::size_t slab = 0; slab < models_.size(); ++slab) {
    for (const Store& store : models_[slab].stores) {
      const double allowed = step_tolerance_ * scales_[store.species];
      for (std::size_t i = store.offset; i < store.offset + mesh_.spans[slab].weights.size(); ++i) {
        weights_[i] = 1 / (allowed * (store.sites > 0 ? typical_[i] : std::min(typical_[i], scratch_[i])));
      }
    }
  }
  weights_are_set_ = storage_.is_linear();
}

void System::error_weights(std::span<const double> state, std::span<double> weights) {
  if (!weights_are_set_) set_weights();
  // An error made long before the solution has to be right lies in fine detail, which has smoothed away by
  // then.
  const double span = std::min(wait_, (period_.end - period_.start) / 4);
  const double care =
      is_linear_ && period_.starts_with_jump ? std::clamp((time_ - period_.start) / span, 1e-3, 1.0) : 1;
  std::ranges::transform(weights_, weights.begin(), [=](double weight) { return care * weight; });
  for (std::size_t s = 0; s < species_; ++s) {
    const auto weigh_total = [&](std::size_t i) {
      weights[i] = 0.1 * care / (step_tolerance_ * (std::abs(state[i]) + scales_[s] * total_capacities_[s]));
    };
    for (std::size_t k = 0; k < tally_count; ++k) weigh_total(variables_.size() + s * tally_count + k);
    for (const End& end : ends_) {
      if (end.is_given()) weigh_total(s * mesh_.nodes + end.node);
    }
  }
}

std::string System::suspect() {
  std::string text = laws_.failure;
  double fastest = 0;
  for (std::size_t slab = 0; slab < models_.size() && laws_.failure.empty(); ++slab) {
    for (Term& term : models_[slab].terms) {
      if (term.kind != Kind::rate_law) continue;
      const auto worst =
          std::ranges::max_element(term.values, {}, [](double value) { return std::abs(value); });
      if (std::abs(*worst) <= fastest) continue;
      fastest = std::abs(*worst);
      const auto node = static_cast<std::size_t>(worst - term.values.begin());
      text = laws_.describe({slab, &models_[slab], &term, node}, time_, variables_);
    }
  }
  return text;
}

}  // namespace seepline::space
