// docs/architecture.md says how to run these under libFuzzer. fuzz_test.cpp gives each a short, seeded run.
#include "fuzz.hpp"

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "input/tables/table.hpp"
#include "input/text/units.hpp"

namespace seepline::test {
namespace {

using namespace input;

void promise(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

bool read_value(const std::string& text) {
  UnitSystem units;
  units.set_concentration("mg/L");
  try {
    const Number number = parse_number(text);
    promise(std::isfinite(number.value), "a number is finite");
    promise(units.factor(number.unit, "length2/time", 10) > 0, "a unit has a size");
    return true;
  } catch (const Unreadable&) {
    return is_unit(text);
  }
}

bool read_table(const std::string& text) {
  try {
    const Table table({"table", text});
    for (std::size_t row = 0; row < table.rows(); ++row) {
      for (std::size_t column = 0; column < table.columns().size(); ++column) {
        promise(table.offset(row, column) <= text.size(), "a cell lies in its file");
        table.number(row, column);
      }
    }
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const Unreadable&) {
    return false;
  }
}

}  // namespace

const std::map<std::string, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string, FuzzTarget> targets = {{"units", read_value}, {"table", read_table}};
  return targets;
}

}  // namespace seepline::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const name = std::getenv("SEEPLINE_FUZZ");
  static const auto target = seepline::test::fuzz_targets().at(name == nullptr ? "table" : name);
  target(seepline::input::decode({reinterpret_cast<const char*>(bytes), size}));
  return 0;
}
