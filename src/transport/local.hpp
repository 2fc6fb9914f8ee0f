/// What happens at a point in a slab, apart from transport: storage, exchange, sorption, reactions and sinks.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "domain/slabs.hpp"

namespace seepline::space {

/// The cumulative masses that are carried as states, for each species.
enum Tally : std::size_t { into_top, into_bottom, reacted, drained, tally_count };

/// One species in one place: the mobile zone, an immobile zone, or the kinetic sites of either.
struct Store {
  std::size_t species = 0;
  double capacity = 0;  ///< mass per bulk volume and unit of its variable, leaving out nonlinear sorption
  double immobile_share = 0;  ///< of its variable, in the reported immobile concentration
  double sorbed_share = 0;    ///< and in the reported sorbed amount
  double sites = 0;  ///< for kinetic sites, their solid per bulk volume; the variable is then their mass
  std::size_t offset = 0;  ///< of its first node, in the state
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
  std::vector<Effect> effects = {};      ///< on the stores' rates, per bulk volume
  std::vector<Effect> tallies = {};      ///< on the rate of species × `tally_count` + a `Tally`
  const Series* pace = nullptr;          ///< a factor on both that varies in time
  double pace_now = 1;

  std::unique_ptr<Law> law = nullptr;
  std::string path = {};
  double stored = 0;  ///< an isotherm's part in the mass of its first input
  double sorbed_share = 0;

  std::vector<double> values = {};  ///< of a law, at each node
  std::vector<double> slopes = {};  ///< a row of nodes for each input
};

struct LocalModel {
  std::vector<Store> stores;  ///< each species' mobile one first
  std::vector<Term> terms;
};

/// Fracture blocks are resolved to `accuracy` from the time `wait` after a change.
LocalModel local_model(const Case& problem, const Slab& slab, double wait, double accuracy);

}  // namespace seepline::space
