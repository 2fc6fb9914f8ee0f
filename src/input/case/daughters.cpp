/// From moles per mole to a yield in grams, moles or becquerels.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/case/readers.hpp"
#include "model/properties.hpp"

namespace seepline::input {
namespace {

std::vector<const Reaction*> joined(const std::vector<Reaction>& first,
                                    const std::vector<Reaction>& second = {}) {
  std::vector<const Reaction*> all;
  for (const auto* list : {&first, &second}) {
    for (const Reaction& one : *list) all.push_back(&one);
  }
  return all;
}

/// Branches add up. Infinite if there are several losses and one has no daughter, since that may not be
/// radioactive.
double first_order_loss(const std::vector<const Reaction*>& reactions, std::size_t species, bool is_mobile,
                        double LinearRate::*phase) {
  double rate = 0;
  bool are_branches = true;
  for (const Reaction* one : reactions) {
    if (one->inputs[0] != species || one->linear.*phase == 0 ||
        !(is_mobile ? one->in_mobile : one->in_immobile))
      continue;
    are_branches &= one->changes.size() > 1;
    if (rate > 0 && !are_branches) return HUGE_VAL;
    rate += one->linear.*phase;
  }
  return rate;
}

/// A nuclide decays at one rate wherever it decays at all. Throws `Unreadable` if the case gives none, or
/// several.
double decay_constant(const Case& the_case, std::size_t species) {
  std::vector<double> rates;
  for (const Layer& layer : the_case.layers) {
    for (const bool is_mobile : {true, false}) {
      for (const auto phase : {&LinearRate::dissolved, &LinearRate::sorbed})
        rates.push_back(
            first_order_loss(joined(the_case.reactions, layer.reactions), species, is_mobile, phase));
    }
  }
  for (const Boundary* end : {&the_case.top, &the_case.bottom})
    rates.push_back(end->decay_rate[species] +
                    first_order_loss(joined(end->reactions), species, true, &LinearRate::dissolved));
  std::erase(rates, 0.0);
  const std::string& name = the_case.species[species];
  if (rates.empty())
    throw Unreadable{fmt::format("{} does not decay, so it has no activity", name),
                     "Give it a decay with its half_life, or solve the chain in moles."};
  const auto [lowest, highest] = std::ranges::minmax(rates);
  if (highest > lowest * (1 + 1e-6) || std::isinf(highest)) {
    throw Unreadable{fmt::format("{} is lost at several rates, so its decay constant is not known", name),
                     "Give it one half_life throughout, or give the yield under products."};
  }
  return highest;
}

/// What a mole of the daughter counts for, over a mole of its parent.
double amount_ratio(const Reader& reader, const Case& the_case, std::size_t parent, std::size_t daughter) {
  const Unit::Base amount = reader.units.amount();
  if (amount == Unit::moles || amount == Unit::bases) return 1;
  if (amount == Unit::activity) return decay_constant(the_case, daughter) / decay_constant(the_case, parent);
  if (amount != Unit::mass) {
    throw Unreadable{
        fmt::format("daughters is not supported with concentrations in {}", the_case.units.concentration),
        "Give the yield in that unit, under products."};
  }
  for (const std::size_t species : {parent, daughter}) {
    if (reader.molar_masses[species] != 0) continue;
    throw Unreadable{fmt::format("a chain in {} needs the molar_mass of {}", the_case.units.concentration,
                                 the_case.species[species]),
                     "Give those of parent and daughter at the top level, as in 'molar_mass: {TCE: 131.39 "
                     "g/mol, DCE: 96.94 g/mol}'."};
  }
  return reader.molar_masses[daughter] / reader.molar_masses[parent];
}

}  // namespace

void set_yields(Reader& reader, Case& the_case) {
  if (reader.daughters.empty() || !reader.problems.empty()) return;
  std::vector<std::vector<Reaction>*> lists = {&the_case.reactions, &the_case.top.reactions,
                                               &the_case.bottom.reactions};
  for (Layer& layer : the_case.layers) lists.push_back(&layer.reactions);
  for (std::vector<Reaction>* list : lists) {
    for (Reaction& reaction : *list) {
      for (const Daughter& one : reader.daughters) {
        if (one.parent != reaction.inputs[0] || one.reaction != reaction.path) continue;
        Reaction::Change& change = reaction.changes.at(one.change);
        const std::string path = reaction.path + ".daughters";
        try {
          change.amount *= amount_ratio(reader, the_case, one.parent, change.species);
        } catch (const Unreadable& error) {
          reader.add(reader.locate({path, error.cause, error.remedy}));
        }
        reaction.description +=
            fmt::format("; the yield of {} is {:g}", the_case.species[change.species], change.amount);
        if (the_case.units.concentration.empty() &&
            reader.molar_masses[one.parent] != reader.molar_masses[change.species])
          reader.warn({path,
                       "concentrations are relative, so they are taken as moles and molar_mass is not used",
                       "Give units.concentration."});
      }
    }
  }
}

}  // namespace seepline::input
