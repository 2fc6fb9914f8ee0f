/// Between YAML text and a tree. The only part that includes yaml-cpp.
#pragma once

#include <string>
#include <vector>

#include "input/text/node.hpp"
#include "input/text/text.hpp"

namespace seepline::input {

/// Expands aliases and merge keys. Throws `InputError` for bad syntax or a passed limit.
/// Faults that leave the tree readable, such as a repeated key, are added to `problems`.
Node parse_yaml(const Source& source, std::vector<Problem>& problems);

std::string to_yaml(const Node& root);

}  // namespace seepline::input
