#include <numbers>

#include "input/import/samples.hpp"
#include "shell.hpp"

namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;

/// Each piece must be there once.
std::string edited(std::string text, const Edits& edits) {
  for (const auto& [from, to] : edits) {
    CAPTURE(from);
    const std::size_t at = text.find(from);
    REQUIRE((at != std::string::npos && at == text.rfind(from)));
    text.replace(at, from.size(), to);
  }
  return text;
}

struct Project : Shell {
  explicit Project(const Edits& selector = {}, const Edits& profile = {}, const Edits& atmosphere = {}) {
    std::filesystem::create_directory(path / "plot");
    write("plot/Selector.in", edited(selector_sample, selector));
    write("plot/PROFILE.DAT", edited(profile_sample, profile));
    write("plot/ATMOSPH.IN", edited(atmosphere_sample, atmosphere));
  }
  Case load() const { return load_case(path / "plot"); }
  std::string error() const {
    return refusal([&] { load(); });
  }
};

bool warns(const Case& the_case, const std::string& part) {
  return std::ranges::any_of(the_case.warnings,
                             [&](const Problem& one) { return has(one.describe(), part); });
}

const std::string processes = "t t f t f t f f t t f";
const std::string first_solute = "0.2 0 1 0 0.05 0.01 0 0 0 0 0 0 0 0";

Case cxtfit(const Edits& edits, const Overrides& overrides = {}) {
  const Scratch scratch;
  return load_case(scratch.write("dye.in", edited(cxtfit_sample, edits)), overrides);
}

const Edits one_phase = {{"0 2 1", "0 1 1"}, {"2.5 0.6 0.8 0.1 0.05", "2.5 0"}};
Edits with(Edits edits, const Edits& more) {
  edits.insert(edits.end(), more.begin(), more.end());
  return edits;
}

double outlet(const Result& result, std::size_t time) { return result.sample(time, 0).concentration; }

}  // namespace

TEST_CASE("a HYDRUS project becomes the case that one would write by hand") {
  const Project project;
  const Case imported = project.load();
  const Case by_hand = parse_case(R"(
units: {length: cm, time: d, concentration: mg/cm3}
flow:
  top: {type: weather, rain: {steps: [[0, 0], [1, 4], [2.5, 0.05]]}, evaporation: {steps: [[0, 0.2], [1, 0.1], [2.5, 0.3]]},
        driest_head: {steps: [[0, -15000], [2.5, -9000]]}}
  bottom: {type: free_drainage}
  initial: {head: {linear: [[0, -200], [50, -150]]}}
  roots: {transpiration: {steps: [[0, 0.4], [1, 0.2], [2.5, 0.3]]}, depth: 20, distribution: linear, solute_uptake: 0.5,
          stress_heads: [-10, -25, -120, -8000], demand: {low: 0.1, high: 0.5, head_at_low: -600}}
layers:
  - {thickness: 22.5, soil: loam, dispersivity: 3, free_diffusion: 1.2, dry_density: 1.4 g/mL, sorption: {type: linear, kd: 0.2 mL/g},
     reactions: [{type: decay, rate: 0.05, phases: [dissolved]}, {type: decay, rate: 0.01, phases: [sorbed]}]}
  - {thickness: 27.5, porosity: 0.38, conductivity: 80, retention: {type: van_genuchten, residual: 0.05, alpha: 0.06, n: 2.1},
     dispersivity: 2, free_diffusion: 1.2}
top: {type: inflow, concentration: {steps: [[0, 0], [1, 2], [2.5, 0]]}, leaving_water: evaporates}
bottom: {type: outflow}
initial: {linear: [[0, 0], [20, 0], [25, 1]]}
output: {times: [1, 3, 6], depths: {from: 5, to: 50, count: 10}}
)");
  CHECK(imported.title == "A plot: 'north'");
  CHECK(imported.layers[0].name == "loam");
  CHECK(apart(solved(imported), solved(by_hand)) < 1e-4);
  CHECK(warns(imported, "Selector.in:33:1: error: tInit"));
  CHECK(warns(imported, "ATMOSPH.IN:12:"));
}

