#include "transport/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "support/kernels.hpp"

namespace seepline::transport {
namespace {

/// By the reactions in the reservoir on one side of a slab.
double reservoir_gain(const System& system, std::size_t slab, std::size_t side, std::size_t species) {
  const LocalModel& model = system.models()[slab];
  double gain = 0;
  for (const Term& term : model.terms) {
    if (term.reservoir != side) continue;
    const std::size_t node = side == 0 ? 0 : term.values.size() - 1;
    const double value = term.kind == Term::Kind::proportional
                             ? system.variables()[model.stores[term.inputs[0]].offset + node]
                             : term.values[node];
    for (const Term::Effect& effect : term.effects)
      gain += effect.target == species ? effect.factor * term.volumes[node] * value : 0;
  }
  return gain;
}

}  // namespace

Probes::Probes(const Mesh& mesh, const std::vector<double>& depths)
    : nodes_(mesh.degree() + 1), factors_(depths.size() * nodes_) {
  for (const double depth : depths) {
    const auto [slab, share] = locate(mesh.slabs, depth);
    const std::vector<double>& edges = mesh.grid.edges[slab];
    const std::size_t element = element_at(edges, share);
    mesh.element.interpolate((share - edges[element]) / (edges[element + 1] - edges[element]),
                             std::span(factors_).subspan(places_.size() * nodes_, nodes_));
    const int end = depth == 0 ? 0 : slab + 1 == mesh.spans.size() && share == 1 ? 1 : -1;
    places_.push_back({slab, mesh.spans[slab].first_element + element, element * mesh.degree(), end,
                       share == 1 && end < 0});
  }
}

double Probes::interpolate(std::size_t probe, const double* values) const {
  double sum = 0;
  for (std::size_t k = 0; k < nodes_; ++k) sum += factors_[probe * nodes_ + k] * values[k];
  return sum;
}

double Probes::gradient(std::size_t probe, const Mesh& mesh, const double* values) const {
  double sum = 0;
  for (std::size_t k = 0; k < nodes_; ++k) {
    for (std::size_t j = 0; j < nodes_; ++j)
      sum += factors_[probe * nodes_ + k] * mesh.element.slope(k, j) * values[j];
  }
  const Mesh::Span& span = mesh.spans[places_[probe].slab];
  return sum / span.sizes[places_[probe].element - span.first_element];
}

void Probes::concentrations(const System& system, std::span<double> values) const {
  const std::size_t species = system.domain().species.size();
  for (std::size_t s = 0; s < species; ++s) {
    for (std::size_t probe = 0; probe < size(); ++probe) {
      const Place& place = places_[probe];
      values[probe * species + s] = interpolate(probe, system.concentrations(place.slab, s) + place.node);
    }
  }
}

Sampler::Sampler(System& system)
    : system_(system), rates_(system.size()), change_(system.variables().size()), masses_(change_.size()) {}

/// The flux at an end comes from its node's own balance, which is more accurate than a gradient.
std::vector<std::array<double, 2>> Sampler::inward_fluxes() {
  const std::size_t species = system_.domain().species.size();
  const std::size_t nodes = system_.mesh().nodes;
  if (!system_.rates(system_.variables(), rates_)) throw SolveError(system_.suspect());
  for (const BoundaryNode& end : system_.ends()) {
    for (std::size_t s = 0; s < species && end.is_given(); ++s) {
      change_[s * nodes + end.node] = end.boundary->concentration[s].slope_after(system_.period().middle());
    }
  }
  std::vector<std::array<double, 2>> fluxes(species);
  for (std::size_t side = 0; side < 2; ++side) {
    const BoundaryNode& end = system_.ends().at(side);
    end.is_given() ? system_.storage().differential(change_, masses_) : system_.storage().slopes(masses_);
    const std::size_t slab = side == 0 ? 0 : system_.models().size() - 1;
    const std::size_t node = end.node - system_.mesh().spans[slab].first_node;
    const double wetting = system_.mesh().spans[slab].weights[node] * system_.water().in(slab).wetting[node];
    for (std::size_t s = 0; s < species; ++s) {
      const std::size_t i = s * nodes + end.node;
      const double c = system_.variables()[i];
      // Of what the node gains, this much changes its concentration. The rest fills its new water.
      const Water::Pond pond = side == 0 && !end.is_given() ? system_.water().pond() : Water::Pond{};
      const double gain = rates_[i] - (system_.models()[slab].stores[s].per_water * wetting + pond.rise) * c;
      fluxes[s].at(side) =
          end.is_given()
              ? masses_[i] - gain
              : end.supplies[s] - end.losses[s] * c + reservoir_gain(system_, slab, side, s) -
                    (reservoir_volume(*end.boundary, s) + pond.depth) * gain / masses_[i] - pond.rise * c;
    }
  }
  return fluxes;
}

std::vector<double> Sampler::samples(const Probes& probes, std::span<Sample> samples) {
  const std::vector<std::array<double, 2>> inward = inward_fluxes();
  const std::size_t species = inward.size();
  const std::span<const double> variables = system_.variables();
  const AdvectionDispersion& transport = system_.transport();
  std::vector<double> largest(species);
  std::array<double, highest_degree + 1> fluxes{};
  for (std::size_t s = 0; s < species; ++s) {
    largest[s] = std::max(std::abs(inward[s][0]), std::abs(inward[s][1]));
    for (std::size_t probe = 0; probe * species < samples.size(); ++probe) {
      const Probes::Place& place = probes.place(probe);
      const LocalModel& model = system_.models()[place.slab];
      const auto value = [&](const Store& store) {
        return probes.interpolate(probe, &variables[store.offset + place.node]);
      };
      if (probe == 0 || probes.place(probe - 1).element != place.element) {
        transport.fluxes(s, &variables[s * system_.mesh().nodes], place.element, fluxes);
      }
      Sample& sample = samples[probe * species + s];
      sample.concentration = value(model.stores[model.dissolved[s]]);
      sample.flux = place.end == 0   ? inward[s][0]
                    : place.end == 1 ? -inward[s][1]
                                     : probes.interpolate(probe, fluxes.data());
      // The flux is the same on both sides of an interface, and the less conductive side knows it better.
      if (place.on_interface &&
          transport.stiffness(s, place.element + 1) < transport.stiffness(s, place.element)) {
        std::array<double, highest_degree + 1> below{};
        transport.fluxes(s, &variables[s * system_.mesh().nodes], place.element + 1, below);
        sample.flux = below[0];
      }
      for (const Store& store : model.stores) {
        if (store.species != s) continue;
        if (sample.immobile) *sample.immobile += store.immobile_share * value(store);
        if (sample.sorbed) *sample.sorbed += store.sorbed_share * value(store);
      }
      for (const Term& term : model.terms) {
        if (term.sorbed_share == 0 || model.stores[term.inputs[0]].species != s) continue;
        *sample.sorbed += term.sorbed_share * probes.interpolate(probe, &term.values[place.node]);
      }
    }
  }
  return largest;
}

Budget Sampler::budget(std::span<const double> state, std::size_t species) const {
  const Mesh& mesh = system_.mesh();
  const std::span<const double> variables = system_.variables();
  std::array<double, 2> stored = {};  // in the layers, and beyond them
  std::array<double, 2> at_ends = {};
  for (std::size_t slab = 0; slab < mesh.spans.size(); ++slab) {
    const LocalModel& model = system_.models()[slab];
    const std::vector<double>& weights = mesh.spans[slab].weights;
    for (std::size_t store = 0; store < model.stores.size(); ++store) {
      if (model.stores[store].species != species) continue;
      const std::vector<double> densities = system_.densities(slab, store);
      stored.at(mesh.slabs[slab].beyond ? 1 : 0) += dot(weights.size(), weights.data(), densities.data());
      if (store == species && slab == 0) at_ends[0] = weights.front() * densities.front();
      if (store == species && slab + 1 == mesh.spans.size()) at_ends[1] = weights.back() * densities.back();
    }
  }
  const std::span<const double> terms = state.subspan(variables.size() + species * budget_terms);
  const auto entered = [&](std::size_t side) {
    const BoundaryNode& end = system_.ends().at(side);
    const std::size_t i = species * mesh.nodes + end.node;
    if (end.is_given()) return at_ends.at(side) - state[i];
    const double rise = variables[i] - end.boundary->concentration[species].after(0);
    return terms[end.budget_term] - reservoir_volume(*end.boundary, species) * rise -
           (side == 0 ? system_.pond() * variables[i] : 0);
  };
  const std::array<double, 2>& initial = system_.initial_masses()[species];
  return {stored[0],      initial[0],    entered(0), stored[1] - initial[1] - entered(1),
          terms[reacted], terms[drained]};
}

}  // namespace seepline::transport
