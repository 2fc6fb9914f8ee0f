#include "results/limits.hpp"

#include "domain/domain.hpp"
#include "shell.hpp"
#include "support/search.hpp"

namespace {

/// Diffusion from a constant source into deep soil, where c = erfc(z / √(4 t / 100)).
std::string deep_soil(double limit) {
  return fmt::format(
      "units: {{length: m, time: a, concentration: mg/L}}\n"
      "layers: [{{thickness: 4, porosity: 0.4, diffusion: 0.01}}]\n"
      "top: {{type: concentration, concentration: 1}}\nbottom: {{type: infinite}}\n"
      "output: {{times: [8], depths: [0.5, 4], limit: {}}}\n",
      limit);
}

double inverse_erfc(double value) {
  return find_crossing([](double x) { return -std::log(std::erfc(x)); }, -std::log(value), 0.0, 10.0);
}

}  // namespace

TEST_CASE("a limit's time and depth are good to 1 %, however far below the source it lies") {
  const double limit = GENERATE(0.1, 1e-4, 1e-8, 1e-11);
  const bool is_exact = GENERATE(false, true);
  CAPTURE(limit, is_exact);
  const Case the_case = parse_case(deep_soil(limit), {"solver.tolerance=1e-3"});
  const Result result = is_exact ? solve_exact(the_case) : solve(the_case);
  const double x = inverse_erfc(limit);
  CHECK(result.tolerance_met);
  CHECK(result.peak(0).first_exceeded.value_or(0) == near(std::pow(0.5 / x, 2) / 0.04).epsilon(0.01));
  CHECK_FALSE(result.peak(1).first_exceeded);
  CHECK(result.reaches.at(0).deepest.value_or(0) == near(x * std::sqrt(0.04 * 8)).epsilon(0.01));
}

TEST_CASE("a verdict that the exact solution does not bear out is left unknown") {
  const Case the_case = parse_case(deep_soil(0.1));
  Result result = solve_and_verify(the_case);
  REQUIRE(result.tolerance_met);
  settle_against(solve_exact(parse_case(deep_soil(0.11))), result);
  report_unsettled(Domain(the_case), result);
  CHECK_FALSE(result.peak(0).limit_is_settled);
  CHECK(result.peak(1).limit_is_settled);
  CHECK_FALSE(result.reaches.at(0).is_settled);
  CHECK_FALSE(result.tolerance_met);
}

TEST_CASE("a pulse that a solve smears is not called under its limit") {
  const std::string pulse =
      "units: {length: m, time: a}\nflow: {darcy_flux: 0.4}\nlayers: [{thickness: 1, porosity: 0.4, "
      "dispersivity: 5e-5}]\n"
      "top: {type: concentration, concentration: {steps: [[0, 100], [6e-8, 0]]}}\nbottom: {type: outflow}\n"
      "output: {times: [3], depths: [1], limit: 2e-4}\nsolver: {tolerance: 0.01}\n";
  // Its peak is 100 × 6e-8 / √(4π × 5e-5), or 2.4e-4.
  CHECK(solved(parse_case(pulse)).peak(0).first_exceeded);
  const Overrides change = GENERATE(
      Overrides{"layers.1.dispersivity=4e-5"},
      Overrides{"layers.1.dispersivity=0", "solver.scheme=spectral", "output.limit=50",
                "top.concentration={steps: [[0, 100], [1e-5, 0]]}"},
      Overrides{"layers.1.dispersivity=7e-8", "solver.scheme=upwind", "output.limit=0.1",
                "top.concentration={steps: [[0, 100], [2e-6, 0]]}"},
      Overrides{"layers=[{thickness: 2 mm, porosity: 1, diffusion: 0}, {thickness: 0.5, porosity: 0.4, "
                "diffusion: 0.01}]",
                "flow.darcy_flux=0.002", "top={type: inflow, concentration: {steps: [[0, 100], [1e-3, 0]]}}",
                "output={times: [2], depths: [0.002], limit: 0.02}"});
  CAPTURE(change);
  const Peak peak = solve(parse_case(pulse, change)).peak(0);
  CHECK((peak.first_exceeded || !peak.limit_is_settled));
}

TEST_CASE("a limit is low beside its own source, or beside any if its species is a product") {
  const auto faintest = [](const std::string& reactions) {
    return Domain(parse_case(deep_soil(0.1), {"species=[A, B]", "top.concentration={A: 1e6, B: 1}",
                                              "output.limit={B: 0.1}", "reactions=" + reactions}))
        .faintest;
  };
  CHECK(faintest("[{type: decay, species: B, rate: 1}]") == 1e-6);
  CHECK(faintest("[{type: decay, species: A, rate: 1, products: {B: 1}}]") < 1e-7);
}

