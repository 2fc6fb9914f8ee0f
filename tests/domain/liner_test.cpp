#include <random>

#include "domain/series_math.hpp"
#include "domain/water_balance.hpp"
#include "support.hpp"

namespace {

constexpr double year = 365.25 * 86400;

Case liner(const Overrides& overrides = {}) {
  return parse_case(R"(
units: {length: m, time: a, concentration: mg/L}
flow: {leakage: {head: 0.3, contact: good, layers: [clay], wrinkles: {length: 100 m/ha, half_width: 0.1}}}
layers:
  - {name: sheet, thickness: 1.5 mm, porosity: 1, diffusion: 1e-14 m2/s}
  - {name: clay, thickness: 0.6, porosity: 0.4, diffusion: 0.02, conductivity: 1e-9 m/s}
  - {name: sand, thickness: 0.3, porosity: 0.3, diffusion: 0.03}
  - {name: till, thickness: 3, porosity: 0.3, diffusion: 0.015, conductivity: 1e-8 m/s}
top: {type: finite_mass, concentration: 1500, height: 12, infiltration: 0.15}
bottom: {type: aquifer, thickness: 2, porosity: 0.3, length: 300, upgradient_flux: 1}
output: {times: [20, 100, 400], depths: [0, 1.5 mm, 0.3, 2]}
)",
                    overrides);
}

/// Rowe's equation in metres and seconds, for 100 m/ha of wrinkles 0.2 m wide; in m/a.
double rowe(double k, double thickness, double transmissivity, double loss) {
  return year * 2 * 0.01 * (k * 0.1 + std::sqrt(k * thickness * transmissivity)) * loss / thickness;
}

double leak(const Overrides& overrides, double time = 0) { return top_flux(liner(overrides)).after(time); }

}  // namespace

TEST_CASE("series arithmetic agrees with the values at any time") {
  std::mt19937 engine(17);
  const auto draw = [&] { return std::uniform_real_distribution(-1.0, 1.0)(engine); };
  const auto any_series = [&] {
    std::vector<Series::Point> points = {{0, draw()}};
    while (draw() < 0.6) points.push_back({points.back().at + 1.1 + draw(), draw()});
    return Series(draw() < 0 ? Series::Shape::steps : Series::Shape::linear, points);
  };
  for (int round = 0; round < 300; ++round) {
    const Series a = any_series();
    const Series b = any_series();
    const double time = 3 + 3 * draw();
    CHECK(least_of(a, b).after(time) == near(std::min(a.after(time), b.after(time))).margin(1e-12));
    CHECK(greatest_of(a, b).after(time) == near(std::max(a.after(time), b.after(time))).margin(1e-12));
    CHECK(spliced(a, b, 2).after(time) == near((time < 2 ? a : b).after(time)).margin(1e-12));
  }
}

TEST_CASE("wrinkles leak by Rowe's equation, through the layers that are named") {
  CHECK(leak({}) == near(rowe(1e-9, 0.6, 1.6e-8, 0.9)).epsilon(1e-12));
  CHECK(leak({"flow.leakage.contact=poor"}) == near(rowe(1e-9, 0.6, 1e-7, 0.9)).epsilon(1e-12));
  CHECK(leak({"flow.leakage.wrinkles.transmissivity=2e-10 m2/s", "flow.leakage.base_head=2"}) ==
        near(rowe(1e-9, 0.6, 2e-10, -1.1)).epsilon(1e-12));
  CHECK(leak({"flow.leakage.layers=[clay, till]", "layers.clay.thickness=1"}) ==
        near(rowe(4 / (1e9 + 3e8), 4, 1.6e-8, 4.3)).epsilon(1e-12));
  CHECK(leak({"flow.leakage.head={linear: [[0, 0.3], [10, 2.3]]}"}, 5) ==
        near(rowe(1e-9, 0.6, 1.6e-8, 1.9)).epsilon(1e-12));
  const std::string holes = "flow.leakage.holes=[{density: 5 1/ha, area: 1 cm2}]";
  CHECK(leak({holes}) == near(leak({}) + leak({holes, "flow.leakage.wrinkles.length=0"})).epsilon(1e-12));
}

