#include "input/workbooks.hpp"
#include "support.hpp"

namespace {

/// Rows parted by `;` and cells by `|`. A cell is a number, `STYLE:number`, XML or else text.
std::string sheet_of(const std::string& rows, const std::string& more = "") {
  std::string xml = "<worksheet><sheetData>";
  std::istringstream lines(rows);
  for (std::string line; std::getline(lines, line, ';');) {
    xml += "<row>";
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, '|');) {
      xml += cell.empty()     ? "<c/>"
             : cell[0] == '<' ? cell
             : cell.size() > 2 && cell[1] == ':'
                 ? fmt::format("<c s='{}'><v>{}</v></c>", cell[0], cell.substr(2))
             : std::isdigit(cell[0]) != 0 ? "<c><v>" + cell + "</v></c>"
                                          : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
    }
    xml += "</row>";
  }
  return xml + "</sheetData>" + more + "</worksheet>";
}

Case with_workbook(const std::string& bytes, const std::string& keys = "sheet: Data") {
  const Scratch scratch;
  return example(
      "landfill",
      {"units.time=h", "start=2024-02-28 22:00",
       fmt::format("top={{type: concentration, concentration: {{interpolation: steps, file: {}, {}}}}}",
                   scratch.write("in.xlsx", bytes).string(), keys)});
}

std::string merged(const std::vector<std::string>& ranges) {
  std::string xml = "<mergeCells>";
  for (const std::string& range : ranges) xml += "<mergeCell ref='" + range + "'/>";
  return xml + "</mergeCells>";
}

}  // namespace

TEST_CASE("a sheet reads the same however it was laid out") {
  const auto [parts, keys] = GENERATE(table<WorkbookParts, std::string>(
      {{workbook_parts(sheet_of("Title;;time|c;0|90;6|30")), "sheet: Data"},
       {workbook_parts(
            sheet_of("<c t='s'><v>0</v></c>|<c t='s'><v>1</v></c>;0|0.09;360|<c><f>B2/3</f><v>3E-2</v></c>"),
            "<si><t>Time\n(min)</t></si><si><r><t xml:space='preserve'>Br "
            "</t></r><r><t>(g/L)</t></r><rPh><t>x</t></rPh></si>"),
        "sheet: 2"},
       {workbook_parts(sheet_of("Date|c;4:45350.916666666664|90;4:45351.166666666664|30")), "sheet: data"},
       {workbook_parts(sheet_of("Date|c;4:43888.916666666664|90;4:43889.166666666664|30"), "",
                       "date1904='1'"),
        "sheet: Data"},
       {workbook_parts(
            sheet_of("Day|Clock|c;1:45350|2:0.91666666666666663|90;1:45351|2:0.16666666666666666|30")),
        "sheet: Data"},
       {workbook_parts(sheet_of("Time|c;5:0|90;5:0.25|30")), "sheet: Data"},
       {workbook_parts(sheet_of("Elapsed|c;2:0|90;2:0.25|30")), "sheet: Data"},
       {workbook_parts(sheet_of("time|C/C0;0|3:0.9;6|3:0.3")), "sheet: Data, c0: 100"},
       {workbook_parts(
            sheet_of("Tests;Time (min)|Inflow (g/L)||Outflow (g/L);|Br|Cl|Br|Cl;0|0.09|1|2|3;360|0.03|1|2|3",
                     merged({"A1:E1", "A2:A3", "B2:C2", "D2:E2"}))),
        "sheet: Data, column: Inflow Br"},
       {workbook_parts(sheet_of("Run|time|c;A|0|1;|6|2;B|0|90;|6|30", merged({"A2:A3", "A4:A5"}))),
        "sheet: Data, where: {Run: B}"},
       {workbook_parts("<x:worksheet><x:sheetData><x:row r='2'><x:c r='B2'><x:v>0</x:v></x:c><x:c "
                       "r='D2'><x:v>90</x:v></x:c></x:row><x:row r='3'/>"
                       "<x:row r='7'><x:c r='B7'><x:v>6</x:v></x:c><x:c "
                       "r='D7'><x:v>30</x:v></x:c></x:row></x:sheetData></x:worksheet>"),
        "sheet: Data"}}));
  CAPTURE(parts.at("xl/worksheets/sheet1.xml"));
  const Case the_case = with_workbook(zipped(parts), keys);
  const std::vector<Series::Point>& points = the_case.top.concentration[0].points();
  REQUIRE(points.size() == 2);
  CHECK(points[0].at == 0);
  CHECK(points[0].value == near(90).epsilon(rounding));
  CHECK(points[1].at == near(6).epsilon(rounding));
  CHECK(points[1].value == near(30).epsilon(rounding));
}

TEST_CASE("a long sheet is read whole, across the pieces that it is unpacked in") {
  std::string rows = "time|c";
  for (int i = 0; i < 20'000; ++i) rows += fmt::format(";{}|{}", i, i % 7);
  const Series series = with_workbook(zipped(workbook_parts(sheet_of(rows)))).top.concentration[0];
  REQUIRE(series.points().size() == 20'000);
  CHECK(series.after(19'999) == 19'999 % 7);
}

TEST_CASE("a workbook that cannot be read is refused with its cause") {
  const std::string sheet = sheet_of("time|c;0|90;6|30");
  const std::string whole = zipped(workbook_parts(sheet));
  std::string flipped = whole;
  flipped[whole.find("<v>90") + 3] = '8';
  std::string repeating = "time|c";
  for (int i = 0; i < 600; ++i) repeating += ";0|<c t='s'><v>0</v></c>";
  const auto cause = [](const std::string& bytes, const std::string& keys = "sheet: Data") {
    return refusal([&] { with_workbook(bytes, keys); });
  };
  CHECK(has(cause("\xD0\xCF\x11\xE0 and so on"), "save it as .xlsx"));
  CHECK(has(cause(whole.substr(0, whole.size() / 2)), "cut short"));
  CHECK(has(cause(flipped), "checksum"));
  CHECK(has(cause(zipped({{"content.xml", "<office/>"}})), ".ods"));
  CHECK(has(cause(zipped(workbook_parts(sheet), 2'000'000'000)), "over the limit of 200 MB"));
  CHECK(has(
      cause(zipped(workbook_parts(sheet_of(repeating), "<si><t>" + std::string(100'000, 'x') + "</t></si>"))),
      "over the limit of 50 MB"));
  CHECK(has(cause(zipped(workbook_parts(sheet.substr(0, 90)))), "not well-formed"));
  CHECK(has(cause(zipped(workbook_parts(sheet_of("time|c;0|<c t='s'><v>4</v></c>")))),
            "a text that it does not hold"));
  CHECK(has(cause(zipped(workbook_parts(sheet_of("time|c;0|1;6|<c><f>B2</f></c>")))),
            "in.xlsx[Data]:3:3: error"));
  CHECK(has(cause(zipped(workbook_parts(sheet_of("time|c;0|1;6|<c t='e'><v>#DIV/0!</v></c>")))),
            "not a number"));
  CHECK(has(cause(zipped(workbook_parts(sheet_of("Date|c;45350.9|1;45351|2")))), "format it as a date"));
  CHECK(has(cause(zipped(workbook_parts(sheet_of("time|raw|c;0|1|<c><f>B2</f></c>")))), "no stored value"));
  CHECK(has(cause(whole, "sheet: Date"), "Did you mean 'Data'?"));
  CHECK(has(with_workbook(whole, "column: c").warnings.at(0).cause, "first of the sheets Old, Data"));
}
