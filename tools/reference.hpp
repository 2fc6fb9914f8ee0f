/// What is generated from the table of keys.
#pragma once

#include <string>

namespace seepline::tools {

std::string json_schema();
/// In Markdown, for a block by its path, such as `layers`; for `case`, the top level; or for `reactions` or
/// `sorption`.
std::string key_table(const std::string& block);

}  // namespace seepline::tools
