// docs/architecture.md says how to run these under libFuzzer. fuzz_test.cpp gives each a short, seeded run.
#include "fuzz.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "input/case/readers.hpp"
#include "input/tables/table.hpp"
#include "input/text/units.hpp"
#include "input/text/yaml.hpp"
#include "seepline/seepline.hpp"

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
    for (const TableColumn& column : table.columns()) {
      names_a_scale(column);
      promise(std::ranges::all_of(column.likely_units, is_unit), "a likely unit is one");
    }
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

/// The formula is that of a reaction in a flask, and is evaluated with and without solute.
bool read_formula(const std::string& text) {
  const Node rate{.kind = Node::Kind::scalar, .key = "rate", .text = text};
  const Node reaction{.kind = Node::Kind::map,
                      .children = {{.kind = Node::Kind::scalar, .key = "type", .text = "formula"}, rate}};
  static const Registry registry;
  const Source source{"case", ""};
  Tables tables("");
  Reader reader(source, reaction, tables, registry);
  reader.species = {"A", "B"};
  const std::vector<Reaction> reactions = read_reactions(reader, {&reaction, "reactions"});
  if (!reader.problems.empty()) return false;
  for (const Reaction& one : reactions) {
    const std::unique_ptr<Law> copy = one.law->clone();
    for (const double c : {0.0, 0.5}) {
      const std::vector<double> inputs(one.inputs.size(), c);
      const Conditions<double> at{c, inputs, 1, 1, 1e-9};
      const double own = (*one.law)(at);
      const double copied = (*copy)(at);
      promise(own == copied || std::isnan(own) || text.find("rnd") != std::string::npos,
              "a copy gives the same rate");
    }
  }
  return true;
}

bool same_values(const Node& a, const Node& b) {
  return a.kind == b.kind && a.key == b.key && a.text == b.text &&
         std::ranges::equal(a.children, b.children, same_values);
}

bool is_plain_text(const Node& node) {
  const auto is_printed = [](char letter) { return letter >= ' ' && letter <= '~'; };
  promise(is_utf8(node.text) && is_utf8(node.key), "text is UTF-8");
  bool is_plain = std::ranges::all_of(node.text + node.key, is_printed);
  for (const Node& child : node.children) is_plain &= is_plain_text(child);
  return is_plain;
}

/// What is read must read the same once it is written out, as fitted.yaml is. Then it is read as a case.
bool read_yaml(const std::string& text) {
  std::vector<Problem> problems;
  std::vector<Problem> warnings;
  try {
    Node root = parse_yaml({"case", text}, problems, warnings);
    drop_overridden(root, root);
    if (!is_plain_text(root) || !problems.empty() || !root.is_map()) return false;
    promise(same_values(root, parse_yaml({"copy", to_yaml(root, Aliases::kept)}, problems, warnings)),
            "a case is written as it was read");
    if (lower_case(text).find("file") == std::string::npos) parse_case(text);
    return true;
  } catch (const InputError& error) {
    promise(is_utf8(error.what()), "a message is UTF-8");
    return false;
  }
}

}  // namespace

const std::map<std::string, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string, FuzzTarget> targets = {
      {"units", read_value}, {"table", read_table}, {"formula", read_formula}, {"yaml", read_yaml}};
  return targets;
}

}  // namespace seepline::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const name = std::getenv("SEEPLINE_FUZZ");
  static const auto target = seepline::test::fuzz_targets().at(name == nullptr ? "table" : name);
  target(seepline::input::decode({reinterpret_cast<const char*>(bytes), size}));
  return 0;
}
