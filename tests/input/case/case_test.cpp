#include <nlohmann/json.hpp>
#include <set>

#include "domain/leakage.hpp"
#include "input/case/document.hpp"
#include "support.hpp"

namespace {

const std::string plain = R"(units: {length: m, time: a, concentration: mg/L}
layers:
  - name: clay
    thickness: 4
    porosity: 0.4
    diffusion: 0.01
top: {type: concentration, concentration: 1}
bottom: {type: zero_flux}
output: {times: [10]}
)";

std::string changed(const std::string& from, const std::string& to, std::string text = plain) {
  return text.replace(text.find(from), from.size(), to);
}

std::string message_of(const std::string& yaml, const Overrides& overrides = {}) {
  return refusal([&] { parse_case(yaml, overrides); });
}

void collect_keys(const nlohmann::json& schema, std::set<std::string>& keys) {
  if (schema.is_object() && schema.contains("properties")) {
    for (const auto& item : schema["properties"].items()) keys.insert(item.key());
  }
  if (!schema.is_structured()) return;
  for (const auto& part : schema) collect_keys(part, keys);
}

}  // namespace

TEST_CASE("an error gives its place and line and cause and remedy") {
  CHECK(message_of(changed("diffusion", "difusion")) ==
        "case:6:5: error: layers.clay.difusion: the key 'difusion' is unknown, or not used here\n"
        "    6 |     difusion: 0.01\n      |     ^\n      Did you mean 'diffusion'?\n");
}

TEST_CASE("all errors come in one run and none follows from another") {
  try {
    parse_case(changed("thickness: 4", "thickness: 4 kg",
                       changed("porosity: 0.4", "porosity: 40", changed("zero_flux", "closed"))));
    FAIL("it was accepted");
  } catch (const InputError& error) {
    std::vector<int> lines;
    for (const Problem& problem : error.problems()) lines.push_back(problem.line);
    CHECK(lines == std::vector{4, 5, 8});
  }
}

TEST_CASE("bad values are refused by name") {
  const auto [change, cause] = GENERATE(table<std::string, std::string>(
      {{"layers.clay.porosity=39", "write '39 %'"},
       {"layers.caly.porosity=0.3", "Did you mean 'clay'?"},
       {"top.height=3", "'height' is unknown, or not used"},
       {"output.depths=[5]", "end at 4 m"},
       {"output.times=[0,5, 1,5]", "decimal comma"},
       {"output.times=[1,000]", "thousands separator"},
       {"bottom={type: aquifer, thickness: 1, porosity: 0,35}", "decimal comma"},
       {"top.concentration={steps: [[0,1],[2,5,0]]}", "must be a pair"},
       {"top.concentration={B: 1}", "'B' is not among the species"},
       {"top.type=inflow", "needs water to enter"},
       {"top={type: infinite}", "cannot be at the top"},
       {"layers.clay.sorption={type: linear, kd: 1}", "needs its unit"},
       {"layers.clay.sorption={type: linear, kd: 1 L/kg}", "dry_density"},
       {"output.times=[2 pv]", "pv needs a constant"},
       {"solver.tolerance=0", "out of range"},
       {"layers.clay.diffusion=", "has no value"},
       {"reactions=[{type: decay}]", "rate or a half_life"},
       {"output.offsets=[0]", "need a section"},
       {"output.times={from: 1, to: 2, count: 1e11}", "count must be"},
       {"output={times: {from: 1, to: 2, count: 9000}, depths: {from: 0, to: 4, count: 9000}}",
        "rows of results"},
       {"sweep={vary: {layers.clay.difusion: [1]}}", "Did you mean 'layers.clay.diffusion'?"}}));
  const std::string message = message_of(plain, {change});
  CAPTURE(change, message);
  CHECK(has(message, cause));
}

TEST_CASE("keys take any letter case and aliases and merge keys") {
  const Case the_case =
      parse_case(changed("layers:\n  - name: clay\n",
                         "soil: &soil {Dry Density: 1.5 g/cm3, porosity: 0.9}\r\nLAYERS:\r\n  - <<: *soil\n",
                         changed("zero_flux", "Zero-Flux")));
  CHECK(the_case.layers[0].dry_density == near(1.5).epsilon(rounding));
  CHECK(the_case.layers[0].porosity == 0.4);
  CHECK(the_case.layers[0].name == "layer1");
  CHECK(has(message_of(changed("porosity: 0.4", "porosity: 0.4\n    Porosity: 0.3")), "given twice"));
}

