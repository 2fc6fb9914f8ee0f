#include "transport/local.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "model/exchange.hpp"
#include "transport/blocks.hpp"

namespace seepline::transport {
namespace {

using Kind = Term::Kind;
using Basis = Term::Basis;

/// A law of one concentration.
template <class Function>
class LawOf final : public Law {
 public:
  explicit LawOf(Function function) : function_(function) {}
  double operator()(const Conditions<double>& at) const override { return function_(at.c); }
  Dual operator()(const Conditions<Dual>& at) const override { return function_(at.c); }
  std::unique_ptr<Law> clone() const override { return std::make_unique<LawOf>(*this); }

 private:
  Function function_;
};

class Builder {
 public:
  Builder(const Domain& domain, const Slab& slab)
      : domain_(domain), slab_(slab), layer_(*slab.layer), count_(domain.species.size()) {}

  LocalModel build(double wait, double accuracy) {
    const Zone immobile = layer_.immobile_zone;
    add_zone(layer_.mobile_zone, true, immobile.water > 0 ? 0 : 1);
    if (layer_.fractures) {
      add_blocks(wait, accuracy);
    } else if (immobile.water > 0) {
      const Stores stores = add_zone(immobile, false, 1);
      for (std::size_t s = 0; s < count_; ++s)
        add_exchange(s, stores[s], layer_.immobile->exchange_rate[s], nullptr);
    }
    add_sink(layer_.drain, 1 / layer_.thickness);
    add_sink(layer_.lateral_flow.darcy_flux, 1 / layer_.lateral_flow.length);
    if (domain_.soil_water && domain_.soil_water->roots) add_roots(*domain_.soil_water->roots);
    if (&slab_ == &domain_.gridded_slabs.front()) add_reservoir(domain_.top, 0, into_top);
    if (&slab_ == &domain_.gridded_slabs.back()) add_reservoir(domain_.bottom, 1, into_bottom);
    std::erase_if(model_.terms,
                  [](const Term& term) { return term.effects.empty() && term.kind != Kind::isotherm; });
    return std::move(model_);
  }

 private:
  using Stores = std::vector<std::size_t>;  ///< of one zone, by species

  /// Where a species' mass lies in one zone: the terms that measure each part.
  struct Phases {
    std::size_t dissolved = 0;
    std::size_t sorbed = 0;
    double solid = 0;  ///< turns the `sorbed` term into mass per bulk volume, at full equilibrium
    double instant = 1;
    std::optional<std::size_t> kinetic;
    std::optional<std::size_t> interfacial;
  };

  std::size_t add_term(Kind kind, std::vector<std::size_t> inputs) {
    model_.terms.push_back({kind, std::move(inputs)});
    return model_.terms.size() - 1;
  }
  std::size_t add_law(Kind kind, const Law& law, std::vector<std::size_t> species, const Stores& zone,
                      std::string path) {
    for (std::size_t& input : species) input = zone[input];
    const std::size_t term = add_term(kind, std::move(species));
    model_.terms[term].law = law.clone();
    model_.terms[term].is_exchange = as_exchange(law) != nullptr;
    model_.terms[term].path = std::move(path);
    return term;
  }
  static void add_to(std::vector<Term::Effect>& effects, std::size_t target, double factor) {
    const auto found = std::ranges::find(effects, target, &Term::Effect::target);
    if (found != effects.end()) {
      found->factor += factor;
    } else if (factor != 0) {
      effects.push_back({target, factor});
    }
  }
  void move_mass(std::size_t term, std::size_t from, std::size_t to, double factor) {
    add_to(model_.terms[term].effects, from, -factor);
    add_to(model_.terms[term].effects, to, factor);
  }
  /// What is lost below the last layer has left through the bottom, whatever took it.
  void gain(std::size_t term, std::size_t store, double factor, BudgetTerm counted) {
    const std::size_t first = model_.stores[store].species * budget_terms;
    add_to(model_.terms[term].effects, store, factor);
    add_to(model_.terms[term].budget, first + (slab_.beyond ? into_bottom : counted),
           slab_.beyond ? factor : -factor);
  }

