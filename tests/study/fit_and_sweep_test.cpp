#include <algorithm>
#include <random>

#include "seepline/study.hpp"
#include "study/sampling.hpp"
#include "support.hpp"

namespace {

using Use = CaseFile::Use;

CaseFile document(const std::string& name, const Overrides& overrides, Use use) {
  return CaseFile(SEEPLINE_ROOT "/inputs/" + name + ".yaml", overrides, {}, use);
}

study::Fit fitted(const std::string& name, const Overrides& overrides) {
  return study::fit(document(name, overrides, Use::fit).fit_plan());
}

bool covers(const study::Estimate& estimate, double truth) {
  return estimate.low95 < truth && truth < estimate.high95;
}

bool warns(const study::Fit& fit, const std::string& part) {
  return std::ranges::any_of(fit.quality.warnings,
                             [&](const std::string& warning) { return has(warning, part); });
}

}  // namespace

// inputs/synthetic-outlet.csv was made with dispersivity 0.5 cm, mobile fraction 0.7 and exchange rate 0.25
// /d.
TEST_CASE("a fit finds the truth behind synthetic data from a poor guess") {
  const study::Fit fit = fitted("fit", {"layers.soil.immobile={mobile_fraction: 0.99, exchange_rate: 50}"});
  CHECK(covers(fit.estimates[0], 0.5));
  CHECK(covers(fit.estimates[1], 0.7));
  CHECK(covers(fit.estimates[2], 0.25));
  CHECK(fit.rmse == near(0.01).epsilon(0.3));
  CHECK(fit.quality.warnings.empty());
  const study::Fit ade = fitted("fit", {"layers.soil.immobile.mobile_fraction=1",
                                        "fit.parameters={layers.soil.dispersivity: {min: 0.01, max: 30}}"});
  CHECK(ade.aic > fit.aic + 10);
}

TEST_CASE("a fit warns of a bound and of what the data cannot determine") {
  CHECK(warns(fitted("fit", {"fit.parameters={layers.soil.immobile.mobile_fraction: {min: 0.85, max: 0.95}}",
                             "layers.soil.immobile.exchange_rate=0.25"}),
              "at its lower bound"));
  CHECK(warns(fitted("fit", {"layers.soil.diffusion=5",
                             "fit.parameters={layers.soil.dispersivity: {min: 0.01, max: 30}, "
                             "layers.soil.diffusion: {min: 0.1, max: 500}}"}),
              "cannot determine"));
}

TEST_CASE("a linear parameter gets the standard error of linear regression") {
  const Scratch scratch;
  const std::string file =
      scratch.write("data.csv", "time,concentration,weight\n1,2,1\n2,4,1\n3,,1\n4,6,1\n5,99,0\n").string();
  const study::Fit fit = fitted("pure-diffusion", {"fit={data: {depth: 0, file: " + file +
                                                   "}, parameters: {top.concentration: {min: 0, max: 10}}}"});
  CHECK(fit.estimates[0].parameter.value == near(4).epsilon(rounding));
  CHECK(fit.estimates[0].standard_error ==
        near(2 / std::sqrt(3)).epsilon(3e-7));  // its slope is a difference quotient
  CHECK(fit.estimates[0].high95 == near(4 + 4.30265273 * 2 / std::sqrt(3)).epsilon(3e-7));
  CHECK(fit.skipped == 2);
  CHECK(fit.aic == near(3 * std::log(8.0 / 3) + 2).epsilon(1e-12));
}

TEST_CASE("a nonlinear fit recovers Freundlich's constants from noisy reservoir and profile data") {
  const Result truth =
      solved(example("phenol", {"output={times: {from: 40, to: 800, count: 20}, depths: [0, 1, 2, 3, 4]}"}));
  std::mt19937_64 engine(3);
  const auto noisy = [&](double value) {
    return value + 0.3 * (static_cast<double>(engine() % 2001) / 1000 - 1);
  };
  std::string reservoir = "time,concentration\n";
  std::string profile = "depth,concentration\n";
  for (std::size_t t = 0; t < 20; ++t)
    reservoir += fmt::format("{},{}\n", truth.times[t], noisy(truth.sample(t, 0).concentration));
  for (std::size_t z = 1; z < 5; ++z)
    profile += fmt::format("{},{}\n", truth.depths[z], noisy(truth.sample(19, z).concentration));
  const Scratch scratch;
  const study::Fit fit = fitted(
      "phenol",
      {"layers.clay.sorption={type: freundlich, kf: 0.5 L/kg, exponent: 0.9}",
       fmt::format("fit.data=[{{file: {}, depth: 0}}, {{file: {}, time: 800}}]",
                   scratch.write("a.csv", reservoir).string(), scratch.write("b.csv", profile).string()),
       "fit.parameters={layers.clay.sorption.kf: {min: 0.1 L/kg, max: 20 L/kg}, "
       "layers.clay.sorption.exponent: {min: 0.3, max: 1.2}}"});
  CHECK(covers(fit.estimates[0], 2));
  CHECK(covers(fit.estimates[1], 0.628));
  CHECK(fit.estimates[1].standard_error < 0.05);
}