TEST_CASE("HYDRUS's boundaries keep their meaning, with fluxes turned downward") {
  using Type = FlowBoundary::Type;
  const auto ends = [](const std::string& top, const std::string& bottom, const Edits& more = {}) {
    return Project(with({{"\nt f -1 f", "\n" + top}, {"f f t f -1 f 0", bottom}}, more)).load();
  };
  Case own = ends("f f 1 f", "t f f f -1 f 0");
  CHECK((own.flow_top->type == Type::head && own.flow_top->head == Series(-200)));
  CHECK(own.flow_bottom->flux == Series(Series::Shape::steps, {{0, 0.1}, {1, 0.2}}));
  own = ends("t f 1 f", "t f f f 1 f 0");
  CHECK((own.flow_top->head.after(2) == -6 && own.flow_bottom->head.after(0.5) == -20));
  own = ends("f f -1 f", "f f t t -1 f -7\nrTop rBot rRoot\n-0.3 0 0.25");
  CHECK((own.flow_top->flux == Series(0.3) && own.roots->transpiration == Series(0.25)));
  CHECK((own.flow_bottom->type == Type::seepage && own.flow_bottom->head == Series(-7)));
  CHECK(ends("t t -1 f", "f f t f -1 f 0").flow_top->max_ponding == 3);
  // Without lVariabBC the flux has no limits, and the pulse ends on the project's clock.
  own = ends("t f -1 f", "f f f f 1 f 0", {{processes, "t t f t f t f f f t f"}});
  CHECK((own.flow_top->type == Type::flux && own.flow_top->flux.after(1) == near(3.9).epsilon(rounding)));
  CHECK(own.top.concentration[0] == Series(Series::Shape::steps, {{0, 0}, {1, 2}, {2, 0}}));
  CHECK(own.flow_bottom->head == Series(-150));
}

TEST_CASE("a project that solves no flow takes it from its heads") {
  const Edits steady = {{processes, "f t f f f t f f f t f"},
                        {"\nt f -1 f", "\nf f 1 f"},
                        {"0.05 0.38 0.06 2.1 80", "0.078 0.43 0.036 1.56 24.96"}};
  const Edits level = {{"-200", "-50"}, {"-180", "-50"}, {"-175", "-50"}, {"-150", "-50"}};
  const Case own = Project(steady, level).load();
  const double m = 1 - 1 / 1.56;
  const double saturation = std::pow(1 + std::pow(0.036 * 50, 1.56), -m);
  const double content = 0.078 + 0.352 * saturation;
  CHECK(own.darcy_flux.after(0) ==
        near(24.96 * std::sqrt(saturation) * std::pow(1 - std::pow(1 - std::pow(saturation, 1 / m), m), 2))
            .epsilon(1e-6));
  CHECK(own.layers[1].porosity == near(content).epsilon(1e-6));
  CHECK(own.layers[1].diffusion[0].after(0) ==
        near(1.2 * std::pow(content, 7.0 / 3) / 0.43 / 0.43).epsilon(1e-6));
  CHECK(own.top.concentration[0] == Series(Series::Shape::steps, {{0, 7}, {2, 0}}));
  CHECK(has(Project(steady, {{"-175", "-20"}}).error(),
            "lWat: this is off, and the initial heads give no uniform flux"));
}

TEST_CASE("HYDRUS's isotherm holds the same mass in any units") {
  const auto [length, density] =
      GENERATE(table<std::string, double>({{"cm", 1.4}, {"m", 1400}, {"mm", 0.0014}}));
  const auto [nu, beta] = GENERATE(table<double, double>({{0, 1}, {0, 0.7}, {0.4, 1}, {0.4, 1.3}}));
  const double ks = 0.5 / density;
  const Case own = Project({{"\ncm\n", "\n" + length + "\n"},
                            {"1.4 3 1 0", fmt::format("{} 3 1 0", density)},
                            {first_solute, fmt::format("{} {} {} 11*0", ks, nu, beta)}})
                       .load();
  const Layer& layer = own.layers[0];
  const std::vector<double> c = {3};
  const double sorbed = layer.sorption[0].law ? (*layer.sorption[0].law->clone())(Conditions<double>{3, c})
                                              : 3 * layer.sorption[0].kd;
  CHECK(layer.dry_density == near(1.4).epsilon(1e-10));
  CHECK(layer.dry_density * sorbed ==
        near(0.5 * std::pow(3, beta) / (1 + nu * std::pow(3, beta))).epsilon(1e-10));
}

