#include "flow/interface_area.hpp"
#include "random_soil.hpp"
#include "support.hpp"

namespace {

/// A metre of loam under a storm that ponds and runs off, and then a dry spell.
Case storm(const Overrides& overrides = {}) {
  Overrides all = {"flow={bottom: {type: free_drainage}, initial: {head: -100}}",
                   "flow.top={type: weather, rain: {steps: [[0, 60], [0.2, 0]]}, max_ponding: 1}",
                   "layers=[{name: soil, thickness: 50, soil: loam, dispersivity: 3, free_diffusion: 1}]",
                   "reactions=[]",
                   "top.concentration=1",
                   "output={times: [0.2, 2], depths: [0, 10, 50]}"};
  all.insert(all.end(), overrides.begin(), overrides.end());
  return example("field", all);
}

std::string failure_of(const Case& the_case) {
  try {
    solve(the_case);
  } catch (const SolveError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST_CASE("the table of van Genuchten's curves agrees with their formulas") {
  const double n = GENERATE(1.09, 1.56, 4.3);
  const flow::MualemTable table(n, 0.5);
  for (int power = -60; power < 20; ++power) {
    const double suction = std::pow(1.23, power);
    const double saturation = std::pow(1 + std::pow(suction, n), 1 / n - 1);
    const double share = std::sqrt(saturation) * std::pow(1 - std::pow(suction, n - 1) * saturation, 2);
    const flow::MualemTable::Values own = table.at(suction);
    CHECK(own.saturation == near(saturation).margin(2e-7));
    CHECK(own.conductivity == near(share).margin(2e-7));
    CHECK(own.conductivity == near(share).epsilon(2e-5));
    CHECK((table.at(0.999 * suction).potential - table.at(1.001 * suction).potential) / (0.002 * suction) ==
          near(share).epsilon(1e-3));
  }
}

TEST_CASE("the thermodynamic area of Gardner's soil is its closed form") {
  const Domain domain(storm({"layers.soil.retention={type: gardner, residual: 0.03, alpha: 0.05}"}));
  const flow::Soil soil(domain.layers[0]);
  const flow::InterfaceAreaCurve curve({.type = InterfaceArea::Type::thermodynamic, .scale = 2}, soil, 100);
  // ρg/σ is 13.62 per cm², and ∫ |h| dθ is Δθ (1 − (1 + α|h|) S) / α.
  CHECK(curve.at(-30, 0) ==
        near(2 * 0.980665 / 0.072 * 0.4 * (1 - 2.5 * std::exp(-1.5)) / 0.05).epsilon(1e-6));
}

TEST_CASE("a uniform concentration stays uniform through ponding, runoff and roots") {
  const std::string extra = GENERATE(
      "layers.soil.retardation=2", "layers.soil.immobile={mobile_fraction: 0.9, exchange_rate: 1}",
      "flow.roots={transpiration: 0.4, depth: 20, stress_heads: [5, 4, -400, -8000], solute_uptake: 9}");
  const Result result = solved(storm({"initial=1", extra}));
  for (const Sample& sample : result.samples) CHECK(sample.concentration == near(1).margin(1e-9));
  const WaterBudget& wet = result.water.budgets[0];
  CHECK(wet.ponded == 1);
  CHECK(wet.runoff > 1);
  CHECK(wet.entered_top + wet.runoff + wet.ponded == near(12).epsilon(1e-8));
  CHECK(result.budget(0).entered_top == near(wet.entered_top).epsilon(1e-8));
  CHECK(result.water.balance_error < 1e-10);
}

TEST_CASE("water at rest stays at rest, across layers") {
  const Result result = solved(example(
      "landfill-cover",
      {"flow={top: {type: zero_flux}, bottom: {type: head, head: 10}, initial: {water_table: 100}}"}));
  CHECK(result.species.empty());
  CHECK(result.water_sample(4, 0).head == near(-80).margin(1e-6));
  CHECK(result.water.budgets[4].left_bottom == near(0).margin(1e-6));
}

TEST_CASE("the air-water interface holds what its isotherm says") {
  const Result result = solved(storm(
      {"flow={top: {type: zero_flux}, bottom: {type: zero_flux}, initial: {water_content: 0.215}, "
       "orientation: horizontal}",
       "initial=4",
       "layers.soil.air_water_interface={area: {type: linear, max: 100}, kaw: 0.01, half_saturation: 4}"}));
  CHECK(result.budget(1).stored == near(50 * (0.215 * 4 + 50 * 0.01 * 2)).epsilon(1e-6));
}

TEST_CASE("Szyszkowski's equation gives the interface's isotherm") {
  const Case the_case = storm(
      {"molar_mass=500 g/mol", "layers.soil.air_water_interface={area: 80, szyszkowski: {a: 4, b: 0.1}}"});
  // 4 mg/L is 0.008 mol/m³.
  CHECK(the_case.layers[0].air_water_interface.value().kaw[0] ==
        near(100 * 0.072 * 0.1 / (8.314462618 * 293.15 * 0.008)).epsilon(1e-9));
}

TEST_CASE("a formula reads the water content") {
  const Result result =
      solved(storm({"flow={top: {type: zero_flux}, bottom: {type: zero_flux}, initial: {water_content: 0.3}, "
                    "orientation: horizontal}",
                    "initial=1", "reactions=[{type: formula, rate: theta * c}]"}));
  CHECK(result.sample(1, 1).concentration == near(std::exp(-0.6)).margin(1e-3));
}

TEST_CASE("a steady unsaturated flow carries solute as the same given flow does") {
  const Overrides shared = {"output={times: [5, 10], depths: [10, 30], limit: 1e-4}",
                            "layers.soil.free_diffusion=0"};
  const Result computed =
      solved(storm({shared[0], shared[1], "flow.top={type: flux, flux: 1}", "flow.initial=steady"}));
  const Result given = solved(storm({shared[0], "flow={darcy_flux: 1}",
                                     fmt::format("layers=[{{thickness: 50, dispersivity: 3, porosity: {}}}]",
                                                 computed.water_sample(0, 0).water_content)}));
  CHECK(apart(computed, given) < 1e-3);
  CHECK(computed.peak(1).first_exceeded.value() == near(given.peak(1).first_exceeded.value()).epsilon(0.01));
}

TEST_CASE("saturated layers report their heads and their water") {
  const Result result =
      solve(storm({"flow={top: {type: head, head: 50}, bottom: {type: head, head: 0}}",
                   "layers=[{thickness: 50, porosity: 0.4, conductivity: 3, dispersivity: 3}]"}));
  CHECK(result.water_sample(1, 1).head == near(40).epsilon(rounding));
  CHECK(result.water.budgets[1].left_bottom == near(12).epsilon(rounding));
}

TEST_CASE("a flow that cannot go on says when, where and why") {
  CHECK(has(failure_of(storm({"flow.top={type: flux, flux: -5}"})),
            "cannot supply the 5 cm/d of flow.top.flux"));
  CHECK(has(failure_of(storm({"flow.top={type: flux, flux: 50}"})),
            "cannot take the 50 cm/d of flow.top.flux"));
  CHECK(has(failure_of(storm({"layers.soil.immobile={mobile_fraction: 0.3, exchange_rate: 1}"})),
            "dried to its immobile water"));
}

TEST_CASE("bad soils and what unsaturated flow lacks are refused by name") {
  const auto [change, path] = GENERATE(
      table<std::string, std::string>({{"layers.soil.retention.residual=0.5", "not below the porosity"},
                                       {"layers.soil.retention.n=1", "n must be above 1"},
                                       {"flow.top.rain=-1", "rain must be at least 0"},
                                       {"flow.initial={water_content: 0.01}", "cannot hold 0.01"},
                                       {"bottom={type: infinite}", "an infinite bottom"},
                                       {"solver.time_step=0.1", "fixed steps"},
                                       {"flow={darcy_flux: 1}", "the flow is not computed"}}));
  const Overrides overrides = {change};
  CHECK(has(refusal([&] { storm(overrides); }), path));
}

TEST_CASE("a head above 0 where a suction was meant gets a warning") {
  CHECK(storm({"flow.initial={head: 100}"}).warnings.at(0).path == "flow.initial.head");
}

TEST_CASE("a clay with no air entry fills up and opens a seepage face") {
  CHECK(validation::judge_soil(validation::random_soil(13), 0).claims_tolerance);
}

TEST_CASE("random soils meet their tolerance against the plain solver") {
  const validation::SoilVerdict verdict =
      validation::judge_soil(validation::random_soil(GENERATE(3, 7)), 200);
  CHECK(verdict.is_judged);
  CHECK(verdict.claims_tolerance);
  CHECK(verdict.error < 1e-3);
  CHECK(verdict.balance_error < 1e-8);
}