TEST_CASE("files beyond the limits are refused") {
  std::string bomb = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (int i = 1; i < 12; ++i)
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", i, i - 1);
  CHECK(has(message_of(bomb), "with aliases expanded"));
  CHECK(has(message_of("a: " + std::string(100'000, '[')), "nested deeper"));
  CHECK(has(message_of(plain + "---\n" + plain), "second document"));
  const Scratch scratch;
  CHECK(has(refusal([&] { load_case(scratch.write("big.yaml", std::string(1'000'001, '#'))); }),
            "over the limit of 1 MB"));
}

TEST_CASE("suspicious values get a warning") {
  CHECK(parse_case(plain).warnings.empty());
  CHECK(has(parse_case(plain, {"layers.clay.diffusion=0.01 m2/s"}).warnings.at(0).cause, "free water"));
  CHECK(has(example("column", {"flow.darcy_flux=0.028 m/s"}).warnings.at(0).cause, "km a day"));
  CHECK(
      has(example("landfill", {"bottom.darcy_flux=1"}).warnings.at(0).cause, "less than the water entering"));
}

TEST_CASE("derived inputs follow their definitions") {
  CHECK(example("column").output.times.back() == near(5 * 0.45 / 0.028).epsilon(rounding));
  CHECK(example("column", {"units.time=pv", "output.times=[2]"}).darcy_flux.after(0) ==
        near(0.45).epsilon(rounding));
  CHECK(example("double-liner").top.height[0] == near(25 * 600 * 0.0018 / 1.5).epsilon(rounding));
  CHECK(example("double-liner",
                {"species=[A, B]", "top.concentration={A: 1500}", "top.waste.mass_fraction={A: 0.0018}"})
            .top.height[1] == near(18).epsilon(rounding));
  CHECK(parse_case(plain, {"output.times=[6, 0, 3, 36 months]"}).output.times ==
        std::vector<double>{0, 3, 6});
}

// The example output of the US EPA's HELP 3.07 (RCRA.OUT, 1997), days 1 and 147 of year 1; and the radii that
// HELP's documentation works out for good contact.
TEST_CASE("leakage matches the values of the HELP model") {
  const auto [head, printed] = GENERATE(table<double, double>({{20.5735, 3.329e-3}, {1.4341, 2.909e-4}}));
  const Case the_case = parse_case(
      plain,
      {"units={length: in, time: d}", "layers.clay.diffusion=0", "bottom.type=outflow",
       fmt::format("flow.leakage={{contact: poor, head: {}, thickness: 36, conductivity: 1.2e-6 cm/s, holes: "
                   "[{{density: 1 1/acre, area: 7.84e-7 m2}}, {{density: 10 1/acre, area: 1 cm2}}]}}",
                   head)});
  CHECK(the_case.darcy_flux.after(0) == near(printed).epsilon(1e-3));
  const CompositeLiner good{Contact::good, 1, 0.0254 / 86400};
  CHECK(wetted_radius(good, 7.84e-7, 0.0254) == near(0.174).margin(5e-4));
  CHECK(wetted_radius(good, 1e-4, 0.0254) == near(0.222).margin(5e-4));
}

TEST_CASE("the reader asks for every key of the schema") {
  std::set<std::string> in_schema;
  collect_keys(nlohmann::json::parse(std::ifstream(SEEPLINE_ROOT "/schema/case.schema.json")), in_schema);
  std::set<std::string> asked;
  const auto note = [&](const std::string& file, const Overrides& overrides) {
    const input::Document document(std::make_shared<input::CaseText>(input::read_cases(file).at(0)),
                                   overrides, {});
    for (const std::string& path : document.known_keys()) asked.insert(path.substr(path.rfind('.') + 1));
  };
  for (const auto& file : std::filesystem::directory_iterator(SEEPLINE_ROOT "/inputs")) {
    if (file.path().extension() == ".yaml") note(file.path(), {});
  }
  const Scratch scratch;
  for (const std::string area : {"{type: constant, value: 1}", "{type: thermodynamic}"}) {
    note(SEEPLINE_ROOT "/inputs/fire-training.yaml",
         {"layers.sand.air_water_interface.area=" + area,
          "layers.sand.retention={type: brooks_corey, air_entry: 9, lambda: 0.5}"});
  }
  note(SEEPLINE_ROOT "/inputs/fire-training.yaml",
       {"molar_mass=500 g/mol", "layers.sand.air_water_interface={area: 1, szyszkowski: {a: 4, b: 0.1}}"});
  note(SEEPLINE_ROOT "/inputs/field.yaml", {"flow.roots.demand={low: 0.1, high: 0.5, head_at_low: -800 cm}"});
  note(SEEPLINE_ROOT "/inputs/phenol.yaml",
       {"layers.clay.sorption={type: langmuir, capacity: 1 mg/kg, affinity: 1}",
        "layers.clay.lateral_flow={darcy_flux: 1, length: 1}",
        "reactions=[{type: monod, max_rate: 1, half_saturation: 1}]", "compare={}", "solver={}",
        "sweep.vary={top.height: {distribution: uniform, min: 1, max: 2}}",
        "bottom={type: flux, flux: {interpolation: steps, file: " +
            scratch.write("flux.csv", "0,1\n").string() + "}}"});
  CHECK(asked == in_schema);
}

TEST_CASE("likely slips get a warning") {
  const auto warning = [](const Overrides& overrides) {
    const Case the_case = example("landfill", overrides);
    return the_case.warnings.empty() ? "" : the_case.warnings[0].cause;
  };
  CHECK(has(warning({"layers.1.diffusion=6e-10"}), "6e-10 m2/a, which is next to nothing"));
  CHECK(has(warning({"flow.darcy_flux=3e-10"}), "next to nothing"));
  CHECK(has(warning({"initial={linear: [[0, 1], [0.02, 2], [0.04, 5]]}"}), "the profile ends at 0.04 m"));
  CHECK(warning({"layers.1.diffusion=6e-10 m2/a"}).empty());
  CHECK(has(warning({"species=[A, B]", "layers.1.diffusion={A: 0.01}"}), "B neither diffuses nor disperses"));
  const Scratch scratch;
  const auto table = [&](const std::string& text) {
    return "top={type: concentration, concentration: {interpolation: steps, file: " +
           scratch.write("in.csv", text).string() + "}}";
  };
  CHECK(has(warning({"species=[Cl, Sodium]", table("time,Cl,Na\n0,1,2\n")}), "no column is headed Sodium"));
  CHECK(has(warning({table("All in ug/L\ntime,c\n0,1\n")}), "a unit above the header is not used"));
  CHECK(has(refusal([] { example("landfill", {"output.times=10,20"}); }), "Put a list in brackets"));
}

TEST_CASE("water cannot enter by an outflow") {
  CHECK(has(refusal([] { example("column", {"top={type: outflow}"}); }),
            "top.type: outflow needs water to leave"));
}

TEST_CASE("a remedy names a key as it is written") {
  CHECK(has(message_of(plain, {"layers.clay.dry_density=-1 kg/L"}), "dry_density must be at least 0."));
}

TEST_CASE("leakage can be set and changed in code") {
  Case loaded = example("composite-liner", {"output.times=[100]"});
  const auto flux = [](const Case& the_case) {
    return solve_exact(the_case, {.curves = false}).sample(0, 0).darcy_flux;
  };
  const double given = loaded.darcy_flux.after(0);
  CHECK(flux(loaded) == given);

  Case built = loaded;
  built.leakage = Leakage{Contact::good, 0.3, 0.6, 1e-9 * 365.25 * 86400, {{25e-4, 1e-4}}};
  CHECK(has(refusal([&] { flux(built); }), "describe the same thing"));
  built.darcy_flux = 0;
  CHECK(flux(built) == near(given).epsilon(rounding));
  built.leakage->holes[0].area = -1;
  CHECK(has(refusal([&] { flux(built); }), "flow.leakage.holes.1.area: -1 is out of range"));

  loaded.leakage->holes[0].density *= 2;
  CHECK(flux(loaded) == near(2 * given).epsilon(rounding));
  loaded.darcy_flux = 0;  // as a program written before there was a `leakage` may do
  CHECK(flux(loaded) == 0);
  CHECK(has(solve_exact(loaded).warnings.back(), "flow.leakage: it is not used"));
  built.leakage = Leakage{Contact::good, 50, 0.6, 1e-9 * 365.25 * 86400, {{25e-4, 1e-4}}};
  CHECK(has(solve_exact(built).warnings.at(0), "above a head of 3 m"));
}

TEST_CASE("leakage passes no more than bare soil or a free orifice") {
  const auto leaking = [](const std::string& conductivity, const std::string& holes, double head = 0.3) {
    return parse_case(plain,
                      {"bottom.type=outflow", fmt::format("flow.leakage={{head: {}, thickness: 0.6, contact: "
                                                          "poor, conductivity: {} m/s, holes: [{{{}}}]}}",
                                                          head, conductivity, holes)});
  };
  constexpr double year = 365.25 * 86400;
  const Case bare = leaking("1e-9", "density: 2000 1/ha, area: 4 cm2");
  CHECK(bare.darcy_flux.after(0) == near(1e-9 * year * 0.9 / 0.6).epsilon(rounding));
  CHECK(has(bare.warnings.at(0).cause, "bare soil"));
  const Case orifice = leaking("1e-6", "density: 5 1/ha, area: 1 mm2");
  CHECK(orifice.darcy_flux.after(0) ==
        near(5e-4 * 0.6 * 1e-6 * std::sqrt(2 * 9.80665 * 0.3) * year).epsilon(rounding));
  CHECK(has(orifice.warnings.at(0).cause, "free orifice"));
  CHECK(has(leaking("1e-9", "density: 1 1/ha, area: 10 cm2").warnings.at(0).cause, "35.7 mm across"));
  CHECK(has(leaking("1e-9", "density: 1 1/ha, area: 1 cm2", 5).warnings.at(0).cause, "head of 3 m"));
  CHECK(leaking("1e-9", "density: 1 1/ha, area: 1 cm2").warnings.empty());
}

TEST_CASE("a species that a map leaves out gets no surprise in silence") {
  const std::string density = "layers.clay.dry_density=1 kg/L";
  const std::string decay = "reactions=[{type: decay, species: A, rate: 1, products: {B: 1}}]";
  const std::string source = "top={type: finite_mass, concentration: 1, height: 1, half_life: {A: 1}}";
  const auto [first, second, cause] = GENERATE_COPY(table<std::string, std::string, std::string>(
      {{"layers.clay.partition={A: 30}", density, "leaves out B, whose partition is then 1"},
       {"layers.clay.immobile={mobile_fraction: 0.5, exchange_rate: {B: 1}}", density, "leaves out A"},
       {"layers.clay.initial={A: 1}", "initial=2", "B is left out here, so it starts at 0"},
       {"layers.clay.diffusion={A: 0.01}", "layers.clay.dispersivity=1", "B neither diffuses"},
       {"layers.clay.sorption={type: langmuir, capacity: {A: 1 mg/kg, B: 1 mg/kg}, affinity: {A: 1}}",
        density, "B is left out here, so it does not sorb"},
       {"layers.clay.sorption={type: linear, kd: 1 L/kg, kinetic: {equilibrium_fraction: 0.5, rate: {A: 1}}}",
        density, "slow sites never fill"},
       {"reactions=[{type: decay, rate: 1, phases: [sorbed]}]", density, "there is none"},
       {"reactions=[{type: decay, rate: 1, zones: [immobile]}]", density, "there is none"},
       {source, decay, "none of its products form here"},
       {source, "top.reactions=[{type: decay, rate: 1}]", "A decays both"}}));
  const Case the_case = parse_case(plain, {"species=[A, B]", first, second});
  CAPTURE(first, second);
  REQUIRE(the_case.warnings.size() == 1);
  CHECK(has(the_case.warnings[0].cause, cause));
  const Case section = parse_case(
      plain, {"species=[A, B]", "section={source_width: 9}", "layers.clay.lateral_diffusion={A: 0.5}"});
  CHECK(section.layers[0].lateral_diffusion.value()[1] == 0.01);
}
