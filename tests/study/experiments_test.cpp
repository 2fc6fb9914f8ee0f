#include <algorithm>
#include <array>
#include <functional>
#include <random>

#include "support.hpp"

namespace {

constexpr const char* column = R"(
units: {length: cm, time: h, concentration: mg/L}
flow: {discharge: 3, area: 3}
layers: [{name: sand, thickness: 20, porosity: 0.4, dispersivity: 0.5, dry_density: 1.6 kg/L, sorption: {type: linear, kd: 0.1 L/kg}}]
top: {type: inflow, concentration: {steps: [[0, 90], [6, 0]]}}
bottom: {type: outflow}
output: {times: {from: 2, to: 30, step: 2}, depths: [10]}
fit: {parameters: {layers.sand.dispersivity: {min: 0.01, max: 10}}, data: {file: data.csv, depth: 10}}
)";

std::string table_of(const Result& result, const std::string& header,
                     const std::function<std::string(std::size_t)>& row) {
  std::string text = header + "\n";
  for (std::size_t t = 0; t < result.times.size(); ++t) text += row(t) + "\n";
  return text;
}

study::Fit fitted(const Scratch& scratch, const std::string& data, const Overrides& overrides,
                  const std::string& text = column) {
  scratch.write("data.csv", data);
  return study::fit(CaseFile(scratch.write("case.yaml", text), overrides, {}, CaseFile::Use::fit).fit_plan());
}

}  // namespace

TEST_CASE("each quantity gives back the value that made its data") {
  const std::string scheme = GENERATE("auto", "spectral");
  const Result truth =
      solve_exact(parse_case(column, {"layers.sand.dispersivity=1.3", "output.depths=[0, 10]"}));
  const Result outlet =
      solve_exact(parse_case(column, {"layers.sand.dispersivity=1.3", "output.depths=[20]"}));
  const auto check = [&](const std::string& quantity, const std::string& header, double depth,
                         const std::function<double(std::size_t)>& value) {
    CAPTURE(scheme, quantity, header);
    const study::Fit fit =
        fitted(Scratch(),
               table_of(truth, "Volume (mL)," + header,
                        [&](std::size_t t) { return fmt::format("{},{}", 3 * truth.times[t], value(t)); }),
               {"fit.data.quantity=" + quantity, fmt::format("fit.data.depth={}", depth),
                "solver.scheme=" + scheme, "fit.starts=1"});
    CHECK(fit.estimates[0].parameter.value == near(1.3).epsilon(1e-4));
  };
  check("flux", "J (mg/h)", 10, [&](std::size_t t) { return 3e-3 * truth.sample(t, 1).flux; });
  check("sorbed", "s (ug/kg)", 10, [&](std::size_t t) { return 100 * truth.sample(t, 1).concentration; });
  check("total", "total", 10, [&](std::size_t t) { return 0.56 * truth.sample(t, 1).concentration; });
  check("total", "total (mg/kg dry soil)", 10,
        [&](std::size_t t) { return 0.35 * truth.sample(t, 1).concentration; });
  check("total", "total (ppm)", 10, [&](std::size_t t) { return 0.35 * truth.sample(t, 1).concentration; });
  check("cumulative_mass", "mass (mg/m2)", 20,
        [&](std::size_t t) { return 10 * outlet.budget(t).left_bottom; });
}

TEST_CASE("water contents and heads fit a case of water alone") {
  const std::string soil = R"(
units: {length: cm, time: d}
flow: {top: {type: flux, flux: 3}, bottom: {type: free_drainage}, initial: {head: -100}}
layers: [{name: loam, thickness: 30, soil: loam, conductivity: 25}]
output: {times: {from: 0.25, to: 2, step: 0.25}, depths: [10]}
fit: {starts: 1, parameters: {layers.loam.conductivity: {min: 5, max: 100}}, data: {file: data.csv, depth: 10, quantity: head}}
)";
  const Result truth = solved(parse_case(soil, {"layers.loam.conductivity=15"}));
  const auto [quantity, member] = GENERATE(table<std::string, double WaterSample::*>(
      {{"head", &WaterSample::head}, {"water_content", &WaterSample::water_content}}));
  const std::string data = table_of(truth, "time," + quantity, [&, member = member](std::size_t t) {
    return fmt::format("{},{}", truth.times[t], truth.water_sample(t, 0).*member);
  });
  CHECK(fitted(Scratch(), data, {"fit.data.quantity=" + quantity}, soil).estimates[0].parameter.value ==
        near(15).epsilon(0.02));
  CHECK(has(refusal([&] { fitted(Scratch(), data, {"fit.data.quantity=head"}); }), "needs computed flow"));
}

TEST_CASE("values below detection count as they are asked to") {
  const Result truth = solve_exact(parse_case(column, {"layers.sand.dispersivity=1.3"}));
  const std::string data = table_of(truth, "time,c", [&](std::size_t t) {
    const double c = truth.sample(t, 0).concentration;
    return fmt::format("{},{}", truth.times[t],
                       c > 0.5      ? fmt::format("{}", c)
                       : t % 2 == 0 ? "<0.5"
                                    : "n.d.");
  });
  const auto fit_as = [&](const std::string& censored) {
    return fitted(
        Scratch(), data,
        {"fit.residuals=log", "fit.data.censored=" + censored, "fit.data.detection_limit=500 ug/L"});
  };
  const study::Fit at_limit = fit_as("limit");
  CHECK(at_limit.estimates[0].parameter.value == near(1.3).epsilon(1e-7));
  CHECK(at_limit.data.back().is_below_limit);
  CHECK(fit_as("skip").skipped == static_cast<std::size_t>(std::ranges::count(
                                      at_limit.data, true, &study::Observation::is_below_limit)));
  const study::Fit halved = fit_as("half");
  CHECK(halved.data.back().value == 0.25);
  CHECK(halved.residuals.back() == near(std::log(0.25 / halved.fitted.back())).margin(1e-4));
  CHECK(has(refusal([&] { fitted(Scratch(), data, {}); }), "censored: limit"));
  CHECK(has(refusal([&] {
              fitted(Scratch(), "time,c (ug/L)\n1,n.d.\n2,1\n3,2\n",
                     {"fit.data.censored=half", "fit.data.detection_limit=500"});
            }),
            "or in the column's"));
  CHECK(
      has(refusal([&] { fitted(Scratch(), data, {"fit.data.censored=limit"}); }), "detection_limit: VALUE"));
  CHECK(has(refusal([&] { fitted(Scratch(), "time,c\n1,0\n2,1\n3,2\n", {"fit.residuals=log"}); }),
            "0 has no logarithm"));
}

