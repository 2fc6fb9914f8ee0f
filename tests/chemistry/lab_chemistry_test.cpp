#include "support.hpp"

namespace {

Case column(const Overrides& overrides) {
  return parse_case(R"(
units: {length: cm, time: h, concentration: mmol/L}
flow: {darcy_flux: 0.4}
layers: [{thickness: 8, porosity: 0.4, dispersivity: 0.4, dry_density: 1.6 kg/L}]
top: {type: inflow, concentration: 0}
bottom: {type: outflow}
output: {times: [0, 2, 6, 12, 30], depths: [0, 2, 4, 8]}
)",
                    overrides);
}

Case exchanging(const std::string& capacity, Overrides more) {
  more.insert(
      more.begin(),
      {"species=[Na, Ca]", "initial={Na: 2, Ca: 0.1}", "top.concentration={Na: 0.2, Ca: 2}",
       "layers.1.sorption={type: exchange, charge: {Na: 1, Ca: 2}, log_k: {Na: 0, Ca: 0.8}, capacity: " +
           capacity + "}"});
  return column(more);
}

}  // namespace

TEST_CASE("a start out of equilibrium agrees with the exact solution") {
  const std::string kinetic =
      "layers.1.sorption={type: linear, kd: 0.5 L/kg, kinetic: {equilibrium_fraction: 0.3, rate: 0.2}}";
  const std::string immobile = "layers.1.immobile={mobile_fraction: 0.7, exchange_rate: 0.02}";
  const auto [overrides, mass] = GENERATE_COPY(table<Overrides, double>(
      {{{immobile, "layers.1.initial_immobile=5"}, 8 * 0.12 * 5},
       {{immobile, "initial={linear: [[0, 0], [8, 2]]}", "layers.1.initial_immobile=0"}, 8 * 0.28},
       {{kinetic, "layers.1.initial_sorbed=2 mmol/kg"}, 8 * 1.6 * 2},
       {{kinetic, immobile, "layers.1.initial_immobile=5", "layers.1.initial_sorbed=2 mmol/kg",
         "reactions={type: decay, rate: 0.05}"},
        8 * (1.6 * 2 + 5 * (0.12 + 0.3 * 0.3 * 0.8))},
       {{"layers.1.fractures={sets: 1, spacing: 1, aperture: 0.05}", "layers.1.diffusion=0.01",
         "layers.1.initial_immobile=5"},
        8 * 0.4 * 5}}));
  CAPTURE(overrides);
  const Case the_case = column(overrides);
  const Result numerical = solved(the_case);
  const Result exact = solve_exact(the_case);
  CHECK(apart(numerical, exact) < 1e-6);
  for (const Result* result : {&numerical, &exact})
    CHECK(result->budget(0).initial == near(mass).epsilon(1e-12));
  CHECK(exact.mass_balance_error < 1e-8);
}

TEST_CASE("a start out of equilibrium needs its store") {
  CHECK(has(refusal([] { column({"layers.1.initial_immobile=1"}); }), "no immobile water"));
  CHECK(has(refusal([] { column({"layers.1.initial_sorbed=1 mmol/kg"}); }), "no kinetic sites"));
}

TEST_CASE("a stationary species stays put, and keeps its jump at an interface") {
  const std::string layer = "thickness: 4, porosity: 0.4, dispersivity: 0.4, diffusion: 0.1";
  const Overrides mineral = {
      "species=[mineral, ion]",
      "stationary=[mineral]",
      "output.depths=[0, 3.999, 4.001, 8]",
      "layers=[{initial: {mineral: 4}, drain: 0.1, immobile: {mobile_fraction: 0.8, exchange_rate: 1}, " +
          layer + "}, {" + layer + "}]",
      "top={type: concentration, concentration: 1}",
      "output.limit={mineral: 1}",
      "reactions={type: decay, species: mineral, rate: 0.05, products: {ion: 1}}"};
  const Result result = solved(column(mineral));
  for (const std::size_t depth : {0, 1})
    CHECK(result.sample(4, depth).concentration == near(4 * std::exp(-1.5)).margin(4e-6));
  CHECK(result.sample(4, 2).concentration == 0);
  CHECK(result.sample(4, 1).flux == 0);
  CHECK(result.budget(4).entered_top == 0);
  CHECK(result.budget(4, 1).reacted == near(-0.4 * 4 * 4 * (1 - std::exp(-1.5))).epsilon(1e-5));
  CHECK(result.reaches[0].deepest == 4);
  CHECK(has(refusal([&] { solve_exact(column(mineral)); }), "a stationary species"));
  CHECK(has(refusal([] {
              column({"species=[X, S]", "stationary=X", "top.concentration={X: 1}"});
            }),
            "none of it enters"));
}

TEST_CASE("stationary biomass grows on what passes it") {
  const Overrides growth = {
      "species=[S, X]", "stationary=X", "top={type: concentration, concentration: {S: 2}}",
      "initial={X: 0.01}", "reactions={type: formula, rate: 0.2 * X * S / (2 + S), change: {S: -1, X: 0.5}}"};
  CHECK(solved(column(growth)).sample(4, 0, 1).concentration ==
        near(0.01 * std::exp(0.05 * 30)).epsilon(1e-5));
}

