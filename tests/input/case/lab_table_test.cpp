#include "support.hpp"

namespace {

Case with_inflow(const std::string& text, const std::string& keys = "",
                 Overrides overrides = {"start=2024-02-28 22:00"}) {
  const Scratch scratch;
  overrides.push_back(fmt::format("top.concentration={{interpolation: steps, file: {}, {}}}",
                                  scratch.write("in.csv", text).string(), keys));
  return parse_case(R"(
units: {length: cm, time: h, concentration: mg/L}
flow: {discharge: 0.5 mL/min, area: 3 cm2}
layers: [{thickness: 20, porosity: 0.4, dispersivity: 0.5}]
top: {type: inflow}
bottom: {type: outflow}
output: {times: [8], depths: [20]}
)",
                    overrides);
}

}  // namespace

TEST_CASE("a dated table reads the same however it was saved") {
  const auto [text, keys] = GENERATE(table<std::string, std::string>(
      {{"Date,c\n2024-02-28 22:00,90\n2024-03-01 04:30,30\n", ""},
       {"Started,2024-01-01\n\ntime,c\n2024-02-28T22:00:00,90\n2024-03-01T04:30:00.000,30\nPrinted,2024-04-"
        "01\n",
        ""},
       {"Datum;Konz. (mg/L)\n28.02.2024 22:00;90,0\n1.3.2024 4:30;30\n", ""},
       {"Date\tc\n2/28/2024 10:00 PM\t90\n3/1/2024 4:30:00 AM\t30\n", ""},
       {"Date,c\n28-Feb-24 22:00,90\n\"Friday, March 1st, 2024 04:30\",30\n", ""},
       {"Date;c\n28 févr. 2024 22:00;90\n1. März 2024, 04:30;30\n", ""},
       {"Date Time c\n2024/02/28 22:00 90\n2024/03/01 04:30 30\n", ""},
       {"Date,Time,c\n2024-03-01,04:30,30\n2024-02-28,22:00,90\n", ""},
       {"2024-02-28 22:00,90\n2024-03-01 04:30,30\n", ""},
       {"Analysed,Sampled,c\n2024-05-01,2024-02-28 22:00,90\n2024-05-01,2024-03-01 04:30,30\n",
        "time_column: Sampled"},
       {"Day,Hour,c\n0,0:00,90\n1,6:30,30\n", "time_column: [Day, Hour]"},
       {"Date,Day,T,c\n2024-02-28 22:00,0,21.5,90\n2024-03-01 04:30,2,21,30\n", ""},
       {"Time (h:mm),c\n0:00,90\n30:30,30\n", ""},
       {"Time,c\nmm:ss,mg/L\n0:00,90\n1830:00,30\n", ""},
       {"Volume (mL),c\n0,90\n915,30\n", ""},
       {"Run,Port,time,c\nA,1,0,5\nB,1.0,0,90\nB,2,0,7\npump checked, all well\nB,1,30.5,30\n",
        "where: {Run: B, Port: 1}"},
       {"Time,Inflow,,Outflow,\n(min),Br,Cl,Br,Cl\n0,90,1,2,3\n1830,30,1,2,3\n", "column: Inflow Br"},
       {"time,NO3 (mgN/L)\n0,90\n30.5,30\n", ""},
       {"time,PO4 (ug/L as P)\n0,90000\n30.5,30000\n", ""},
       {"time,c\nh,g NO3-N L-1\n0,0.09\n30.5,0.03\n", ""}}));
  CAPTURE(text);
  const Case the_case = with_inflow(text, keys);
  const std::vector<Series::Point>& points = the_case.top.concentration[0].points();
  REQUIRE(points.size() == 2);
  CHECK(points[0].at == 0);
  CHECK(points[0].value == near(90).epsilon(rounding));
  CHECK(points[1].at == near(30.5).epsilon(rounding));
  CHECK(points[1].value == near(30).epsilon(rounding));
}

TEST_CASE("the order of day and month is settled or refused") {
  const auto second_time = [](const std::string& header, const std::string& keys) {
    return with_inflow(header + ",c\n01/01/2024,9\n01/02/2024,3\n", keys, {"start=2024-01-01"})
        .top.concentration[0]
        .points()
        .at(1)
        .at;
  };
  CHECK(has(refusal([&] { second_time("Date", ""); }), "date_order: day_first"));
  CHECK(second_time("Date", "date_order: month_first") == 24);
  CHECK(second_time("Date (dd/mm/yyyy)", "") == 31 * 24);
  CHECK(has(refusal([] { with_inflow("Date,c\n28/02/2024,9\n02/29/2024,3\n"); }), "no day 2 in month 29"));
  CHECK(has(refusal([] { with_inflow("time,c\n0,1\n", "", {"start=01/02/2024"}); }), "could be swapped"));
}

TEST_CASE("times in a table that would be misread are refused") {
  const auto cause = [](const std::string& text, const std::string& keys = "") {
    return refusal([&] { with_inflow(text, keys); });
  };
  CHECK(has(cause("Date,c\n2024-02-28,9\n2023-02-29,3\n"), "no day 29 in month 2"));
  CHECK(has(cause("Date,Time,c\n2024-02-28,22:00,9\n,23:00,3\n"), "no date beside it"));
  CHECK(
      has(cause("Date;Zeit;c\n2024-02-28;5:00 nachm.;9\n2024-02-29;5:00 nachm.;3\n"), "is not a clock time"));
  CHECK(has(cause("Clock time,c\n22:00,9\n01:00,3\n"), "add a column of dates"));
  CHECK(has(cause("time,c\n0,1\n1,2\nsecond run\n0,3\n"), "breaks the data"));
  CHECK(has(cause("Run,time,c\nA,0,1\n", "where: {Run: a}"), "no row has 'a' under 'Run'"));
  CHECK(has(cause("time,c\n0,1\n", "sheet: 1"), "no workbook"));
  CHECK(has(refusal([] { with_inflow("Date,c\n2024-02-28,9\n", "", {}); }), "needs the case's start"));
}

