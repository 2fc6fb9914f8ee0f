/// The results page, to which each group of checks adds its part.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <string>
#include <vector>

#include "seepline/seepline.hpp"
#include "support/worst.hpp"

namespace seepline::validation {

struct Page {
  std::string text;
  int failures = 0;

  void open_table(const std::string& title, const std::string& introduction) {
    text += fmt::format(
        "\n## {}\n\n{}\n\n| case | source | solver | error | tolerance | |\n|---|---|---|---|---|---|\n",
        title, introduction);
  }
  /// Records whether something that must hold does.
  const char* require(bool holds) {
    failures += holds ? 0 : 1;
    return holds ? "pass" : "**FAIL**";
  }
  /// Solves a case both ways. `worst` gives the error that is largest beside its tolerance, and that
  /// tolerance.
  void check(const std::string& name, const std::string& source, const Case& the_case,
             const std::function<std::pair<double, double>(const Result&)>& worst) {
    for (const bool exact : {false, true}) {
      if (the_case.section && !exact) continue;
      const Result result = (exact ? solve_exact : solve)(the_case, {.curves = false});
      const auto [error, tolerance] = worst(result);
      text += fmt::format("| {} | {} | {} | {:.1e} | {:.1e} | {} |\n", name, source,
                          exact ? "exact" : "numerical", error, tolerance,
                          require(error <= tolerance && result.tolerance_met));
    }
  }
};

inline Case load_input(const std::string& name, const std::vector<std::string>& overrides = {}) {
  return load_case(SEEPLINE_ROOT "/inputs/" + name + ".yaml", overrides);
}

void add_published(Page& page);
void add_sections(Page& page);
void add_closed_forms(Page& page);
void add_flow_forms(Page& page);
void add_column_study(Page& page);

}  // namespace seepline::validation
