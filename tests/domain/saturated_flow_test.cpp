#include "domain/saturated_flow.hpp"

#include "support.hpp"

namespace {

// The clay resists by 0.6 / 0.03 = 20 a, and the till by 3 / 0.3 = 10 a.
const std::string barrier = R"(
units: {length: m, time: a}
flow: {top: {type: head, head: 0.3}, bottom: {type: head, head: 3}}
layers:
  - {name: clay, thickness: 0.6, porosity: 0.4, diffusion: 0.02, conductivity: 3 cm/a}
  - {name: till, thickness: 3, porosity: 0.3, diffusion: 0.015, conductivity: 0.3}
top: {type: concentration, concentration: 1}
bottom: {type: concentration, concentration: 0}
output: {times: [5, 30], depths: [0, 0.6, 2, 3.6]}
)";

CaseFile barrier_file(const Overrides& overrides, CaseFile::Use use = CaseFile::Use::solve) {
  const Scratch scratch;
  return CaseFile(scratch.write("case.yaml", barrier), overrides, {}, use);
}
Case barrier_with(const Overrides& overrides) { return barrier_file(overrides).the_case(); }
double flux_with(const Overrides& overrides) { return saturated_flux(barrier_with(overrides)).after(0); }

}  // namespace

TEST_CASE("heads drive water through saturated layers by Darcy's law") {
  CHECK(flux_with({}) == near(0.9 / 30).epsilon(rounding));
  CHECK(flux_with({"flow.bottom.head=450 cm"}) == near(-0.6 / 30).epsilon(rounding));
  CHECK(flux_with({"flow.orientation=horizontal"}) == near(-2.7 / 30).epsilon(rounding));
  CHECK(flux_with({"flow.inclination=60"}) == near(-0.9 / 30).epsilon(rounding));
  CHECK(flux_with({"flow.inclination=180"}) == near(-6.3 / 30).epsilon(rounding));
  CHECK(flux_with({"flow.top={type: flux, flux: 2 cm/a}"}) == near(0.02).epsilon(rounding));
  CHECK(flux_with({"flow.bottom={type: flux, flux: -0.01}"}) == -0.01);
  CHECK(flux_with({"flow.bottom={type: zero_flux}"}) == 0);
  CHECK(flux_with({"flow.top.head=0.1", "flow.bottom.head=3.7"}) == 0);
}

TEST_CASE("a drain between two heads draws water from both ends") {
  const double top = flux_with({"layers.clay.drain=0.06"});
  CHECK((top - 0.03) * 20 + (top - 0.06) * 10 == near(0.9).epsilon(rounding));
  CHECK(flux_with({"layers.till.drain=0.06", "flow.bottom={type: flux, flux: 0.01}"}) ==
        near(0.07).epsilon(rounding));
}

TEST_CASE("the flux follows heads that jump and slope at different times") {
  const Overrides heads = {"flow.top.head={steps: [[0, 0.3], [10, 3.3]]}",
                           "flow.bottom.head={linear: [[0, 3], [5, 3], [20, 1.5]]}"};
  const Result result = solved(barrier_with(heads));
  const Result given =
      solved(barrier_with({"flow={darcy_flux: {linear: [[0, 0.03], [5, 0.03], [10, 0.0466666666667], [10, "
                           "0.1466666666667], [20, 0.18]]}}"}));
  CHECK(result.sample(1, 2).darcy_flux == near(0.18).epsilon(rounding));
  CHECK(apart(result, given) < 2e-6);
  CHECK(has(refusal([&] { solve_exact(barrier_with(heads)); }), "flow.top.head: "));
}

TEST_CASE("constant heads are solved exactly, and a program may change a conductivity") {
  Case the_case = barrier_with({});
  CHECK(apart(solved(the_case), solve_exact(barrier_with({"flow={darcy_flux: 0.03}"}))) < 1e-6);
  the_case.layers[0].conductivity = 0.0075;
  CHECK(apart(solve_exact(the_case), solve_exact(barrier_with({"flow={darcy_flux: 0.01}"}))) < 1e-9);
}

TEST_CASE("the flux follows a swept thickness") {
  const study::SweepPlan plan = barrier_file({"output.depths=[0]", "flow.bottom.head=0",
                                              "sweep.vary={layers.clay.thickness: [0.6, 1.5]}"},
                                             CaseFile::Use::sweep)
                                    .sweep_plan();
  CHECK(solved(plan.vary(std::vector{1.5}).the_case).sample(0, 0).darcy_flux ==
        near(4.8 / 60).epsilon(rounding));
  CHECK(solved(plan.vary(std::vector{0.3}).the_case).sample(0, 0).darcy_flux ==
        near(3.6 / 20).epsilon(rounding));
}

TEST_CASE("a flow that the case does not settle is refused by its key") {
  const auto message = [](const Overrides& overrides) { return refusal([&] { barrier_with(overrides); }); };
  CHECK(has(message({"flow={top: {type: head, head: 1}}"}), "at both ends"));
  CHECK(has(message({"flow={top: {type: flux, flux: 1}, bottom: {type: zero_flux}}"}), "a head at one end"));
  Case twice = barrier_with({});
  twice.darcy_flux = 0.1;
  CHECK(has(refusal([&] { solve(twice); }), "already give the flux"));
  CHECK(has(message({"flow.darcy_flux=0"}), "already give the flux"));
  CHECK(has(message({"flow.top={head: 1}"}), "'type' is missing"));
  CHECK(has(message({"flow.top={tpye: head, head: 1}"}), "Is 'tpye' meant"));
  CHECK(has(message({"flow.top={type: head}"}), "'head' is missing"));
  CHECK(has(message({"flow.top.flux=1"}), "not used here"));
  CHECK(has(message({"layers.clay.conductivity=0"}), "layers.clay.conductivity"));
  CHECK(has(message({"layers.till={thickness: 3, porosity: 0.3}"}), "every layer's conductivity"));
  CHECK(has(message({"flow.orientation=horizontal", "flow.inclination=30"}), "the same thing"));
  CHECK(has(message({"flow={darcy_flux: 0.1, inclination: 30}"}), "flow.inclination"));
  CHECK(has(barrier_with({"flow={darcy_flux: 0.1}"}).warnings.at(0).cause, "no effect"));
  CHECK(has(barrier_with({"flow.top.head=103.9", "flow.bottom.head=103"}).warnings.at(0).remedy, "datum"));
  CHECK(barrier_with({"flow.top.head=20"}).warnings.empty());
}
