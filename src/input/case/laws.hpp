/// Reactions and isotherms from their blocks in a case, through the reader.registry().
#pragma once

#include <string>
#include <vector>

#include "input/case/block.hpp"

namespace seepline::input {

std::vector<Reaction> read_reactions(Reader& reader, const Entry& list);
BySpecies<Sorption> read_sorption(Reader& reader, const Entry& entry);
/// `rate` or `half_life` in a reservoir's block.
BySpecies<double> read_decay_rates(Block& block);

}  // namespace seepline::input