TEST_CASE("leakage follows a layer that a program changes") {
  Case the_case = liner();
  the_case.layers[1].thickness = 2;
  CHECK(top_flux(the_case).after(0) == near(rowe(1e-9, 2, 1.6e-8, 2.3)).epsilon(1e-12));
}

TEST_CASE("after its service life a geomembrane stops no water, but the infiltration does") {
  CHECK(leak({"flow.leakage.service_life=150"}, 149) == leak({}));
  CHECK(leak({"flow.leakage.service_life=150"}, 150) == near(1e-9 * year * 1.5).epsilon(1e-12));
  const Case mounded = liner({"flow.leakage.service_life=150", "flow.leakage.head=10"});
  CHECK(top_flux(mounded).after(150) == near(0.15).epsilon(1e-12));
  CHECK(has(mounded.warnings.at(0).cause, "more than the infiltration"));
}

TEST_CASE("the water balance gives what would be worked out by hand") {
  const Result derived = solved(liner({"flow={darcy_flux: {linear: [[0, 0], [100, 0.02]]}}",
                                       "layers.sand.drain={leakage: {head: 0.3, contact: good, layers: "
                                       "[till], wrinkles: {length: 100 m/ha, half_width: 0.1}}}"}));
  const double passed = rowe(1e-8, 3, 1.6e-8, 3.3);
  const double reached = 100 * passed / 0.02;
  const Result by_hand = solved(liner(
      {"flow={darcy_flux: {linear: [[0, 0], [100, 0.02]]}}",
       fmt::format("layers.sand.drain={{linear: [[0, 0], [{}, 0], [100, {}]]}}", reached, 0.02 - passed),
       "top={type: finite_mass, concentration: 1500, height: 12, collection: {linear: [[0, 0.15], [100, "
       "0.13]]}}",
       fmt::format("bottom={{type: aquifer, thickness: 2, porosity: 0.3, length: 300, darcy_flux: {{linear: "
                   "[[0, 1], [{}, {}]]}}}}",
                   reached, 1 + 150 * passed)}));
  CHECK(derived.budget(2).drained > 0);
  CHECK(apart(derived, by_hand) < 1e-6);
}

TEST_CASE("an impossible liner is refused at its key") {
  const auto [change, message] = GENERATE(table<std::string, std::string>(
      {{"flow.leakage.layers=[cley]", "flow.leakage.layers.1: no layer is named 'cley'"},
       {"flow.leakage.layers=[sheet, clay]", "'sheet' has no conductivity"},
       {"flow.leakage.layers=[clay, clay]", "named twice"},
       {"flow.leakage.thickness=0.6", "flow.leakage.thickness: layers gives this already"},
       {"flow.leakage.wrinkles.length=100", "larger than the area"},
       {"flow.leakage={head: 0.3, layers: [clay], wrinkles: {length: 0.01, half_width: 0.1}}",
        "'contact' is missing"},
       {"flow={darcy_flux: 0.2}", "top.infiltration: the Darcy flux exceeds"},
       {"flow={darcy_flux: -0.1}", "bottom.upgradient_flux: more water rises"},
       {"top.collection=0", "takes the place of collection"},
       {"bottom.darcy_flux=3", "takes the place of darcy_flux"},
       {"layers.sand.drain={leakage: {head: 0.3, layers: [clay], service_life: 10}}", "not under this drain"},
       {"layers.sand.drain={leakage: {head: 0.3, layers: [till], service_life: 10}}|flow.leakage.base_head=3",
        "more water rises from this drain"},
       {"output.times={from: 0, to: 10, step: 1, count: 3}", "count and step"},
       {"output.times={from: 0, to: 10, step: 1e-9}", "this gives over"}}));
  const std::size_t bar = change.find('|');
  Overrides overrides = {change.substr(0, bar)};
  if (bar != std::string::npos) overrides.push_back(change.substr(bar + 1));
  CHECK(has(refusal([&] { liner(overrides); }), message));
}