TEST_CASE("a Latin hypercube fills each part once and distributions have their quantiles") {
  std::vector<double> shares = study::latin_column(50, 7, 0);
  CHECK_FALSE(std::ranges::is_sorted(shares));
  std::ranges::sort(shares);
  for (std::size_t i = 0; i < shares.size(); ++i) REQUIRE(static_cast<std::size_t>(50 * shares[i]) == i);
  using Type = study::Distribution::Type;
  CHECK(study::quantile({Type::uniform, {}, {2, 4}}, 0.25) == near(2.5).epsilon(rounding));
  CHECK(study::quantile({Type::log_uniform, {}, {1, 100}}, 0.5) == near(10).epsilon(rounding));
  CHECK(study::quantile({Type::triangular, {}, {0, 4}, 1}, 0.25) == near(1).epsilon(rounding));
  CHECK(study::quantile({Type::normal, {}, {}, 10, 2}, 0.975) == near(13.919927969080108).epsilon(rounding));
  CHECK(study::quantile({Type::normal, {}, not_negative, 0, 1}, 0.5) ==
        near(0.6744897501960817).epsilon(rounding));
  CHECK(study::quantile({Type::lognormal, {}, positive, 10, 2}, 0.8413447460685429) ==
        near(20).epsilon(rounding));
}

TEST_CASE("a sweep runs every combination and can move a step in time") {
  const auto sweep =
      document("landfill",
               {"top.collection={steps: [[0, 0.27], [20, 0.03]]}",
                "sweep.vary={top.collection.steps.2.1: [10, 30], layers.clay.retardation: [1, 2, -1]}"},
               Use::sweep);
  const auto runs = study::sweep(sweep.the_case(), sweep.sweep_plan()).runs;
  REQUIRE(runs.size() == 6);
  CHECK(runs[4].values == std::vector<double>{30, 2});
  const Result alone = solved(
      example("landfill", {"top.collection={steps: [[0, 0.27], [30, 0.03]]}", "layers.clay.retardation=2"}));
  CHECK(runs[4].peaks[0].value == near(alone.base_peaks[0].value).margin(1e-3));
  CHECK(has(runs[2].failure, "layers.clay.retardation: -1 is out of range"));
}

TEST_CASE("a sweep's statistics follow from its distribution") {
  // The peak is 135.894 mg/L for each 1000 mg/L in the source.
  const auto sweep = document("sweep",
                              {"sweep={samples: 200, vary: {layers.clay.porosity: {type: uniform, min: 0.4, "
                               "max: 0.40001}, top.concentration: {type: uniform, min: 0, max: 2000}}}"},
                              Use::sweep);
  const study::Spread spread = study::sweep(sweep.the_case(), sweep.sweep_plan()).spreads.at(0);
  CHECK(spread.peak.levels[3] == near(1.5 * 135.894).epsilon(0.01));
  CHECK(spread.peak.exceeded == near(1 - 150 / (2 * 135.894)).margin(0.005));
  CHECK(spread.influences[0].parameter == 1);
  CHECK(spread.influences[0].rank_correlation > 0.999);
  CHECK(spread.influences[1].variance_share < 0.1);
}

TEST_CASE("bounds that start at 0 do not hide the minimum") {
  const study::Fit fit = fitted(
      "fit",
      {"layers.soil.immobile={mobile_fraction: 0.9, exchange_rate: 50}",
       "fit.parameters={layers.soil.dispersivity: {min: 0, max: 10}, layers.soil.immobile.mobile_fraction: "
       "{min: 0, max: 1}, layers.soil.immobile.exchange_rate: {min: 0, max: 500}}"});
  CHECK(covers(fit.estimates[1], 0.7));
  CHECK(covers(fit.estimates[2], 0.25));
}

