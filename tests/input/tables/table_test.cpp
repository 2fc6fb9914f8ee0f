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
  const std::string bytes = GENERATE(
      as<std::string>(), "0,1.5\n2,2500", "time,concentration\r\n0,1.5\r\n2,2500\r\n",
      "t\tc\r0\t1.5\r2\t2500\r",
      "\xEF\xBB\xBF\"Time (a)\",\"Concentration\"\n\"0\",\"1,5\"\n\"2\",\"2500\"\n",
      "S\xE4ule 3, Zulauf;\n;\nZeit [a];Chlorid [\xB5g/L]\n0;1500,0\n\n2;2,5e6\n;\n",
      "sep=;\ntime;c\n0;1,5\n2;2500\n",
      "Sample,Time,pH,Conc,Note\n,days,-,g/L,\nA,0,7.1,0.0015,\"first, cloudy\"\nB,730.5,7.2,2.5,\n",
      "# time concentration\n  0   1.5\n  2   2500\n", "time_months,c_mg_per_L\n24,2500\n0,1.5\n",
      "time,c\n0 d,1500 ug/L\n2 a,2500\nEnd of data\n", "Run,3,of,7\n\ntime,c\n0,1.5\n2,2500\n",
      "\"Time..months.\",\"Bromide..g.L.\"\n0,0.0015\n24,2.5\n",
      "Time_months_,Br_ug_L_\n0,1500\n24,2500000\n", "X,Time.months.,Br..g.L.1.\n1,0,0.0015\n2,24,2.5\n",
      "Months since start,g/L as Br\n0,0.0015\n24,2.5\n", "id,time,c\n\"#1\",0,1.5\n\"#2\",2,2500\n",
      "time,c,note\n0,1.5,\"a\n2,2500,\"b\n", "time,c,note\n0,1.5,\"\n2,2500,\"\n",
      "time,c,note\n0,1.5,\"two\nlines\"\n2,2500,\n", "time,c\n0,1.5\n1,NA\n1.5,\nNA,NA\n2,2500\n",
      "time (months),c (g/L)\nNA,NA\n0,0.0015\n24,2.5\n", utf16("time\tc\r\n0\t1.5\r\n2\t2500\r\n"));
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
       {"time,c\n0,\n1,NA\n", "no row has two numbers"},
       {"time,c\n0,1\n1,-0.02\n", "inflow.csv:3:3: error: top.concentration.file: -0.02 is out of range"},
       {"time,Br..mmol.L.\n0,1\n2,0\n", "mix moles and grams"},
       {"time,C_C0\n0,1\n2,0\n", "c0: 50 mg/L"},
       {"time,Ce/C₀\n0,1\n2,0\n", "are relative"},
       {"time,Br C.C0\n0,1\n2,0\n", "are relative"},
       {"time,C/Ci\n0,1\n2,0\n", "are relative"},
       {"time,normalized conc\n0,1\n2,0\n", "are relative"},
       {"time,c\n0,1\n1,<0.5\n", "not a number"},
       {"time,c\n0,1\n#DIV/0!,2\n2,1\n", "not a number"},
       {"time,c\n0,1\n#####,2\n2,1\n", "not a number"},
       {"time,c\n0,1\n3,1\n2,1\n", "comes before"},
       {"time,c\n1,1\n2,1\n", "starts after 0"},
       {"time [m],c\n0,1\n2,1\n", "wrong dimension"},
       {"time,c\n0,1\ntime,Cl\n1,2\n", "breaks the data"},
       {"time,C/C0\n0,1\n2,0\n", "are relative"},
       {"nothing here\n", "no row has two numbers"},
       {"PK\x03\x04sheet", "the workbook is damaged"}}));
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

TEST_CASE("what is not understood in a table is remarked on") {
  const auto [bytes, cause] = GENERATE(table<std::string, std::string>(
      {{"time,c\n0,1\n1,NA\n2,\n3,1\n", "2 rows from this one on have an empty cell"},
       {"Minuten,c\n0,1\n", "no unit is recognised in the header 'Minuten'"},
       {"time,Br mgperL\n0,1\n", "no unit is recognised in the header 'Br mgperL'"},
       {"time,c x1000 (mg/L)\n0,1\n", "a factor or a logarithm"},
       {"time,log c (mg/L)\n0,1\n", "a factor or a logarithm"},
       {"Times are in minutes\ntime,c\n0,1\n", "a unit above the header is not used"},
       {"time,c\n0,1\n#1,2\n", "left out as a comment"},
       {"time,c,note\n0,1,\"a\n1,2,\"b\n", "quote is not closed"},
       {"-1,n.d.\n0,1\n", "taken as a title"},
       {"time,c,unit\n0,1,ug/L\n", "holds units"},
       {"time c sd\n0 1 0.1\n24   2\n", "short of a cell"},
       {"time,c\n-2,1\n0,2\n", "only its last value is used"},
       {"Time_h_,Conc__g_L_\n0,1\n", "may have lost a µ"},
       {"0,1\n0,5\n", "header that pandas gives"},
       {"time,c (Mg/L)\n0,1\n", "read as mega"}}));
  const Case the_case = with_table(bytes);
  CAPTURE(bytes);
  REQUIRE(the_case.warnings.size() == 1);
  CHECK(has(the_case.warnings[0].cause, cause));
  CHECK(with_table("Run 3\nTime..a.,Br..mg.L.\n0,1\n# 1,2\n").warnings.empty());
}

TEST_CASE("relative data are shares of c0") {
  CHECK(with_table("time,C/C0\n0,0.5\n", ", c0: 2 g/L").top.concentration[0].after(0) ==
        near(1000).epsilon(rounding));
  CHECK(with_table("time,C/C0 (%)\n0,50\n", ", c0: 8").top.concentration[0].after(0) ==
        near(4).epsilon(rounding));
}

TEST_CASE("a guessed unit that does not fit leaves the values as they are") {
  const Case the_case = with_table("time,pH,well.a\n0,7,3\n", ", column: well.a");
  CHECK(the_case.top.concentration[0].after(0) == 3);
  CHECK(has(the_case.warnings.at(0).cause, "no unit is recognised"));
}

TEST_CASE("negative depths are distances below the top") {
  const Scratch scratch;
  const std::string profile = GENERATE(as<std::string>(), "{linear: [[-4, 0], [-2, 4], [0, 12]]}",
                                       "{linear: [[0, 12], [-2, 4], [-4, 0]]}", "depth,c\n-4,0\n-2,4\n0,12\n",
                                       "z,c\n0,12\n-2,4\n-4,0\n");
  const Case the_case = example(
      "landfill", {"initial=" + (profile[0] == '{' ? profile
                                                   : "{interpolation: linear, file: " +
                                                         scratch.write("p.csv", profile).string() + "}")});
  CHECK(the_case.initial[0].after(1) == 8);
  CHECK(the_case.initial[0].after(3) == 2);
  CHECK(has(the_case.warnings.at(0).cause, "the depths are negative"));
}