TEST_CASE("the deepest exceedance may lie below the layers, or have passed before the last output") {
  const bool is_exact = GENERATE(false, true);
  const auto deepest = [&](const Overrides& overrides) {
    const Case the_case = parse_case(deep_soil(0.01), overrides);
    const Reach reach = (is_exact ? solve_exact(the_case) : solve(the_case)).reaches.at(0);
    CHECK(reach.is_settled);
    return reach.deepest.value_or(-1);
  };
  CHECK(deepest({"output.times=[400]"}) == near(inverse_erfc(0.01) * 4).epsilon(0.01));
  // A short pulse peaks at depth z at 0.925 × duration × D / z², to first order in its duration.
  CHECK(deepest({"top.concentration={steps: [[0, 1], [0.1, 0]]}", "output.limit=1e-3",
                 "output.times=[100]"}) == near(std::sqrt(0.92508 * 0.1 * 0.01 / 1e-3)).epsilon(0.01));
  CHECK(deepest({"output.limit=2"}) == -1);
  // Ogata and Banks, where the flow carries the plume far below the layers.
  const auto carried = [](double z) {
    return -std::log((std::erfc((z - 10) / 2) + std::exp(10 * z) * std::erfc((z + 10) / 2)) / 2);
  };
  CHECK(deepest({"flow.darcy_flux=0.04", "output.times=[100]"}) ==
        near(find_crossing(carried, -std::log(0.01), 4.0, 20.0)).epsilon(0.01));
  CHECK(std::isinf(deepest({"initial=0.5"})));
}

TEST_CASE("a fading pulse goes deepest between the times that are looked at") {
  const bool is_exact = GENERATE(false, true);
  const auto [overrides, expected] = GENERATE(table<Overrides, double>(
      // Both are from the closed form for a pulse. The first lies far below the layers.
      {{{"layers=[{thickness: 2, porosity: 0.4, diffusion: 0.00657}]",
         "reactions=[{type: decay, rate: 0.0228}]", "top.concentration={steps: [[0, 1000], [1, 0]]}",
         "output={times: [560], depths: [2], limit: 0.001}"},
        43.48},
       {{"layers=[{thickness: 2, porosity: 0.4, diffusion: 0.00157}]",
         "top.concentration={steps: [[0, 1000], [0.01, 0]]}",
         "output={times: [20], depths: [1], limit: 2.4}"},
        0.94804}}));
  const Case the_case = parse_case(deep_soil(1) + "flow: {darcy_flux: 0.04}\n", overrides);
  const Reach reach = (is_exact ? solve_exact(the_case) : solve(the_case)).reaches.at(0);
  CHECK(reach.is_settled);
  CHECK(reach.deepest.value_or(0) == near(expected).epsilon(0.004));
}

TEST_CASE("a reach is found however near the top it lies") {
  const Overrides overrides = GENERATE(
      // A daughter, which is 0 at the top itself.
      Overrides{"layers=[{thickness: 10, porosity: 0.3, diffusion: 0.01, retardation: 4}]", "species=[P, D]",
                "reactions=[{type: decay, species: P, half_life: 2, products: {D: 0.7}}]",
                "top.concentration={P: 1000}", "output={times: [10], depths: [10], limit: {D: 1}}"},
      // Spills that go deepest just after they end.
      Overrides{"layers=[{thickness: 10, porosity: 0.35, diffusion: 0.02}]",
                "output={times: [100], limit: 800}", "top.concentration={steps: [[0, 1000], [0.1, 0]]}"},
      Overrides{"layers=[{thickness: 8.8, porosity: 0.29, diffusion: 0.026, dispersivity: 0.031}]",
                "layers.1.retardation=1.3", "flow.darcy_flux=0.0014",
                "top={type: inflow, concentration: {steps: [[0, 0], [408, 1000], [408.0033, 0]]}}",
                "output={times: [500], depths: [0.176], limit: 1.1}"});
  const Case the_case = parse_case(deep_soil(1), overrides);
  const Reach exact = solve_exact(the_case).reaches.back();
  CHECK(exact.is_settled);
  CHECK(solved(the_case).reaches.back().deepest.value_or(0) == near(exact.deepest.value_or(1)).epsilon(0.01));
}

TEST_CASE("a base that rises again after its peak is remarked on") {
  Shell shell;
  shell.write("two.yaml", deep_soil(1) + "flow: {darcy_flux: 0.4}\nsweep: {vary: {output.limit: [1, 2]}}\n");
  shell.write("other.yaml", deep_soil(2) + "flow: {darcy_flux: 0.4}\n");
  const std::string command = GENERATE("solve", "solve sweep", "solve designs other.yaml");
  const auto says_so = [&](double end) {
    REQUIRE(shell.run(command + fmt::format(" two.yaml -o r --set 'output.times=[{}]' --set "
                                            "'top.concentration={{steps: [[0, 0.5], [1, 0], [10, 100]]}}'",
                                            end)) == 0);
    return has(shell.read("out"), "rising again");
  };
  CHECK_FALSE(says_so(12));
  CHECK(says_so(13.2));
  CHECK_FALSE(says_so(14));
}

