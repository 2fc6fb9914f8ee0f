/// Tables and figures that other programs have published.
#include <algorithm>
#include <cmath>

#include "input/tables/table.hpp"
#include "page.hpp"

namespace seepline::validation {
namespace {

std::size_t position(const std::vector<double>& axis, double value) {
  return std::ranges::min_element(axis, {}, [&](double one) { return std::abs(one - value); }) - axis.begin();
}

void check_table(Page& page, const std::string& name) {
  constexpr std::size_t most_bytes = 100'000;
  const std::string stem = SEEPLINE_ROOT "/validation/published/" + name;
  const std::string text = input::read_source(stem + ".yaml", most_bytes).text;
  const std::size_t source = text.find(": ") + 2;
  const input::Table table(input::read_source(stem + ".csv", most_bytes));
  const Case the_case = load_case(stem + ".yaml");
  page.check(
      fmt::format("{}, {} values", the_case.title, table.rows()),
      text.substr(source, text.find('\n') - source), the_case, [&](const Result& result) {
        std::pair worst(0.0, 1.0);
        for (std::size_t row = 0; row < table.rows(); ++row) {
          const auto cell = [&](std::size_t column) { return table.number(row, column).value().value; };
          const double error = std::abs(
              result.sample(position(result.times, cell(0)), position(result.depths, cell(1))).concentration -
              cell(2));
          if (worst_of(error, 0) / cell(3) > worst.first / worst.second)
            worst = {worst_of(error, 0), cell(3)};
        }
        return worst;
      });
}

}  // namespace

void add_published(Page& page) {
  page.open_table("Published tables",
                  "Errors are in each table's own unit, for the value that comes nearest to its tolerance. "
                  "That is the table's\n"
                  "last printed digit, or the solver's own tolerance where this is larger.");
  for (const char* name : {"pollute-3", "pollute-8", "pollute-19", "pure-diffusion", "two-layers"})
    check_table(page, name);
  const Case landfill = load_input("landfill");
  page.check("A landfill's peak of 135.9 mg/L", "POLLUTEv10, example 4", landfill, [](const Result& result) {
    return std::pair(std::abs(result.base_peaks[0].value - 135.9), 0.05);
  });
  page.check("That peak's time of 70 years", "POLLUTEv10, example 4", landfill,
             [](const Result& result) { return std::pair(std::abs(result.base_peaks[0].time - 70), 0.5); });
}

void add_sections(Page& page) {
  page.open_table("Sections",
                  "Pure diffusion through 4 m of clay under a strip 200 m wide, with an edge of 2 m.");
  const Case strip = load_input("pure-diffusion",
                                {"section={source_width: 200}",
                                 "output={times: [100, 200], depths: [1, 2, 3], offsets: [-100, 0, 100]}"});
  page.check("The centre line after 100 years: 0.4795, 0.1573, 0.0335", "the one-dimensional result", strip,
             [](const Result& result) {
               const auto at = [&](std::size_t depth) { return result.sample(0, depth, 0, 1).concentration; };
               return std::pair(
                   worst_of(std::abs(at(0) - 0.4795), std::abs(at(1) - 0.1573), std::abs(at(2) - 0.0335)),
                   5e-5);
             });
  page.check("Each edge has half of the centre's value", "symmetry", strip, [](const Result& result) {
    const auto at = [&](std::size_t offset) { return result.sample(0, 0, 0, offset).concentration; };
    return std::pair(worst_of(std::abs(at(0) - at(1) / 2), std::abs(at(2) - at(1) / 2)), 1e-4);
  });
  page.check(
      "127.7 g/m has entered by 200 years", "200 m × the one-dimensional result", strip,
      [](const Result& result) { return std::pair(std::abs(result.budget(1).entered_top - 127.7), 0.05); });
  const Budget budget = solve(strip).budget(1);
  page.text += fmt::format(
      "\nMIGRATEv10 differs in two ways. It prints about 128.4 g/m as having entered, against {:.2f} here; "
      "its surface\n"
      "concentration is 1.001, and the shape of its edge is not known. It also says that no mass reaches the "
      "base, where\n"
      "{:.4f} g/m² has left under the strip by 200 years.\n",
      budget.entered_top, budget.left_bottom / 200);

  const Result plume = solve(load_input("section", {"bottom.dispersion=0", "section.source_edge=2",
                                                    "output={times: [70], depths: [4], offsets: [0, 100]}"}));
  page.text += fmt::format(
      "\nFor the landfill of POLLUTEv10's example 4 as a 200 m strip, these are the aquifer's concentrations "
      "at 70 years.\n"
      "MIGRATEv10's lateral inputs are not known, and nothing is tuned to it: the edge here is 2 m, and the "
      "aquifer has no\ndispersion.\n\n"
      "| offset | Seepline | MIGRATEv10 |\n|---|---|---|\n| 0 | {:.1f} mg/L | about 72 mg/L |\n| +100 m | "
      "{:.1f} mg/L | about 149 mg/L |\n",
      plume.sample(0, 0, 0, 0).concentration, plume.sample(0, 0, 0, 1).concentration);
}

}  // namespace seepline::validation