TEST_CASE("ThImob means two regions, and else Frac two sites") {
  const Edits rate = {{first_solute, "0.2 0 1 10*0 0.3"}};
  Case own = Project(with(rate, {{"1.4 3 1 0", "1.4 3 0.4 0.043"}, {"1.6 2 1 0", "1.6 2 1 0.019"}})).load();
  CHECK(own.layers[0].immobile->mobile_fraction == near(0.9).epsilon(1e-11));
  CHECK((own.layers[0].immobile->sorbent_fraction == 0.4 && own.layers[0].immobile->exchange_rate[0] == 0.3));
  CHECK(own.layers[1].initial_immobile[0] == 0.0);  // the file gives it none, and lInitEq is off
  CHECK(!Project(Edits{{"1.6 2 1 0", "1.6 2 1 0.019"}, {"0 f f f f f t", "0 f f f t f t"}})
             .load()
             .layers[1]
             .initial_immobile[0]);
  own = Project(with(rate, {{"1.4 3 1 0", "1.4 3 0.4 0"}})).load();
  CHECK((!own.layers[0].immobile && own.layers[0].sorption[0].equilibrium_fraction == 0.4 &&
         own.layers[0].sorption[0].kinetic_rate == 0.3));
}

TEST_CASE("an option that is not imported is refused by its name, file and line") {
  const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
      {processes, "t t t t f t f f t t f", "Selector.in:10:5: error: lTemp: heat"},
      {processes, "t t f t t t f f t t t", "lInverse"},
      {"lEquil", "lCO2", "UNSATCHEM"},
      {"f f f f f t f", "f f f f f t t", ":12:13: error: lIrrig"},
      {"f f t f -1 f 0", "f t f f -1 f 0", "qGWLF"},
      {"Hysteresis\n0 0", "Hysteresis\n5 0", "Durner"},
      {"Hysteresis\n0 0", "Hysteresis\n0 1", ":25:3: error: Hysteresis"},
      {"0 f f f f f t", "0 f f t f f t", "lInitM"},
      {"0.2 0 1 0 0.05", "0.2 0 1 0.1 0.05", "Henry"},
      {"0 0.5 1", "0 0.5 0.9", "OmegaC"},
      {"Reduction\nf", "Reduction\nt", "salt stress"},
      {"1.56 24.96", "0.9 24.96", "Selector.in:27:18: error: layers.material1.retention.n"},
      {"1.4 3 1 0", "1.4 3 1", ":45:1: error: this row has too few values"},
      {"2 1 1\n", "2000000000 1 1\n", "NMat"},
      {"\n10 16", "\n10 1x6", ":33:4: error: tMax: '1x6' is not a number"},
  }));
  const std::string error = Project(Edits{{from, to}}).error();
  CAPTURE(error);
  CHECK(has(error, message));
}

TEST_CASE("faults of the nodes and the records are located too") {
  CHECK(has(Project({}, {{"-180 1 1 0 1", "-180 1 1 0 2"}}).error(), "PROFILE.DAT:6:18: error: Axz"));
  CHECK(has(Project({}, {{"11 1 1 x", "999999999 1 1 x"}}).error(), "NumNP"));
  CHECK(has(Project({}, {}, {{"f f f f f t", "f f t f f t"}}).error(), "ATMOSPH.IN:6:5: error: lLAI"));
  CHECK(has(Project({}, {}, {{"12.5 4", "10.5 4"}}).error(), "ATMOSPH.IN:11:1"));
  const Case shortened = Project({}, {}, {{"16 0.05", "14 0.05"}}).load();
  CHECK((shortened.output.times.back() == 4 && warns(shortened, "before tMax")));
}

TEST_CASE("a file that is cut short anywhere gets an error with its place, or a warning") {
  const Project project;
  for (const auto& [name, text, last] : {std::tuple("plot/Selector.in", selector_sample, "\n*** END"),
                                         {"plot/PROFILE.DAT", profile_sample, "4\n"},
                                         {"plot/ATMOSPH.IN", atmosphere_sample, " 0\nend"}}) {
    for (std::size_t size = 0; size < text.rfind(last); size += 3) {
      project.write(name, text.substr(0, size));
      CAPTURE(name, size);
      CHECK(has(project.error(), std::string(name) + ":"));
    }
    project.write(name, text);
  }
  project.write("plot/Selector.in", selector_sample.substr(0, selector_sample.rfind("\n*** END")));
  CHECK(warns(project.load(), "may be cut short"));
}

