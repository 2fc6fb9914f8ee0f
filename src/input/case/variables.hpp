/// A case's `variables`, and the numbers that are written as formulas of them, such as `=D / v`.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "input/text/node.hpp"

namespace mu {
class Parser;
}

namespace seepline::input {

inline bool is_formula(const Node& node) { return node.is_scalar() && node.text.starts_with('='); }

class Variables {
 public:
  /// `block` may be null.
  explicit Variables(const Node* block);
  ~Variables();

  /// `read` gives a variable's number, and comes back here if that is a formula too. It gives NaN for one
  /// whose error it has noted, and so does this. Throws `Unreadable`.
  double evaluate(const std::string& formula, const std::function<double(const Node&)>& read);
  /// Those that a formula has used.
  const std::map<const Node*, double>& used() const { return values_; }

 private:
  double value_of(const std::string& name, const std::function<double(const Node&)>& read);

  const Node* block_;
  std::unique_ptr<mu::Parser> parser_;
  std::map<const Node*, double> values_;
  std::vector<const Node*> open_;  ///< whose formulas are being worked out
};

}  // namespace seepline::input