  Stores add_zone(Zone zone, bool is_mobile, double immobile_share) {
    const auto add_store = [&](std::size_t s) {
      Store& store = model_.stores.emplace_back(
          Store{.species = s, .immobile_share = immobile_share, .is_mobile = is_mobile});
      (is_mobile ? store.per_water : store.capacity) = (is_mobile ? 1 : zone.water) * layer_.partition[s];
      return model_.stores.size() - 1;
    };
    Stores stores;
    for (std::size_t s = 0; s < count_; ++s) stores.push_back(add_store(s));
    for (std::size_t s = 0; s < count_ && is_mobile; ++s) {
      if (domain_.is_stationary[s]) stores[s] = add_store(s);
    }
    if (is_mobile) model_.dissolved = stores;
    std::vector<Phases> phases;
    for (std::size_t s = 0; s < count_; ++s) phases.push_back(add_sorption(zone, is_mobile, stores, s));
    for (const Reaction* reaction : domain_.reactions_in(layer_)) {
      if (is_mobile ? reaction->in_mobile : reaction->in_immobile) {
        add_reaction(*reaction, zone, is_mobile, stores, phases[reaction->inputs[0]]);
      }
    }
    return stores;
  }

  Phases add_sorption(Zone zone, bool is_mobile, const Stores& stores, std::size_t s) {
    const Sorption& sorption = layer_.sorption[s];
    const std::size_t store = stores[s];
    const double per_solid = layer_.dry_density > 0 ? 1 / layer_.dry_density : 0;
    Phases phases;
    phases.sorbed = phases.dissolved = add_term(Kind::proportional, {store});
    if (is_mobile)
      phases.dissolved = add_term(Kind::proportional, {store});  // mobile water has a volume of its own
    if (is_mobile && layer_.air_water_interface)
      phases.interfacial = add_interface(*layer_.air_water_interface, s);
    if (zone.solid_share == 0) return phases;
    phases.instant = sorption.is_kinetic() ? sorption.equilibrium_fraction : 1;
    if (sorption.law) {
      phases.solid = zone.solid_share * layer_.dry_density;
      phases.sorbed = add_law(Kind::isotherm, *sorption.law, sorption.inputs, stores,
                              "layers." + layer_.name + ".sorption");
      model_.terms.back().stored = phases.solid * phases.instant;
      model_.terms.back().sorbed_share = zone.solid_share * phases.instant;
    } else {
      phases.solid = zone.solid_share * layer_.linear_sorption[s];
      model_.stores[store].capacity += phases.solid * phases.instant;
      model_.stores[store].sorbed_share = phases.solid * phases.instant * per_solid;
    }
    if (sorption.is_kinetic()) {
      const std::size_t sites = model_.stores.size();
      const double solid = zone.solid_share * layer_.dry_density;
      model_.stores.push_back({.species = s,
                               .capacity = 1,
                               .sorbed_share = per_solid,
                               .sites = solid * (1 - phases.instant),
                               .is_mobile = is_mobile,
                               .solid = solid});
      phases.kinetic = add_term(Kind::proportional, {sites});
      move_mass(phases.sorbed, store, sites, sorption.kinetic_rate * (1 - phases.instant) * phases.solid);
      move_mass(*phases.kinetic, sites, store, sorption.kinetic_rate);
    }
    return phases;
  }

  std::optional<std::size_t> add_interface(const AirWaterInterface& interface, std::size_t s) {
    if (interface.kaw[s] == 0) return std::nullopt;
    const double affinity = 1 / interface.half_saturation[s].value_or(HUGE_VAL);
    const LawOf langmuir([affinity](auto c) { return c / (1.0 + affinity * c); });
    const std::size_t term = add_law(Kind::isotherm, langmuir, {s}, model_.dissolved,
                                     "layers." + layer_.name + ".air_water_interface");
    model_.terms[term].basis = Basis::interface;
    model_.terms[term].stored = interface.kaw[s];
    return term;
  }

  /// What roots take counts as drained.
  void add_roots(const Roots& roots) {
    for (std::size_t s = 0; s < count_; ++s) {
      if (roots.solute_uptake[s] == 0 || domain_.is_stationary[s]) continue;
      const LawOf carried([most = roots.solute_uptake[s]]<class T>(T c) { return c < most ? c : T(most); });
      gain(add_law(Kind::rate_law, carried, {s}, model_.dissolved, "flow.roots.solute_uptake"), s, -1,
           drained);
      model_.terms.back().basis = Basis::uptake;
    }
  }

