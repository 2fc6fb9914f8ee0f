/// The readers of users' text, fed arbitrary bytes. Each may refuse them, and must else keep its promises.
#pragma once

#include <map>
#include <string>

namespace seepline::test {

/// Returns whether the text was accepted. Throws std::logic_error for a broken promise.
using FuzzTarget = bool (*)(const std::string& text);
const std::map<std::string, FuzzTarget>& fuzz_targets();

}  // namespace seepline::test