TEST_CASE("experiments share some parameters and keep others, and fitted.yaml repeats the fit") {
  const Scratch scratch;
  const CaseFile file(SEEPLINE_ROOT "/inputs/two-columns.yaml", {"fit.starts=2"}, {}, CaseFile::Use::fit);
  const study::Fit fit = study::fit(file.fit_plan());
  REQUIRE(fit.estimates.size() == 4);
  CHECK(fit.estimates[3].parameter.path == "fast.layers.sand.immobile.exchange_rate");
  const std::array made_with = {0.4, 0.75, 0.03, 0.08};
  for (std::size_t i = 0; i < 4; ++i)
    CHECK(fit.estimates[i].parameter.value ==
          near(made_with.at(i)).margin(2 * fit.estimates[i].standard_error));
  const study::FitPlan again =
      CaseFile(scratch.write("fitted.yaml", file.fitted_yaml(fit.values(), scratch.path)), {}, {},
               CaseFile::Use::fit)
          .fit_plan();
  for (std::size_t i = 0; i < 4; ++i)
    CHECK(again.parameters[i].value == near(fit.values()[i]).epsilon(1e-11));
  study::write_results(fit, scratch.path / "results");
  const std::string report = scratch.read("results/report.html");
  CHECK((has(report, "Experiment slow") && has(report, "Experiment fast") && has(report, "95 % band") &&
         has(report, "only a note")));
  CHECK(scratch.read("results/residuals.csv").ends_with("fast,yes,mg/L,2026-03-04 19:30:00\n"));
}

TEST_CASE("an experiment's conditions are checked") {
  const auto cause = [](const std::string& set) {
    return refusal([&] {
      fitted(Scratch(), "time,c\n1,1\n2,1\n3,2\n", {"fit.data.name=B", "fit.data.set=" + set});
    });
  };
  CHECK(has(cause("{layers.sand.porosity: 2}"), "out of range, in the experiment 'B'"));
  CHECK(has(cause("{layers.clay.porosity: 0.3}"), "no part 'clay'"));
  CHECK(has(cause("{layers.sand.dispersivity: 1}"), "all experiments share"));
  CHECK(has(cause("{units.time: d}"), "common to all"));
  CHECK(has(cause("{layers.sand.thickness: 5}"), "10 is out of range"));
}

TEST_CASE("the 95 % band holds the true curve about that often") {
  const Result truth = solve_exact(parse_case(column));
  std::mt19937 engine(3);
  std::normal_distribution<double> noise(0, 2);
  int held = 0;
  constexpr int trials = 60;
  for (int trial = 0; trial < trials; ++trial) {
    const std::string data = table_of(truth, "time,c", [&](std::size_t t) {
      return fmt::format("{},{}", truth.times[t], truth.sample(t, 0).concentration + noise(engine));
    });
    const study::DataSeries series = fitted(Scratch(), data, {"fit.starts=1"}).series.at(0);
    const double c =
        solve_exact(parse_case(column, {fmt::format("output.times={}", series.x[55])}), {.curves = false})
            .sample(0, 0)
            .concentration;
    held += series.low95[55] <= c && c <= series.high95[55] ? 1 : 0;
    REQUIRE(series.high95[55] - series.low95[55] < 8);
  }
  CHECK(held >= 52);
}

TEST_CASE("a nonlinear fit to a long, noisy series ends at the true model's minimum") {
  const std::string freundlich = "layers.sand.sorption={type: freundlich, kf: 0.5 L/kg, exponent: 0.7}";
  const Result truth =
      solved(parse_case(column, {freundlich, "output.times={from: 0.05, to: 30, count: 600}"}));
  std::mt19937 engine(1);
  std::normal_distribution<double> noise(0, 0.5);
  std::vector<double> observed;
  const std::string data = table_of(truth, "time,c", [&](std::size_t t) {
    return fmt::format("{},{}", truth.times[t],
                       observed.emplace_back(truth.sample(t, 0).concentration + noise(engine)));
  });
  const study::Fit fit = fitted(Scratch(), data, {freundlich, "layers.sand.dispersivity=2"});
  const study::Estimate& found = fit.estimates[0];
  // One standard error to each side, the sum of squares rises by the variance.
  std::array<double, 2> rises = {};
  for (const std::size_t side : {0, 1}) {
    const Result beside = solved(parse_case(
        column, {freundlich, "output.times={from: 0.05, to: 30, count: 600}", "solver.tolerance=1e-6",
                 fmt::format("layers.sand.dispersivity={}",
                             found.parameter.value + (side == 0 ? -1 : 1) * found.standard_error)}));
    for (std::size_t t = 0; t < observed.size(); ++t)
      rises.at(side) += std::pow(observed[t] - beside.sample(t, 0).concentration, 2);
    CHECK((rises.at(side) - fit.sum_of_squares) / (fit.sum_of_squares / 599) == near(1).margin(0.3));
  }
}
