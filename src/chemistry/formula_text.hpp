/// Between a formula as people write it and as muParser reads it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace seepline::chemistry {

/// Moves the spaces of `exp (-t)` inside the bracket. Every other character keeps its place.
std::string close_up_calls(std::string text);

struct Remark {
  bool is_error;
  std::size_t offset;
  std::string cause;
  std::string remedy;
};

struct Rewritten {
  std::string text;
  std::vector<Remark> remarks;
  bool picks = false;  ///< it calls min, max or sign
};

/// Spells out `a < b < c`, and makes each operand of `&&` and `||` a truth value, since muParser cuts
/// constant ones to whole numbers. The text must be one that muParser accepts.
Rewritten rewrite(std::string_view text);

}  // namespace seepline::chemistry
