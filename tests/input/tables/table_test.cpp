#include "support.hpp"

namespace {

Case with_table(const std::string& bytes, const std::string& more = "") {
  const Scratch scratch;
  const std::string file = scratch.write("inflow.csv", bytes).string();
  return example(
      "landfill",
      {"top={type: concentration, concentration: {interpolation: linear, file: " + file + more + "}}"});
}

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) bytes += {letter, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
  const std::string bytes =
      GENERATE(as<std::string>(), "0,1.5\n2,2500", "time,concentration\r\n0,1.5\r\n2,2500\r\n",
               "t\tc\r0\t1.5\r2\t2500\r",
               "\xEF\xBB\xBF\"Time (a)\",\"Concentration\"\n\"0\",\"1,5\"\n\"2\",\"2500\"\n",
               "S\xE4ule 3, Zulauf;\n;\nZeit [a];Chlorid [\xB5g/L]\n0;1500,0\n\n2;2,5e6\n;\n",
               "sep=;\ntime;c\n0;1,5\n2;2500\n",
               "Sample,Time,pH,Conc,Note\n,days,-,g/L,\nA,0,7.1,0.0015,\"first, cloudy\"\nB,730.5,7.2,2.5,\n",
               "# time concentration\n  0   1.5\n  2   2500\n", "time_months,c_mg_per_L\n24,2500\n0,1.5\n",
               "time,c\n0 d,1500 ug/L\n2 a,2500\nEnd of data\n", "Run,3,of,7\n\ntime,c\n0,1.5\n2,2500\n",
               utf16("time\tc\r\n0\t1.5\r\n2\t2500\r\n"));
  CAPTURE(bytes);
  const Series series = with_table(bytes).top.concentration[0];
  REQUIRE(series.points().size() == 2);
  CHECK(series.points()[0].value == near(1.5).epsilon(rounding));
  CHECK(series.points()[1].at == near(2).epsilon(rounding));
  CHECK(series.points()[1].value == near(2500).epsilon(rounding));
}

TEST_CASE("a doubtful table is refused with its cause") {
  const auto [bytes, cause] = GENERATE(table<std::string, std::string>(
      {{"time;c\n0;1,000\n2;3\n", "inflow.csv:2:3: error: top.concentration.file: '1,000' is ambiguous"},
       {"time;c\n0;0,5\n2;1.000\n", "ambiguous"},
       {"time,c\n0,1,5\n2,2,5\n", "this row has 3 cells"},
       {"0,1,5\n2,2,5\n", "which of the table's columns"},
       {"time,a,b\n0,1,2\n1,2,3\n", "column: NAME"},
       {"time,c\n0,1\n1,\n2,3\n", "empty cell"},
       {"time,c\n0,1\n1,<0.5\n", "not a number"},
       {"time,c\n0,1\n#DIV/0!,2\n2,1\n", "not a number"},
       {"time,c\n0,1\n#####,2\n2,1\n", "not a number"},
       {"time,c\n0,1\n3,1\n2,1\n", "comes before"},
       {"time,c\n1,1\n2,1\n", "starts after 0"},
       {"time [m],c\n0,1\n2,1\n", "wrong dimension"},
       {"time,c\n0,1\nsecond,run\n1,2\n", "breaks the data"},
       {"time,C/C0\n0,1\n2,0\n", "are relative"},
       {"nothing here\n", "no row has two numbers"},
       {"PK\x03\x04sheet", "not a text file"}}));
  const std::string content = bytes;
  const std::string message = refusal([&] { with_table(content); });
  CAPTURE(bytes, message);
  CHECK(has(message, cause));
}

TEST_CASE("a column is chosen by name or by species") {
  CHECK(with_table("time,a,b\n0,1,2\n1,2,3\n", ", column: b").top.concentration[0].after(0) == 2);
  const Scratch scratch;
  const std::string file = scratch.write("in.csv", "time,TCE,pce\n0,1,2\n1,1,2\n").string();
  const Case chain =
      example("solvent-chain", {"top.concentration={interpolation: steps, file: " + file + "}"});
  CHECK(chain.top.concentration[0].after(0) == 2);
  CHECK(chain.top.concentration[1].after(0) == 1);
  CHECK(chain.top.concentration[2].is_zero());
}