  void add_reaction(const Reaction& reaction, Zone zone, bool is_mobile, const Stores& stores,
                    const Phases& phases) {
    const std::size_t own = reaction.inputs[0];
    const auto react = [&](std::size_t term, double factor, std::size_t own_store) {
      for (const Reaction::Change& change : reaction.changes) {
        gain(term, change.species == own ? own_store : stores[change.species], change.amount * factor,
             reacted);
      }
    };
    const auto react_in_water = [&](std::size_t term, double factor) {
      model_.terms[term].basis = is_mobile ? Basis::water : Basis::bulk;
      react(term, is_mobile ? factor : factor * zone.water, stores[own]);
    };
    if (reaction.law)
      return react_in_water(add_law(Kind::rate_law, *reaction.law, reaction.inputs, stores, reaction.path),
                            1);
    const LinearRate& rate = reaction.linear;
    react_in_water(add_term(Kind::constant, {}), rate.constant);
    react_in_water(phases.dissolved, rate.dissolved * layer_.partition[own]);
    react(phases.sorbed, rate.sorbed * phases.solid * phases.instant, stores[own]);
    if (phases.interfacial)
      react(*phases.interfacial, rate.sorbed * model_.terms[*phases.interfacial].stored, stores[own]);
    if (phases.kinetic) react(*phases.kinetic, rate.sorbed, model_.terms[*phases.kinetic].inputs[0]);
  }

  /// What reacts in a reservoir is counted with the rest that the boundary gains and loses.
  void add_reservoir(const Boundary& end, std::size_t side, BudgetTerm counted) {
    for (const Reaction& reaction : end.reactions) {
      const auto react = [&](std::size_t index, double factor) {
        Term& term = model_.terms[index];
        term.reservoir = side;
        term.own_volumes = {reacting_volume(end, reaction)};
        for (const Reaction::Change& change : reaction.changes) {
          add_to(term.effects, change.species, change.amount * factor);
          add_to(term.budget, change.species * budget_terms + counted, change.amount * factor);
        }
      };
      if (reaction.law) {
        react(add_law(Kind::rate_law, *reaction.law, reaction.inputs, model_.dissolved, reaction.path), 1);
      } else {
        react(add_term(Kind::constant, {}), reaction.linear.constant);
        react(add_term(Kind::proportional, {reaction.inputs[0]}), reaction.linear.dissolved);
      }
    }
  }

  void add_exchange(std::size_t mobile, std::size_t immobile, double rate, const Series* pace) {
    if (domain_.is_stationary[mobile]) return;
    move_mass(add_term(Kind::difference, {mobile, immobile}), mobile, immobile, rate);
    model_.terms.back().pace = pace;
  }

  /// Each eigenmode of diffusion in a block is an immobile zone, with its share of the water and the solid.
  void add_blocks(double wait, double accuracy) {
    const double half_side = layer_.fractures->spacing / 2;
    // Changes quicker than the wait still show in it, and the more so the closer one looks.
    const double rates_beyond_wait = 3 * std::pow(accuracy, -0.2);
    double fastest = 0;
    for (std::size_t s = 0; s < count_; ++s) {
      const Series& diffusion = layer_.diffusion[s];
      const double least = diffusion.lowest(domain_.end_time) > 0 ? diffusion.lowest(domain_.end_time)
                                                                  : diffusion.highest(domain_.end_time);
      const double bulk_dispersion = layer_.porosity * layer_.partition[s] * least;
      if (least > 0)
        fastest = std::max(fastest, rates_beyond_wait * half_side * half_side * layer_.linear_capacity[s] /
                                        (bulk_dispersion * wait));
    }
    for (const BlockMode& mode : block_modes(layer_.fractures->sets, fastest, accuracy)) {
      const Stores stores = add_zone({mode.share * layer_.porosity, mode.share}, false, mode.share);
      const double rate = mode.share * layer_.porosity * mode.rate / (half_side * half_side);
      for (std::size_t s = 0; s < count_; ++s)
        add_exchange(s, stores[s], rate * layer_.partition[s], &layer_.diffusion[s]);
    }
  }

  void add_sink(const Series& water, double per_length) {
    for (std::size_t s = 0; s < count_ && !water.is_zero(); ++s) {
      gain(add_term(Kind::proportional, {s}), s, -per_length, drained);
      model_.terms.back().pace = &water;
    }
  }

  const Domain& domain_;
  const Slab& slab_;
  const Material& layer_;
  std::size_t count_;
  LocalModel model_;
};

}  // namespace

LocalModel local_model(const Domain& domain, const Slab& slab, double wait, double accuracy) {
  return Builder(domain, slab).build(wait, accuracy);
}

}  // namespace seepline::transport
