#include "input/text/text.hpp"
#include "support.hpp"

namespace {

Case with(const std::string& lines, const Overrides& overrides = {}) {
  return parse_case(
      "units: {length: m, time: a, concentration: mg/L}\ntop: {type: zero_flux}\nbottom: {type: zero_flux}\n"
      "output: {times: [1]}\nlayers:\n  - thickness: 1\n    porosity: 0.4\n    diffusion: 0.01\n" +
          lines,
      overrides);
}

double initial(const Case& the_case, std::size_t species = 0) {
  return the_case.layers[0].initial.value()[species];
}

}  // namespace

TEST_CASE("YAML that could be misread is refused") {
  const auto [lines, cause] = GENERATE(table<std::string, std::string>(
      {{"    initial: 50\n      100\n", "initial: this number runs on"},
       {"    initial: &a >\n      50\n      100\n", "initial: this number runs on"},
       {"title: \"Column 3\nreactions: [{type: decay, rate: 0.5}]\n", "swallows 'reactions:"},
       {"title: 'Column 3\ninitial: 5\n# the users'\n", "swallows 'initial: 5'"},
       {"    name: \"clay\n    initial: 5\n", "swallows 'initial: 5'"},
       {"    initial: !ug/L {solute: 400}\n", "is a unit, and this is not a bare number"},
       {"title: \"a\\0b\"\n", "cannot hold"},
       {"reactions: [{type: decay, half_life: 365 dy}]\n", "'dy' is not known"},
       {"reactions: [{type: decay, half_life: 365 da}]\n", "'da' is not known"},
       {"reactions: [{type: decay, half_life: 2 my}]\n", "'my' is not known"}}));
  const std::string text = lines;
  const std::string message = refusal([&] { with(text); });
  CAPTURE(lines, message);
  CHECK(has(message, cause));
}

TEST_CASE("YAML that has one meaning keeps it") {
  CHECK(initial(with("    initial: 50\n      ug/L\n")) == near(0.05).epsilon(rounding));
  CHECK(initial(with("    initial: 50 100\n")) == 50100);
  CHECK(has(with("", {"output.times=[50 100]"}).warnings.at(0).cause, "read as 50100 a"));
  CHECK(initial(with("    initial: !ug/L 400\n")) == near(0.4).epsilon(rounding));
  CHECK(with("    initial: !!float 400\n").warnings.empty());
  CHECK(has(with("    initial: !mine 400\n").warnings.at(0).cause, "!mine means nothing"));
  CHECK(has(with("title: \"Column 3\n").warnings.at(0).cause, "never closed"));
  CHECK(with("title: \"Column 3\n  note: late\"\n").title == "Column 3 note: late");
  for (const char* time : {"3 Ma", "3000 ka", "3000 kyr"})
    CHECK(with("", {std::string("output.times=") + time}).output.times.at(0) == near(3e6).epsilon(rounding));
  CHECK(has(with("    initial: 1 Mg/L\n").warnings.at(0).cause, "mega"));
}

TEST_CASE("escapes and stray bytes give valid UTF-8") {
  CHECK(with("title: \"a\\_b\\Nc\"\n").title == "a b\u0085c");
  CHECK(with("", {"title=S\xE4ule"}).title == "Säule");
  CHECK_FALSE(input::is_utf8("\xED\xA0\x80"));
  CHECK_FALSE(input::is_utf8("\xE0\x80\x80"));
}

TEST_CASE("species that differ by case stay apart in merge keys and paths") {
  const std::string species = "species: [Co, CO]\n";
  const Case merged = with("    initial: {<<: {Co: 2}, CO: 5}\n" + species);
  CHECK((initial(merged, 0) == 2 && initial(merged, 1) == 5));
  const Case set = with("    initial: {Co: 2}\n" + species, {"layers.1.initial.CO=5"});
  CHECK((initial(set, 0) == 2 && initial(set, 1) == 5));
  CHECK(with("    <<: {Porosity: 0.9}\n").layers[0].porosity == 0.4);
  const Scratch scratch;
  const Case read = with(species, {"top={type: concentration, concentration: {interpolation: steps, file: " +
                                   scratch.write("c.csv", "time,CO\n0,7\n").string() + "}}"});
  CHECK((read.top.concentration[0].is_zero() && read.top.concentration[1].after(0) == 7));
}

TEST_CASE("an override's anchors are its own") {
  const Case the_case =
      with("    initial: &c 3\n", {"initial={steps: [[0, &d 1], [0.5, *d]]}", "initial.steps.1.2=9"});
  CHECK(the_case.initial[0].after(0.7) == 9);
  CHECK(initial(the_case) == 3);
}

TEST_CASE("a fitted case keeps its aliases tied") {
  const Scratch scratch;
  scratch.write("d.csv", "time,c\n1,1\n2,2\n");
  const CaseFile file(scratch.write(
      "case.yaml",
      "d: &d 0.01\nunits: {length: m, time: a}\n"
      "layers: [{thickness: 1, porosity: 0.4, diffusion: *d}, {thickness: 1, porosity: 0.3, diffusion: *d}]\n"
      "top: {type: zero_flux}\nbottom: {type: zero_flux}\noutput: {times: 1}\n"
      "fit: {data: {file: d.csv, depth: 1}, parameters: {layers.1.diffusion: {min: 0, max: 1}}}\n"));
  const auto fitted = scratch.write("fitted.yaml", file.fitted_yaml(std::vector{0.02}, scratch.path));
  CHECK(load_case(fitted).layers[1].diffusion[0].after(0) == 0.02);
  CHECK(load_case(fitted, {"layers.1.diffusion=0.03"}).layers[1].diffusion[0].after(0) == 0.03);
}
