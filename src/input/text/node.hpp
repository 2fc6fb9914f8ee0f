/// A YAML document as a plain tree that many threads can read, and the paths that name its values.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace seepline::input {

struct Node {
  enum class Kind : unsigned char { empty, scalar, list, map };
  static constexpr std::size_t nowhere = std::string::npos;

  Kind kind = Kind::empty;
  bool is_anchor = false;
  std::size_t offset = nowhere;  ///< in the source, unless the value comes from the command line
  std::size_t key_offset = nowhere;
  std::string key = {};  ///< in a map
  std::string text = {};
  std::vector<Node> children = {};
  std::size_t tie = 0;         ///< shared by a single value with an anchor and its aliases; 0 for any other
  bool joins_digits = false;   ///< it is written over several lines, and one break lies between two digits
  bool is_overridden = false;  ///< a merge key brought it, and the map has its own in another spelling

  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }
  /// The value of a map's key, however that is spelt; null if there is none.
  const Node* find(std::string_view name) const;
};

/// The node and its aliases, which change together.
template <class Tree>
std::vector<Tree*> tied_to(Tree& root, Tree& node) {
  if (node.tie == 0) return {&node};
  std::vector<Tree*> found;
  if (root.tie == node.tie) found.push_back(&root);
  for (Tree& child : root.children) {
    for (Tree* one : tied_to(child, node)) found.push_back(one);
  }
  return found;
}

/// What a path calls a layer: its name, or `layer1`, `layer2`, …
std::string layer_name(const Node& layer, std::size_t index);

/// Removes the merged keys that a map overrides in another spelling. Names that differ by their case alone
/// stay apart: the species of `root`, as `Co` and `CO`, and a formula's parameters.
void drop_overridden(Node& node, const Node& root);

/// How far a path leads into a tree.
struct Trail {
  const Node* node;
  std::string_view rest;  ///< empty if the whole path was found
};
Trail follow(const Node& root, std::string_view path);

/// The node at a path, made if it is missing from a map. Throws `Unreadable` if the path leads nowhere.
Node& place(Node& root, std::string_view path);
/// Puts a value there, and at its aliases.
void assign(Node& root, std::string_view path, Node value);

/// The same node, or one and its alias.
inline bool are_tied(const Node& a, const Node& b) { return &a == &b || (a.tie != 0 && a.tie == b.tie); }

}  // namespace seepline::input
