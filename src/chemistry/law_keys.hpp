/// The keys of the registered laws, as rows. Each law declares its own by asking for them.
#pragma once

#include <string>
#include <vector>

#include "model/keys.hpp"
#include "seepline/registry.hpp"

namespace seepline::chemistry {

struct LawKeys {
  std::string type;
  std::string summary;
  std::vector<Key> keys;
};
std::vector<LawKeys> reaction_types(const Registry& registry);
std::vector<LawKeys> isotherm_types(const Registry& registry);

}  // namespace seepline::chemistry
