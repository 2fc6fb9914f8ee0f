/// Between YAML text and a tree. The only part that includes yaml-cpp.
#pragma once

#include <string>
#include <vector>

#include "input/text/node.hpp"
#include "input/text/text.hpp"

namespace seepline::input {

/// Expands aliases and merge keys. Throws `InputError` for bad syntax or a passed limit.
/// Faults that leave the tree readable, such as a repeated key, are added to `problems`.
/// The tree then needs `drop_overridden`.
Node parse_yaml(const Source& source, std::vector<Problem>& problems, std::vector<Problem>& warnings);

/// Of single values. Those of a map or a list are always written out, since their values move alone.
enum class Aliases { kept, written_out };
std::string to_yaml(const Node& root, Aliases aliases);

}  // namespace seepline::input