TEST_CASE("a stationary species keeps its mass as the soil wets") {
  const Result result = solved(parse_case(R"(
units: {length: cm, time: d}
species: [X, S]
stationary: [X]
flow: {top: {type: flux, flux: 2}, bottom: {type: free_drainage}, initial: {head: -200}}
layers: [{thickness: 20, soil: loam, dispersivity: 2, initial: {X: 1}}]
top: {type: inflow, concentration: 1}
bottom: {type: outflow}
output: {times: [0, 3], depths: [10]}
)"));
  CHECK(result.sample(1, 0).concentration * result.water_sample(1, 0).water_content ==
        near(result.water_sample(0, 0).water_content).epsilon(1e-3));
}

TEST_CASE("an exchanger is always full, and leaves the water's charge to move as a tracer") {
  const auto [capacity, inflow] = GENERATE(table<double, double>({{2, 1}, {150, 1}, {20, 0}}));
  CAPTURE(capacity, inflow);
  const Result result =
      solved(exchanging(fmt::format("{} cmol(+)/kg", capacity / 10),
                        {fmt::format("top.concentration={{Na: {}, Ca: {}}}", 0.2 * inflow, 2 * inflow)}));
  const Result tracer =
      solve_exact(column({"initial=2.2", fmt::format("top.concentration={}", 4.2 * inflow)}));
  for (std::size_t i = 0; i < tracer.samples.size(); ++i) {
    const Sample& sodium = result.samples[2 * i];
    const Sample& calcium = result.samples[2 * i + 1];
    CHECK(sodium.concentration + 2 * calcium.concentration ==
          near(tracer.samples[i].concentration).margin(1e-4 * (result.largest[0] + 2 * result.largest[1])));
    CHECK(sodium.sorbed.value_or(0) + 2 * calcium.sorbed.value_or(0) == near(capacity).epsilon(1e-4));
  }
  // Gaines and Thomas: βCa / βNa² = K [Ca] / [Na]².
  const double sodium_share = result.sample(0, 3, 0).sorbed.value_or(0) / capacity;
  CHECK((1 - sodium_share) / std::pow(sodium_share, 2) ==
        near(std::pow(10, 0.8) * 1e-4 / 4e-6).epsilon(1e-9));
}

TEST_CASE("exchange between ions of one charge is a Langmuir isotherm, across an interface too") {
  const std::string layer =
      "{thickness: 4, porosity: 0.4, dispersivity: 0.4, dry_density: 1.6 kg/L, sorption: ";
  const auto layers = [&](const std::string& sorption, double first, double second) {
    return "layers=[" + layer + fmt::format(fmt::runtime(sorption), first) + "}, " + layer +
           fmt::format(fmt::runtime(sorption), second) + "}]";
  };
  const Result exchanged = solved(column(
      {"species=[K, Na]", "initial={Na: 1}", "top.concentration={K: 1}",
       layers("{{type: exchange, charge: 1, log_k: {{K: 1, Na: 0}}, capacity: {} meq/kg}}", 0.18, 0.45)}));
  // β = 10 c / (1 + 9 c)
  const Result langmuir =
      solved(column({"top.concentration=1", "solver.tolerance=1e-6",
                     layers("{{type: langmuir, affinity: 9, capacity: {} mmol/kg}}", 0.2, 0.5)}));
  for (std::size_t i = 0; i < langmuir.samples.size(); ++i)
    CHECK(exchanged.samples[2 * i].concentration == near(langmuir.samples[i].concentration).margin(1e-4));
}

TEST_CASE("exchange is the same in moles, grams and equivalents") {
  const Result moles = solved(exchanging("2 mmol/kg", {}));
  const Result grams = solved(
      exchanging("0.2 meq/100 g", {"units.concentration=mg/L", "molar_mass={Na: 23 g/mol, Ca: 40 g/mol}",
                                   "initial={Na: 46, Ca: 4}", "top.concentration={Na: 4.6, Ca: 80}"}));
  const Result charges =
      solved(exchanging("2 mmolc/kg", {"units.concentration=meq/L", "initial={Na: 2, Ca: 0.2}",
                                       "top.concentration={Na: 0.2, Ca: 4}"}));
  for (std::size_t i = 1; i < moles.samples.size(); i += 2) {
    CHECK(grams.samples[i].concentration / 40 == near(moles.samples[i].concentration).margin(4e-4));
    CHECK(charges.samples[i].concentration / 2 == near(moles.samples[i].concentration).margin(4e-4));
  }
  CHECK(has(refusal([] { exchanging("2 meq/kg", {"units.concentration=mg/L"}); }), "needs Na in moles"));
  CHECK(has(refusal([] { exchanging("2 meq/kg", {"initial=0"}); }), "none of the exchanger's ions"));
}