TEST_CASE("zones, notes and clock times are accounted for") {
  const auto last = [](const Case& the_case) { return the_case.top.concentration[0].points().back().at; };
  CHECK(last(with_inflow("Date,c\n2024-03-30T12:00+01:00,9\n2024-03-31T12:00+02:00,3\n", "",
                         {"start=2024-03-30 11:00Z"})) == 23);
  const Case clocked = with_inflow("Time,c\n22:00,9\n23:30,3\n");
  CHECK(last(clocked) == 1.5);
  CHECK(has(clocked.warnings.at(0).cause, "times of day"));
  CHECK(has(with_inflow("time,c\n0,1\nleak\n1,2\n,,mended\n2,1\n").warnings.at(0).cause,
            "2 rows from this one on hold only a note"));
}

TEST_CASE("a time or a value that may have been taken wrongly is remarked on") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>(
      {{"Date;Time;c\n2024-02-28;0.00;1\n2024-02-29;10.30;2\n", "not from the dates"},
       {"Date,Elapsed (h),c\n2024-02-28 22:00,0,1\n2024-03-01 22:00,2,2\n", "which disagree"},
       {"Time (h),Br,Time2 (h),c\n0,1,0,1\n1,2,3,2\n", "not from 'Time2 (h)'"},
       {"time,flag,c\n0,,1\n1,<,0.5\n", "stands apart from its value"}}));
  CHECK(has(with_inflow(text).warnings.at(0).cause, cause));
  CHECK(with_inflow("Date,Elapsed (h),c\n2024-02-28,0,1\n2024-03-01,48,2\n").warnings.empty());
}

TEST_CASE("a volume is the time by which it has been pumped") {
  const auto time_of = [](const std::string& discharge, double volume) {
    return with_inflow(fmt::format("V (mL),c\n0,1\n{},0\n", volume), "", {"flow.discharge=" + discharge})
        .top.concentration[0]
        .points()
        .at(1)
        .at;
  };
  CHECK(time_of("{steps: [[0, 10], [2, 0], [5, 4]]}", 28) == near(7).epsilon(rounding));
  CHECK(time_of("{steps: [[0, 10], [2, 0], [5, 4]]}", 20) == 2);
  CHECK(time_of("{linear: [[0, 0], [10, 10]]}", 8) == near(4).epsilon(rounding));
  const Case round =
      with_inflow("0,1\n", "", {"flow={discharge: 1 mL/min, diameter: 20 mm}", "output.times=[1 pv]"});
  CHECK(round.darcy_flux.after(0) == near(60 / M_PI).epsilon(rounding));
  CHECK(round.output.times[0] == near(8 * M_PI / 60).epsilon(rounding));
  CHECK(has(refusal([] { with_inflow("0,1\n", "", {"flow={discharge: 1}"}); }), "'diameter' is missing"));
  CHECK(has(refusal([] { with_inflow("0,1\n", "", {"flow.darcy_flux=1"}); }), "the place of"));
}

TEST_CASE("a mass that is counted as an element is not mixed with another basis") {
  const auto read = [](const std::string& unit, const std::string& molar_mass) {
    return with_inflow("time,c (mg-N/L)\n0,28\n", "",
                       {"units.concentration=" + unit, "molar_mass=" + molar_mass});
  };
  CHECK(read("mmol/L", "14 g/mol").top.concentration[0].after(0) == near(2).epsilon(rounding));
  CHECK(has(refusal([&] { read("mmol/L", "62 g/mol"); }), "counted as N"));
  CHECK(has(refusal([&] { read("mg/L as NO3", "62 g/mol"); }), "counts the solute as N"));
  CHECK(has(read("mg/L", "62 g/mol").warnings.at(0).cause, "must be counted as N"));
  CHECK(read("mg/L as N", "14 g/mol").warnings.empty());
  const auto under = [](const std::string& header) {
    return refusal([&] {
      with_inflow("time," + header + "\n0,28\n", "", {"units.concentration=mM", "molar_mass=62 g/mol"});
    });
  };
  CHECK(has(under("NO3-N (mg/L)"), "counted as N"));
  CHECK(under("Br-B (mg/L)").empty());
}

TEST_CASE("times in a case may be dates, and its results then have them") {
  const Case the_case = with_inflow(
      "0,1\n", "", {"start=2024-02-28 22:00", "output.times=[1:30, 2024-03-01]", "output.limit=0.5"});
  CHECK(the_case.output.times == std::vector{1.5, 26.0});
  const Scratch scratch;
  write_results(the_case, solve(the_case), scratch.path);
  for (const char* table : {"concentrations.csv", "mass_balance.csv"}) {
    CHECK(has(scratch.read(table), ",date\n"));
    CHECK(scratch.read(table).ends_with(",2024-03-01 00:00:00\n"));
  }
  CHECK(has(scratch.read("peaks.csv"), ",2024-02-28 22:4"));
  CHECK(
      has(refusal([] {
            with_inflow("0,1\n", "", {"start=2024-02-28", "reactions={type: decay, half_life: 2024-03-01}"});
          }),
          "not a date"));
}
