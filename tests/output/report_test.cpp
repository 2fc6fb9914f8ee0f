#include "output/typeset.hpp"
#include "shell.hpp"

TEST_CASE("units are typeset, and names are not") {
  using output::typeset;
  CHECK(typeset("3.5 umol/L, 1e-09 m2/s and (2 cm^3 or 1 m-1)") ==
        "3.5 µmol/L, 1e-09 m²/s and (2 cm³ or 1 m⁻¹)");
  CHECK(typeset("peak [ug/L] of m2") == "peak [µg/L] of m2");
  for (const char* same : {"", "PFOS2 um", "2 unknowns", "1 mg/L as NO3-N", "3 a2b [", "layers.1 m2"})
    CHECK(typeset(same) == same);
}

TEST_CASE("the report opens with a verdict on each species") {
  Shell shell;
  const std::string three = "solve case.yaml -o r --set 'species=[A, B, C]' --set units.concentration=ug/L ";
  REQUIRE(shell.run(three + "--set 'output.limit={A: 100 mg/L, B: 200 mg/L}'") == 0);
  std::string report = shell.read("r/report.html");
  const std::string opening = report.substr(0, report.find("</table>"));
  CHECK(has(opening, "peak [µg/L]"));
  CHECK(has(opening,
            "<td>A</td><td>135894</td><td>70.19</td><td>100000</td><td class=\"exceeded\">▲ EXCEEDED from"));
  CHECK(has(opening, "<td>200000</td><td>✓ Met at the base"));
  CHECK(has(opening, "<td>C</td>"));
  CHECK_FALSE((has(report, "Peak of") || has(report, "NOT MET")));
  CHECK((has(shell.read("r/species-breakthrough.svg"), ">A<") &&
         has(shell.read("r/species-breakthrough.svg"), ">C<")));
  const std::string sketch = shell.read("r/layers.svg");
  CHECK((has(sketch, "source of finite mass") && has(sketch, "Darcy flux 6 m/a")));
  CHECK_FALSE(has(sketch, "_"));

  // The concentration levels off at the limit.
  REQUIRE(shell.run("solve case.yaml -o r --set 'top={type: concentration, concentration: 1}' --set "
                    "'bottom={type: outflow}' "
                    "--set output.limit=1 --set output.times=5000") == 3);
  report = shell.read("r/report.html");
  CHECK((has(report, "<td class=\"unknown\">? UNKNOWN") && has(report, "▲ Tolerance NOT MET")));

  REQUIRE(shell.run("solve case.yaml -o r --set solver.cells=4 --set solver.scheme=upwind") == 0);
  CHECK(has(shell.read("r/report.html"), "▲ Tolerance NOT MET with the case"));
  REQUIRE(shell.run("solve sweep case.yaml -o s --set 'sweep={vary: {layers.clay.thickness: [2, 3]}}' "
                    "--set output.times=30 --set output.limit=900") == 0);
  CHECK(has(shell.read("s/report.html"), "✓ Met in every run up to 30 a. Not yet peaked in 2 of the runs."));
}

TEST_CASE("the report holds what is needed to repeat its run") {
  Shell shell;
  // Around the lengths at which a checksum takes a further block.
  for (const std::size_t length : {55, 56, 64, 1000}) {
    std::string table = "time (a),c (mg/L)\r\n0,1\r\n50,0\r\n# ";
    table.resize(length, 'x');
    shell.write("source.csv", table);
    REQUIRE(
        shell.run(
            "sha256sum case.yaml source.csv > sums && solve exact case.yaml -o r --set \"title=Bob's\" "
            "--set 'top={type: concentration, concentration: {file: source.csv, interpolation: steps}}'") ==
        0);
    CHECK(has(shell.read("r/report.html"), shell.read("sums")));
  }
  const std::string report = shell.read("r/report.html");
  CHECK((has(report, "Seepline " + version()) && has(report, "# from the top down\n")));
  const std::size_t command = report.find("\nsolve exact") + 1;
  REQUIRE(command > 0);
  REQUIRE(shell.run(report.substr(command, report.find("</pre>", command) - command) + " -o again") == 0);
  CHECK(shell.read("again/report.html") == report);
}
