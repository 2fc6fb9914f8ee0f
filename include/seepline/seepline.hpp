/// The whole library: load or build a case, solve it, read or write the result. See docs/extending.md.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "seepline/case_file.hpp"
#include "seepline/outcome.hpp"
#include "seepline/registry.hpp"
#include "seepline/solve.hpp"

namespace seepline {

std::string version();

/// Reads a case file. Each override is `PATH=VALUE`. Throws `InputError` with all that is wrong.
Case load_case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {},
               const Registry& registry = {});

/// The same from YAML text. Tables are found relative to the working folder.
Case parse_case(const std::string& yaml, const std::vector<std::string>& overrides = {},
                const Registry& registry = {});

/// Writes the tables, the summary and the report as `solve` does.
void write_results(const Case& the_case, const Result& result, const std::filesystem::path& folder);

/// The `solve` command, for a program that registers chemistry of its own. Returns the exit status.
/// It alone in the library prints and handles signals. After Ctrl-C or SIGTERM it cleans up and raises that
/// signal again.
int run_command_line(int argc, const char* const* argv, const Registry& registry = {});

}  // namespace seepline
