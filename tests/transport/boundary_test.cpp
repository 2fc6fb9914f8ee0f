#include "support.hpp"

namespace {

const std::string chain = "[{type: decay, species: A, rate: 0.02, products: {B: 1}}]";
const Overrides two_species = {"species=[A, B]", "top.concentration={A: 1000}", "output.limit={}",
                               "output.times=[30, 90]"};

Case landfill(Overrides more) {
  more.insert(more.begin(), two_species.begin(), two_species.end());
  return example("landfill", more);
}

}  // namespace

TEST_CASE("with the same decay everywhere a product is a share of a tracer") {
  Overrides overrides = {"reactions=" + chain, "top.reactions=" + chain, "bottom.reactions=" + chain};
  Overrides plain;
  const bool is_section = GENERATE(false, true);
  for (Overrides* list : {&overrides, &plain}) {
    if (is_section)
      list->insert(list->end(), {"section={source_width: 200}", "bottom.length=0", "output.offsets=[0]",
                                 "output.depths=[0, 4]"});
  }
  const Result tracer = solve_exact(landfill(plain), {.curves = false});
  for (const Result& result :
       {solved(landfill(overrides)), solve_exact(landfill(overrides), {.curves = false})}) {
    for (std::size_t z = 0; z < result.depths.size(); ++z) {
      const Sample& whole = tracer.sample(1, z);
      CHECK(result.sample(1, z, 1).concentration ==
            near(whole.concentration * -std::expm1(-1.8)).margin(1000 * result.tolerance));
      CHECK(result.sample(1, z, 1).flux ==
            near(whole.flux * -std::expm1(-1.8)).margin(3000 * result.tolerance));
    }
  }
}

TEST_CASE("both engines agree on reservoirs that react and differ in height") {
  const std::string reactions =
      "[{type: decay, species: A, rate: 0.05, products: {B: 0.5}}, {type: zero_order, species: B, rate: 2}]";
  const Case the_case =
      landfill({"top.height={A: 5, B: 9}", "top.reactions=" + reactions, "bottom.reactions=" + reactions});
  CHECK(apart(solved(the_case), solve_exact(the_case)) < 1e-6);
}

TEST_CASE("a nonlinear reaction acts in a source") {
  const Case the_case = landfill(
      {"flow.darcy_flux=0", "top.collection=0", "layers.1.diffusion=1e-16 m2/a", "solver.scheme=central",
       "solver.cells=4", "layers.1.porosity=1e-9",
       "top.reactions=[{type: monod, species: A, max_rate: 10, half_saturation: 200, products: {B: 1}}]"});
  const Result result = solve(the_case, {.curves = false});
  const double left = result.sample(1, 0).concentration;
  CHECK(200 * std::log(1000 / left) + 1000 - left == near(900).margin(2e-3));
  CHECK(result.sample(1, 0, 1).concentration == near(1000 - left).margin(1e-3));
  CHECK(has(refusal([&] { solve_exact(the_case); }),
            "top.reactions.1: the exact solution does not support a nonlinear reaction"));
}

TEST_CASE("evaporation leaves the solute behind") {
  const auto column = [](const std::string& top) {
    return example("column", {"flow.darcy_flux={steps: [[0, 0.01], [4, -0.004]]}",
                              "top={type: inflow, concentration: 100" + top + "}", "layers.1.diffusion=0.001",
                              "bottom={type: concentration, concentration: 0}", "output.times=[20]"});
  };
  CHECK(solved(column(", leaving_water: evaporates")).budget(0).entered_top == near(4).margin(1e-6));
  CHECK(solved(column("")).budget(0).entered_top < 3);
  CHECK(column("").warnings.at(0).path == "top.leaving_water");
  CHECK(column(", leaving_water: carries_solute").warnings.empty());
}

TEST_CASE("the first water after a pump restarts has a flux concentration") {
  const std::string bottom = GENERATE("bottom.type=outflow", "bottom.type=infinite");
  const Result result =
      solved(example("column", {bottom, "top.concentration=1", "layers.1.dispersivity=0.1",
                                "output={times: [10, 11, 12], depths: [0.5, 1]}",
                                "flow.darcy_flux={steps: [[0, 0.028], [10, 0], [12, 0.028]]}"}));
  // With no diffusion nothing moves during the stop.
  for (std::size_t z = 0; z < 2; ++z) {
    CHECK(result.sample(2, z).flux_concentration().value() ==
          near(result.sample(0, z).flux_concentration().value()).margin(1e-5));
    CHECK_FALSE(result.sample(1, z).flux_concentration());
  }
}
