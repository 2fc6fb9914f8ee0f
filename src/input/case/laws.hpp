/// Reactions and isotherms from their blocks in a case, through the registry.
#pragma once

#include <string>
#include <vector>

#include "input/case/reader.hpp"
#include "seepline/registry.hpp"

namespace seepline::input {

std::vector<Reaction> read_reactions(Reader& reader, const Entry& list, const Registry& registry);
BySpecies<Sorption> read_sorption(Reader& reader, const Entry& entry, const Registry& registry);
/// `rate` or `half_life` in a reservoir's block.
BySpecies<double> read_decay_rates(Block& block);

/// A line for each reaction and each isotherm, with its summary and the keys that it asks for.
std::string list_laws(const Registry& registry);

}  // namespace seepline::input