TEST_CASE("an imported case gives the project's results, and the project's folder is left alone") {
  std::string records;
  for (int i = 1; i <= 20; ++i)
    records += fmt::format("{} {} 0.1 0.2 15000 0 0 0 0 0 0 1 0\n", 10 + 0.05 * i, 0.3 * i);
  Project project({}, {}, {{"11 0 0.2 0.4 15000 -0.1 -20 -5 0 0 0 0 0\n", records}});
  REQUIRE(project.run("cd plot && solve . --no-report") == 0);
  CHECK(std::ranges::distance(std::filesystem::directory_iterator(project.path / "plot")) == 3);
  REQUIRE(project.run("solve import plot -o made && solve made/case.yaml -o a && solve import plot > "
                      "one.yaml && solve one.yaml -o b") == 0);
  CHECK(project.header("made/rain.csv") == "time (d),rain (cm/d)");
  CHECK(project.read("a/concentrations.csv") == project.read("plot-results/concentrations.csv"));
  CHECK(project.read("b/water.csv") == project.read("plot-results/water.csv"));
  project.write("made/case.yaml", "# mine");
  CHECK(project.run("solve import plot -o made") == 1);
  CHECK(project.read("made/case.yaml") == "# mine");
  // A fit's case must stand without the project.
  REQUIRE(project.run("solve fit plot -o fitted --no-report --set solver.tolerance=0.03 --set 'fit={starts: "
                      "1, parameters: {layers.loam.conductivity: {min: 20, max: 30}}, "
                      "data: {quantity: water_content, depth: 10, table: {time: [2, 3], water_content: "
                      "[0.35, 0.34]}}}' && rm -r plot && solve check fitted/fitted.yaml") == 0);
}

TEST_CASE("CXTFIT's equilibrium model matches its closed forms") {
  constexpr double v = 10, d = 4, r = 2.5, z = 20;
  const auto front = [&](double t, double side) {
    return std::erfc((r * z + side * v * t) / (2 * std::sqrt(d * r * t))) / 2;
  };
  const Result step = solved(cxtfit(with(one_phase, {{"3 20", "5"}, {"3\n2 1.5", "2\n2"}})));
  const Result spike = solved(cxtfit(with(one_phase, {{"3 20", "1"}, {"3\n2 1.5", "1\n3"}})));
  const Result slice = solved(cxtfit(with(one_phase, {{"3\n2 1.5", "0"}, {"MODI\n0", "MODI\n4\n3 15 0"}})));
  const Result falling =
      solved(cxtfit(with(one_phase, {{"3\n2 1.5", "0"}, {"MODI\n0", "MODI\n3\n1 2 0.1"}})));
  const Result made = solved(cxtfit(with(one_phase, {{"3\n2 1.5", "0"}, {"MODP\n0", "MODP\n1\n0.5"}})));
  for (const std::size_t i : {3, 4, 5}) {
    const double t = step.times[i];
    CHECK(outlet(step, i) == near(2 * (front(t, -1) + std::exp(v * z / d) * front(t, 1))).margin(3e-6));
    const double density = z * std::sqrt(r / (4 * std::numbers::pi * d * t * t * t)) *
                           std::exp(-std::pow(r * z - v * t, 2) / (4 * d * r * t));
    CHECK(spike.sample(i, 0).flux / v == near(3 * density).margin(2e-4));
  }
  // At time 1 the inlet is not yet felt at this depth.
  CHECK(outlet(slice, 0) ==
        near(3 / std::sqrt(4 * std::numbers::pi * d / r) * std::exp(-std::pow(5 - v / r, 2) * r / (4 * d)))
            .epsilon(1e-4));
  CHECK(outlet(falling, 0) == near(1 + 2 * std::exp(-0.1 * (z - v / r) + 0.01 * d / r)).margin(3e-5));
  CHECK(outlet(made, 0) == near(0.5 / r).margin(1e-6));
}

