#include "output/presentation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "output/describe.hpp"
#include "output/plots/sketch.hpp"
#include "output/report.hpp"
#include "output/summary.hpp"
#include "results/limits.hpp"

namespace seepline::output {

std::vector<File> files_of(const Case& the_case, const Result& quality, Presentation shown,
                           bool with_report) {
  std::vector<File> files = std::move(shown.tables);
  if (with_report && !shown.describes_cases) {
    shown.chapters.insert(shown.chapters.begin(),
                          {"Layers and boundaries", {{"layers.svg", sketch(the_case)}}});
    shown.chapters.push_back({"Inputs as understood", {}, describe(the_case)});
  }
  if (with_report) {
    files.push_back({"report.html", report_of(the_case, quality, shown)});
    for (Chapter& chapter : shown.chapters) std::ranges::move(chapter.figures, std::back_inserter(files));
  }
  files.push_back(summary_of(the_case, quality, shown, files));
  return files;
}

std::string terminal_summary(const Case& the_case, const Presentation& shown) {
  std::string text = the_case.title.empty() ? "" : the_case.title + "\n\n";
  for (const Listing& listing : shown.listings) text += to_text(listing) + "\n";
  for (const std::string& line : shown.answer) text += line + "\n";
  return text;
}

std::vector<std::string> describe_quality(const Result& result) {
  const bool has_water = !result.water.budgets.empty();
  const bool has_solute = !has_water || !result.species.empty();
  const char* scale = !has_solute ? "in the water content, and of the largest flow"
                      : has_water ? "of the largest concentration, and likewise for the water"
                                  : "of the largest concentration";
  std::string error = fmt::format("Error estimate: {:.1e} {}; ", result.error_estimate, scale);
  error += result.grid_is_fixed
               ? "the case fixes the grid or the time step."
               : fmt::format("the tolerance of {:g} is {}.", result.tolerance,
                             result.tolerance_met                       ? "met"
                             : result.error_estimate > result.tolerance ? "NOT MET"
                             : are_limits_settled(result)               ? "NOT MET; see the warnings"
                                                          : "met there, but NOT MET at a limit");
  std::vector<std::string> lines = {error};
  if (result.true_error)
    lines.push_back(fmt::format("True error, against the exact solution: {:.1e}.", *result.true_error));
  if (has_solute) lines.push_back(fmt::format("Mass balance: closes to {:.1e}.", result.mass_balance_error));
  if (has_water) lines.push_back(fmt::format("Water balance: closes to {:.1e}.", result.water.balance_error));
  return lines;
}

}  // namespace seepline::output