TEST_CASE("a liner outside the range of Rowe's equation gets a warning") {
  CHECK(liner().warnings.empty());
  CHECK(has(liner({"flow.leakage.wrinkles.length=1200 m/ha"}).warnings.at(0).cause, "overlaps"));
  CHECK(has(liner({"flow.leakage.wrinkles.length=2000 m/ha"}).warnings.at(0).cause, "bare soil"));
  CHECK(has(liner({"flow.leakage.layers=[clay, till]"}).warnings.at(0).cause, "leaves out 'sand'"));
  CHECK(has(liner({"flow.leakage.layers=[till]"}).warnings.at(0).cause, "leaves out 'clay'"));
  CHECK(has(liner({"flow.leakage.service_life=500"}).warnings.at(0).cause, "after the last time"));
  CHECK(has(liner({"flow.leakage.service_life=399"}).warnings.at(0).cause, "after the last time"));
  CHECK(has(liner({"flow={darcy_flux: {steps: [[0, 0.001], [500, 0.02]]}}", "output.limit=50"})
                .warnings.back()
                .cause,
            "after the last time"));
  CHECK(has(liner({"flow.leakage.service_life=50", "flow.leakage.base_head=0.8"}).warnings.at(0).cause,
            "still holds back"));
}

TEST_CASE("a range may give its step") {
  CHECK(liner({"output.times={from: 0, to: 1, step: 0.1}"}).output.times.size() == 11);
  CHECK(liner({"output.depths={from: 0, to: 1 m, step: 40 cm}"}).output.depths ==
        std::vector{0.0, 0.4, 0.8, 1.0});
}

TEST_CASE("a geomembrane with next to no diffusion, or none, meets the tolerance") {
  const std::string diffusion = GENERATE("1e-18 m2/s", "1e-22 m2/s", "0");
  const std::string depths =
      GENERATE("output.depths=[0, 1.5 mm, 0.3, 2]", "output={times: [2, 50], limit: 250}");
  const Result result = solved(liner({"layers.sheet.diffusion=" + diffusion, depths}));
  const Result exact = solve_exact(liner({"layers.sheet.diffusion=" + std::string("1e-19 m2/s"), depths}));
  CHECK(apart(result, exact) < 1e-6);
}

TEST_CASE("with no flow down, nothing passes such a geomembrane") {
  const Result result = solved(liner({"layers.sheet.diffusion=0", "output.limit=250",
                                      GENERATE("flow={darcy_flux: 0}", "flow={darcy_flux: -0.001}")}));
  CHECK(result.peak(1).value < 1500e-6);
  CHECK(result.reaches[0].deepest == 0.0);
}

TEST_CASE("such a geomembrane meets it through a change of flow too") {
  const Overrides changes = {"flow.leakage.service_life=50", "output.limit=250", "layers.sheet.diffusion=0"};
  const Result none = solved(liner(changes));
  // Steps compare only under one integrator, and the tight sheet is too stiff for exponential ones.
  const Result little =
      solved(liner({changes[0], changes[1], "layers.sheet.diffusion=1e-15 m2/s", "solver.integrator=cvode"}));
  CHECK(apart(none, little) < 3e-5);
  CHECK(none.steps < 3 * little.steps);
  // Until the flow changes it is a linear case, whose exact solution judges the early times.
  const std::string depths = "output.depths=[1.5 mm, 0.05]";
  const Result early =
      solved(liner({"flow.leakage.service_life=10", changes[2], depths, "output.times=[2, 50]"}));
  const Result exact = solve_exact(liner({"layers.sheet.diffusion=1e-19 m2/s", depths, "output.times=[2]"}));
  for (const std::size_t depth : {0, 1})
    CHECK(early.sample(0, depth).concentration == near(exact.sample(0, depth).concentration).margin(1500e-6));
}
