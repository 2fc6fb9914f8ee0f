#include "support.hpp"

namespace {

/// A porosity of 0.216 has a tortuosity of 0.6.
Case clay_with(const std::string& keys, const Overrides& overrides = {}) {
  const Scratch scratch;
  return load_case(scratch.write("case.yaml", R"(
units: {length: m, time: a}
species: [A, B]
flow: {darcy_flux: 0.01}
top: {type: concentration, concentration: 1}
bottom: {type: concentration, concentration: 0}
output: {times: [5, 20], depths: [0.3, 0.8]}
layers: [{name: clay, thickness: 1, porosity: 0.216, )" +
                                                  keys + "}]"),
                   overrides);
}

const std::string in_free_water = "free_diffusion: {A: 0.05, B: 200 cm2/a}";
const std::string in_pores = "diffusion: {A: 0.03, B: 0.012}";

}  // namespace

TEST_CASE("free diffusion is slowed by the tortuosity, in every engine") {
  const Result expected = solve_exact(clay_with(in_pores));
  CHECK(apart(solve_exact(clay_with(in_free_water)), expected) < 1e-9);
  CHECK(apart(solved(clay_with(in_free_water)), expected) < 1e-6);

  const Overrides section = {"section={source_width: 1}", "output.offsets=[0.6]",
                             "layers.clay.lateral_diffusion={A: 0.1}"};
  CHECK(apart(solve(clay_with(in_free_water, section)), solve(clay_with(in_pores, section))) < 1e-6);
}

TEST_CASE("a comparison measures the same numerical dispersion from either diffusion") {
  const auto added = [](const std::string& keys) {
    return study::compare(clay_with(keys), {{Scheme::upwind}, {10}}).trials.at(0).numerical_dispersion;
  };
  CHECK(added(in_free_water) == near(added(in_pores)).epsilon(1e-6));
}

TEST_CASE("faults in a free diffusion are told by its own key") {
  CHECK(has(refusal([] { clay_with(in_pores + ", " + in_free_water); }), "describe the same thing"));
  CHECK(has(refusal([] { clay_with("free_diffusion: -1"); }), "layers.clay.free_diffusion"));
  CHECK(clay_with("free_diffusion: {A: 0.05}").warnings.at(0).path == "layers.clay.free_diffusion");
  CHECK(clay_with("free_diffusion: 1 m2/s").warnings.at(0).path == "layers.clay.free_diffusion");
}