TEST_CASE("CXTFIT's two phases are two sites, in real or dimensionless terms") {
  // F = (β R − 1) / (R − 1), the rate is ω v / ((1 − β) R L), and each mu is its phase's loss times L / v.
  const Result sites = solved(parse_case(R"(
units: {length: cm, time: d}
flow: {darcy_flux: 4}
layers:
  - {thickness: 20, porosity: 0.4, dispersivity: 0.4, dry_density: 1.5 kg/L,
     sorption: {type: linear, kd: 0.4 L/kg, kinetic: {equilibrium_fraction: 0.333333333333, rate: 0.4}},
     reactions: [{type: decay, phases: [dissolved], rate: 0.0375}, {type: decay, phases: [sorbed], rate: 0.025}]}
top: {type: inflow, concentration: {steps: [[0, 2], [1.5, 0]]}}
bottom: {type: infinite}
output: {times: {from: 1, to: 12, count: 12}, depths: [20]})"));
  const Edits reduced_time = {{"2 1.5", "2 0.75"}, {"12 1 1 1", "12 0.5 0.5 1"}};
  for (const Edits& edits : {Edits{}, with(reduced_time, {{"0 2 1", "0 2 3"}}),
                             with(reduced_time, {{"0 2 1", "0 2 2"}, {"1 0 20", "1 0 1"}})}) {
    const Result own = solved(cxtfit(edits));
    for (std::size_t i = 0; i < 12; ++i) CHECK(outlet(own, i) == near(outlet(sites, i)).margin(4e-6));
  }
}

TEST_CASE("every case of a CXTFIT file is run, and an inverse one is fitted in CXTFIT's own terms") {
  // The same rate in both phases: mu2 = mu1 (1 − β) / β.
  const Result truth = solve_exact(cxtfit({{"0.1 0.05", "0.15 0.1"}}));
  std::string data;
  for (std::size_t i = 0; i < 12; ++i)
    data += fmt::format("{:10.7f}{:10}{:10}\n", outlet(truth, i), 20, truth.times[i]);
  const std::string inverse = edited(cxtfit_sample.substr(2, cxtfit_sample.find("*** H") - 2),
                                     {{"0 2 1", "1 2 1"},
                                      {"*** C", "*** B\nMIT ILMT MASS\n50 0 1\nMNEQ MDEG\n0 1\n*** C"},
                                      {"10 4 2.5 0.6 0.8 0.1 0.05", "9 4 2.5 0.5 0.8 0.15 0\n1 0 0 1 0 0 1"},
                                      {"2 1.5", "2 1\n0 1"}}) +
                              "*** G\nINPUTM\n3\nC Z T\n" + data + "0 0 0\n\x1a";
  Shell shell;
  shell.write("both.in", "2" + cxtfit_sample.substr(1) + inverse);
  REQUIRE(shell.run("solve both.in -o r") == 0);
  CHECK(shell.cells("r/case-1/concentrations.csv", "time").size() == 12);
  CHECK(shell.cells("r/case-2/cxtfit.csv", "parameter") == std::vector<std::string>{"v", "beta"});
  CHECK(shell.numbers("r/case-2/cxtfit.csv", "value")[0] == near(10).epsilon(1e-4));
  CHECK(shell.numbers("r/case-2/cxtfit.csv", "value")[1] == near(0.6).epsilon(1e-4));
  CHECK(shell.numbers("r/case-2/fit.csv", "value")[2] == near(1.5).epsilon(1e-4));
  REQUIRE(shell.run("solve r/case-2/fitted.yaml && solve import both.in -o made && solve fit "
                    "made/case-2.yaml -o again") == 0);
  CHECK(shell.read("again/cxtfit.csv") == shell.read("r/case-2/cxtfit.csv"));
  CHECK(has(refusal([&] { load_case(shell.path / "both.in"); }), "holds 2 cases"));
  CHECK(warns(load_case(shell.write("long.in", cxtfit_sample + inverse)), "the rest is not run"));
  shell.write("short.in", "3" + cxtfit_sample.substr(1) + inverse);
  CHECK((shell.run("solve short.in") == 2 && has(shell.read("err"), "cut short") &&
         !shell.holds("short.in-results")));
}

TEST_CASE("CXTFIT's other models are refused by name") {
  CHECK(has(refusal([] { cxtfit({{"0 2 1", "0 3 1"}}); }), "dye.in:6:3: error: MODE: the stream-tube"));
  CHECK(has(refusal([] { cxtfit({{"MODB\n3", "MODB\n6"}}); }), "dye.in:14:1: error: MODB"));
  CHECK(has(refusal([] {
              cxtfit({{"0.6 0.8", "1.6 0.8"}});
            }),
            "dye.in:11:10: error: layers.soil.immobile.mobile_fraction"));
  CHECK(has(refusal([] { cxtfit({}, {"layers.soil.thickness=1 m"}); }), "does not name its units"));
  const Scratch scratch;
  std::filesystem::copy(SEEPLINE_ROOT "/inputs/landfill.yaml", scratch.path / "landfill.in");
  CHECK(load_case(scratch.path / "landfill.in").layers.size() == example("landfill").layers.size());
}

TEST_CASE("a number may be a formula of variables") {
  const auto with_variables = [](const std::string& variables, const std::string& formula) {
    return example("column", {"variables=" + variables, "layers.1.dispersivity=" + formula});
  };
  const Case own = with_variables("{D: 0.002 m2, d: =sqrt(D / 5), unused: 1}", "=D / d");
  CHECK(own.layers[0].dispersivity.after(0) == near(own.units.length == "cm" ? 10 : 0.1).epsilon(rounding));
  CHECK(warns(own, "variables.unused: no formula uses"));
  const auto is_doubted = [](const std::string& k) {
    return warns(example("column", {"variables={i: 1.2, k: " + k + "}", "flow.darcy_flux==k * i"}),
                 "next to nothing");
  };
  CHECK(is_doubted("1e-9"));
  CHECK_FALSE(is_doubted("1e-9 cm/d"));
  for (const auto& [variables, formula, message] : {std::tuple("{a: 1}", "=2 * b", "'b' is not among"),
                                                    {"{a: 1}", "=exp(-t)", "give a series"},
                                                    {"{a: =b, b: =a}", "=a", "depends on itself"},
                                                    {"{a: 0}", "=1 / a", "no finite value"},
                                                    {"{a: 1}", "=0,5 * a", "cannot have ','"},
                                                    {"{a: 1}", "=a cm", "cannot be read"},
                                                    {"{a: 1}", "=-a", "out of range"}}) {
    const std::string error =
        refusal([&, variables = variables, formula = formula] { with_variables(variables, formula); });
    CAPTURE(error);
    CHECK(has(error, message));
  }
}

TEST_CASE("a fit cannot move the place of its data") {
  const Scratch scratch;
  const auto fitting = [&](const std::string& depth, const std::string& path) {
    const auto file = scratch.write(
        "case.yaml",
        "units: {length: cm, time: h}\nvariables: {L: 30, z: =L / 2, a: 1}\nflow: {darcy_flux: 1}\n"
        "layers: [{thickness: =L, porosity: 0.4, dispersivity: =a}, {thickness: &h 5, porosity: 0.4, "
        "dispersivity: 1}]\n"
        "top: {type: inflow, concentration: 1}\nbottom: {type: outflow}\noutput: {times: [9]}\n"
        "fit: {data: {table: {time: [4, 6, 8], c: [0.1, 0.5, 0.9]}, depth: " +
            depth + "}, parameters: {" + path + ": {min: 1, max: 50}}}");
    return refusal([&] { static_cast<void>(CaseFile(file, {}, {}, CaseFile::Use::fit)); });
  };
  CHECK(has(fitting("=z", "variables.L"), "described by 'variables.L', which is fitted"));
  CHECK(has(fitting("*h", "layers.2.thickness"), "which is fitted"));
  CHECK(fitting("=z", "variables.a").empty());
}

TEST_CASE("a table may stand in the case") {
  const auto source = [](const std::string& table) {
    return example(
        "landfill",
        {"top={type: concentration, concentration: {interpolation: steps, table: " + table + "}}"});
  };
  const Case own = source("{time (a): [0, 1, 2], c (g/L): [1, null, 0.5]}");
  CHECK(own.top.concentration[0].after(1.5) == near(1000).epsilon(rounding));
  CHECK(own.top.concentration[0].after(2.5) == near(500).epsilon(rounding));
  CHECK(warns(own, "empty cell"));
  CHECK(has(refusal([&] { source("{time: [0, 1], c: [1]}"); }), "'time' has 2 values, and 'c' has 1"));
  CHECK(has(refusal([] {
              parse_case(
                  "units: {length: m, time: d}\nflow:\n  darcy_flux:\n    interpolation: steps\n    table:\n "
                  "     time: [0, 1]\n      value: [1, x]\n");
            }),
            "case:7:18"));
}

TEST_CASE("roots under a low demand take it all from a drier soil") {
  // So little is taken that the head stays at −400 cm.
  const auto share = [](double transpiration) {
    const Result result = solve(parse_case(fmt::format(R"(
units: {{length: cm, time: d}}
flow: {{top: {{type: zero_flux}}, bottom: {{type: zero_flux}}, orientation: horizontal, initial: {{head: -400}},
       roots: {{transpiration: {}, depth: 100, stress_heads: [-10, -25, -200, -1000], demand: {{low: 0.1, high: 0.5, head_at_low: -600}}}}}}
layers: [{{thickness: 100, soil: loam}}]
output: {{times: [0.001]}})",
                                                       transpiration)),
                                {.curves = false});
    return result.water.budgets[0].transpired / (0.001 * transpiration);
  };
  CHECK(share(0.05) == near(1).margin(1e-3));
  CHECK(share(0.4) == near(600.0 / 700).margin(1e-3));
  CHECK(share(0.9) == near(600.0 / 800).margin(1e-3));
}