TEST_CASE("a faint pulse keeps its limit after a strong source sets in") {
  const Overrides overrides = GENERATE(
      Overrides{"layers=[{thickness: 0.002, porosity: 1}, {thickness: 2, porosity: 0.4, retardation: 3.65}]",
                "layers.1.diffusion=1.15e-7 m2/a", "layers.2.diffusion=7.23e-5", "top={type: flux, flux: 0}",
                "top.flux={linear: [[0, 1e3], [5.48e-5, 1e3], [5.48e-5, 0], [32.529, 0], [325.29, 1e3]]}",
                "bottom={type: aquifer, thickness: 1, porosity: 0.3, darcy_flux: 30, length: 100}",
                "reactions=[{type: decay, rate: 0.165}]",
                "output={times: [325.29], depths: [1], limit: 0.00089}"},
      // Its ripples run ahead of the strong source's front.
      Overrides{"layers=[{thickness: 2, porosity: 0.4, diffusion: 6.21e-5}]",
                "top={type: inflow, concentration: {steps: [[0, 25000], [2.66e-7, 0], [20, 25000]]}}",
                "output={times: [40], depths: [1, 2], limit: 1e-4}"});
  const Case the_case = parse_case(deep_soil(1) + "flow: {darcy_flux: 0.04}\n", overrides);
  const Result result = solve_and_verify(the_case);
  CHECK(result.tolerance_met);
  CHECK(are_limits_settled(solve_exact(the_case)));
}

TEST_CASE("a limit that the concentration only levels off at is unknown, and the run says so") {
  Shell shell;
  shell.write("level.yaml", deep_soil(0.875));  // which is the steady value at 0.5 m
  const std::string command = GENERATE("solve", "solve exact");
  CHECK(shell.run(command + " level.yaml -o r --set 'bottom={type: concentration, concentration: 0}' --set "
                            "'output.times=[1e5]'") == 3);
  CHECK(shell.cells("r/peaks.csv", "exceeded") == std::vector<std::string>{"unknown", "no"});
  CHECK(has(shell.read("err"), "is not settled"));
  CHECK(shell.numbers("r/limits.csv", "deepest").at(0) == near(0.5).epsilon(0.01));
}

TEST_CASE("a low limit at an inlet is exceeded at once") {
  const Result result =
      solved(parse_case(deep_soil(1e-8), {"top.type=inflow", "flow.darcy_flux=0.02", "output.depths=[0]"}));
  CHECK(result.peak(0).first_exceeded.value_or(1) <= 8e-6);
}

TEST_CASE("a sweep gives each run's verdict and deepest exceedance") {
  Shell shell;
  shell.write("two.yaml", deep_soil(1e-7) + "sweep: {vary: {output.limit: [1e-7, 1e-2]}}\n");
  REQUIRE(shell.run("solve sweep two.yaml -o r --set 'output.times=[50]'") == 0);
  CHECK(shell.cells("r/runs.csv", "exceeded") == std::vector<std::string>{"yes", "no"});
  const std::vector<double> deepest = shell.numbers("r/limits.csv", "deepest");
  REQUIRE(deepest.size() == 2);
  CHECK(deepest[0] == near(inverse_erfc(1e-7) * std::sqrt(2)).epsilon(0.01));
  CHECK(deepest[1] == near(inverse_erfc(1e-2) * std::sqrt(2)).epsilon(0.01));
}

TEST_CASE("a plume that outruns a fixed grid is not called endless") {
  const Result result =
      solve(parse_case(deep_soil(0.01), {"flow.darcy_flux=0.04", "output.times=[300]", "solver.cells=40"}));
  CHECK_FALSE(result.reaches.at(0).is_settled);
  CHECK(result.reaches.at(0).deepest.value_or(HUGE_VAL) < 35);
}

TEST_CASE("a buried slug settles its limit, and ripples on its edge make no peak") {
  const Case the_case = parse_case(
      deep_soil(1e-9), {"top.type=inflow", "top.concentration=0", "flow.darcy_flux=0.03",
                        "initial={steps: [[0, 0], [1, 1], [1.2, 0]]}", "output.depths=[0.5, 1, 2]"});
  const Result result = solved(the_case);
  CHECK(result.peak(1).value == near(0.5).margin(1e-6));
  CHECK(result.peak(2).first_exceeded.value_or(0) ==
        near(solve_exact(the_case).peak(2).first_exceeded.value_or(1)).epsilon(0.01));
}