TEST_CASE("measured values are found, and put in the case's unit") {
  const Scratch scratch;
  const auto first_value = [&](const std::string& header, const std::string& keys) {
    const std::string file = scratch.write("data.csv", header + "\n1,0.5,7\n2,0.6,7\n").string();
    const std::string fit =
        "fit={data: {depth: 0, file: " + file + keys + "}, parameters: {top.height: {min: 1, max: 10}}}";
    return document("landfill", {"top.height=5", fit}, Use::fit).fit_plan().data.at(0).value;
  };
  CHECK(first_value("time,Br (g/L) measured,pH", "") == near(500).epsilon(rounding));
  CHECK(first_value("time,conc_ugL,Weight (g)", "") == near(5e-4).epsilon(rounding));
  CHECK(first_value("time,c,c", ", column: 3") == 7);
  CHECK(first_value("time,C/C0,pH", ", c0: 2 g/L") == near(1000).epsilon(rounding));
  CHECK(has(refusal([&] { first_value("time,C/C0,pH", ""); }), "c0: 50 mg/L"));
  CHECK(has(refusal([&] { first_value("time,c (-),pH", ""); }), "are relative, and the case is in"));
}

TEST_CASE("a value's aliases move with it") {
  const Scratch scratch;
  const auto file = scratch.write("case.yaml", R"(
units: {length: m, time: a}
flow: {darcy_flux: {steps: [[0, 0.01], [&fails 60, 0.1]]}}
layers: [{thickness: 1, porosity: 0.4, diffusion: 0.01, drain: {steps: [[0, 0.005], [*fails , 0]]}}]
top: {type: concentration, concentration: 1}
bottom: {type: outflow}
output: {times: [100]}
sweep: {vary: {flow.darcy_flux.steps.2.1: [20, 80]}}
)");
  const CaseFile document(file, {"flow.darcy_flux.steps.2.1=40"}, {}, Use::sweep);
  CHECK(document.the_case().layers[0].drain.points()[1].at == 40);
  CHECK(document.sweep_plan().vary(std::vector{20.0}).the_case.layers[0].drain.points()[1].at == 20);
}

TEST_CASE("a file's weight multiplies those of its rows") {
  const Scratch scratch;
  const std::string file = scratch.write("data.csv", "time,concentration,weight\n1,2,3\n2,4,1\n").string();
  const study::FitPlan plan = document("landfill",
                                       {"fit={data: {depth: 0, weight: 5, file: " + file +
                                        "}, parameters: {top.height: {min: 1, max: 10}}}"},
                                       Use::fit)
                                  .fit_plan();
  CHECK(plan.data.at(0).weight == 15);
}

TEST_CASE("a lognormal distribution has the mean and the standard deviation that it was given") {
  const study::Distribution drawn =
      document("landfill", {"sweep.vary={top.height: {type: lognormal, mean: 8, sd: 3}}"}, Use::sweep)
          .sweep_plan()
          .distributions.at(0);
  const double variance = std::pow(std::log(drawn.spread), 2);
  CHECK(drawn.centre * std::exp(variance / 2) == near(8).epsilon(rounding));
  CHECK(8 * std::sqrt(std::expm1(variance)) == near(3).epsilon(rounding));
}

TEST_CASE("a program can plan its own studies, and write their results") {
  const Case landfill = example("landfill");
  const study::Vary vary = [&](std::span<const double> values) {
    Case changed = landfill;
    changed.top.concentration = values[0];
    return study::Variant{changed};
  };
  const Scratch scratch;
  study::SweepPlan lists{{{"source", "mg/L"}}, {{.values = {500, 2000}}}, 1, 1, vary};
  const study::Sweep swept = study::sweep(landfill, lists);
  CHECK(swept.runs.at(1).peaks.at(0).value == near(2 * 135.894).margin(2e-3));
  CHECK(swept.spreads.at(0).peak.exceeded == 0.5);
  study::write_results(landfill, lists, swept, scratch.path);
  CHECK(scratch.read("runs.csv").starts_with("run,source [mg/L],species"));

  study::FitPlan plan{{{"source", "mg/L", 10}},
                      {{1, 1e4}},
                      {{.time = 0, .value = 700}, {.time = 0, .value = 900}},
                      0,
                      1,
                      1,
                      vary};
  const study::Fit fit = study::fit(plan);
  CHECK(fit.values().at(0) == near(800).epsilon(1e-7));
  study::write_results(fit, scratch.path);
  CHECK(has(scratch.read("fit.csv"), "\nsource,"));
  study::write_results(landfill, study::compare(landfill, {{Scheme::central}, {10}}), scratch.path);
  CHECK(has(scratch.read("comparison.csv"), "\ncentral,10,"));

  plan.data[0].species = 1;
  CHECK(has(refusal([&] { study::fit(plan); }), "of no species"));
  lists.distributions.clear();
  CHECK(has(refusal([&] { study::sweep(landfill, lists); }), "the plan is not whole"));
}
