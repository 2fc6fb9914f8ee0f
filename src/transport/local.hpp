/// What happens at a point in a slab, apart from transport: storage, exchange, sorption, reactions and sinks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domain/domain.hpp"

namespace seepline::transport {

/// The cumulative masses that are carried as states, for each species.
enum BudgetTerm : std::size_t { into_top, into_bottom, reacted, drained, budget_terms };

/// One species in one place: the mobile zone, an immobile zone, or the kinetic sites of either.
struct Store {
  std::size_t species = 0;
  double capacity = 0;        ///< per bulk volume, leaving out mobile water and nonlinear sorption
  double immobile_share = 0;  ///< of its variable, in the reported immobile concentration
  double sorbed_share = 0;    ///< and in the reported sorbed amount
  double sites = 0;      ///< for kinetic sites, their solid per bulk volume; the variable is then their mass
  double per_water = 0;  ///< its further capacity per volume of mobile water, which the flow gives
  std::size_t offset = 0;  ///< of its first node, in the state
  bool is_mobile = true;   ///< as its zone is
  double solid = 0;        ///< for kinetic sites, all the solid of their zone
};

/// A quantity at each node, and what it changes. One term both moves mass and budgets it.
struct Term {
  enum class Kind { constant, proportional, difference, rate_law, isotherm };
  struct Effect {
    std::size_t target;
    double factor;
  };

  Kind kind = Kind::constant;
  std::vector<std::size_t> inputs = {};  ///< stores
  std::vector<Effect> effects = {};      ///< on the stores' rates, per volume
  std::vector<Effect> budget = {};       ///< on the rate of species × `budget_terms` + a `BudgetTerm`
  const Series* pace = nullptr;          ///< a factor on both that varies in time
  double pace_now = 1;
  /// What its effects are per: bulk volume, mobile water, the roots' uptake, or air-water interface.
  enum class Basis { bulk, water, uptake, interface };
  Basis basis = Basis::bulk;
  const double* volumes = nullptr;  ///< how much of that each node has, per area
  /// For a reaction in a reservoir: its side, 0 at the top, and its water, which lies at that end's node
  /// alone.
  std::optional<std::size_t> reservoir = std::nullopt;
  std::vector<double> own_volumes = {};

  std::unique_ptr<Law> law = nullptr;
  std::string path = {};
  double stored = 0;  ///< an isotherm's part in the mass of its first input
  double sorbed_share = 0;
  bool is_exchange = false;

  std::vector<double> values = {};  ///< of a law, at each node
  std::vector<double> slopes = {};  ///< a row of nodes for each input
};

struct LocalModel {
  std::vector<Store> stores;  ///< first those that flow, one for each species
  std::vector<Term> terms;
  /// By species, the store whose variable is its concentration. A stationary species leaves the one that
  /// flows empty, and has one of its own, so that it can jump at an interface.
  std::vector<std::size_t> dissolved;

  bool exchanges(std::size_t store) const {
    return std::ranges::any_of(terms,
                               [&](const Term& term) { return term.is_exchange && term.inputs[0] == store; });
  }
};

/// Fracture blocks are resolved to `accuracy` from the time `wait` after a change.
LocalModel local_model(const Domain& domain, const Slab& slab, double wait, double accuracy);

}  // namespace seepline::transport
