#include "fuzz.hpp"

#include <random>

#include "input/import/samples.hpp"
#include "input/text/text.hpp"
#include "support.hpp"

TEST_CASE("damaged text is read or refused, and breaks no reader") {
  const auto [name, sample] = GENERATE(table<std::string, std::string>(
      {{"units", "7.5×10⁻⁶ cm^2/(1 d)"},
       {"units", "1 000,5 m2 s-1"},
       {"formula", "1 < t < 2 && B ? min (A, 0.5) * exp(-z) : 0"},
       {"yaml",
        "title: \"a\\_b\"\nunits: {length: m, time: &t d}\nlayers:\n- {<<: {porosity: 1}, thickness: !cm 4}\n"
        "top: {type: zero_flux}\nbottom: {type: zero_flux}\noutput: {times: 1 000}\n"},
       {"date", "Fri, 1 March 2024 8:30:15 PM +01:00"},
       {"series",
        "Date,Time,Br "
        "(mgN/L)\n2024-03-01,08:00,0.5\nnote\n2024-03-02,9:30,<0.1\n2024-03-03,9:30,2\n2024-03-04,9:30,1\n"},
       {"sheet",
        "<w><sheetData><row r='2'><c r='B2' s='4'><v>45350.5</v></c><c t='s'><v>0</v></c></row></sheetData>"
        "<mergeCells><m ref='B2:B3'/></mergeCells></w>~<si><t>5</t></si>"},
       {"hydrus", selector_sample + "~" + profile_sample + "~" + atmosphere_sample},
       {"cxtfit", cxtfit_sample},
       {"table", "Run 3\n\"Time (h)\";c [mg/L]\n0;1,5\n# late\n2;2,5e3\n"}}));
  const std::string letters = " \n\t\",;.#-+^/()[]{}:&*!<>=?'\\0123456789eEmdgL\xC2\xB5\xFF";
  std::mt19937 engine(1);
  int accepted = 0;
  constexpr int rounds = 2000;
  for (int round = 0; round < rounds; ++round) {
    std::string text = sample;
    for (std::size_t edits = 1 + engine() % 3; edits > 0; --edits) {
      const std::size_t at = engine() % text.size();
      const std::size_t removed = engine() % 3;
      text.replace(at, removed, 1, letters[engine() % letters.size()]);
    }
    CAPTURE(text);
    accepted += fuzz_targets().at(name)(input::decode(text)) ? 1 : 0;
  }
  CHECK((accepted > 0 && accepted < rounds));
}
