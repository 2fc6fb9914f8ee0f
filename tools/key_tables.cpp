/// The reference tables of the manual.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "chemistry/law_keys.hpp"
#include "model/case_keys.hpp"
#include "reference.hpp"

namespace seepline::tools {
namespace {

std::string range_of(const Key& key) {
  if (!key.choices.empty()) return fmt::format("`{}`", fmt::join(key.choices, "`, `"));
  const auto [low, high, is_open] = key.range;
  if (!std::isfinite(low)) return "";
  if (!std::isfinite(high)) return fmt::format("{} {:g}", is_open ? ">" : "≥", low);
  return fmt::format("{}{:g} to {:.16g}", is_open ? "> " : "", low, high);
}

std::string default_of(const Key& key, void* blank) {
  if (key.is_required()) return "required";
  if (!key.default_words.empty()) return key.default_words;
  if (!key.member || blank == nullptr) return "none";
  const auto number = [](double value) { return fmt::format("{:g}", value); };
  return std::visit(
      Overloaded{[&](double* own) { return number(*own); },
                 [&](Series* own) { return number(own->after(0)); },
                 [&](BySpecies<double>* own) { return number((*own)[0]); },
                 [&](BySpecies<Series>* own) { return number((*own)[0].after(0)); },
                 [&](const Choice& own) { return "`" + key.choices.at(own.get(own.member)) + "`"; },
                 [](const auto&) { return std::string("none"); }},
      key.member(blank));
}

std::string unit_of(const Key& key) {
  std::string unit = key.unit;
  if (unit.empty() && std::isfinite(key.range.low)) return "–";
  for (const auto& [plain, typeset] : {std::pair("*", " × "), std::pair("2", "²"), std::pair("3", "³")}) {
    if (const std::size_t at = unit.find(plain); at != std::string::npos) unit.replace(at, 1, typeset);
  }
  return unit;
}

struct Rows {
  bool has_types = false;
  bool goes_within = true;
  std::string text = {};

  void add(const std::vector<Key>& keys, void* blank, const std::string& prefix, const std::string& types) {
    for (const Key& key : keys) {
      if (has_types && key.name == "type") continue;
      const std::string own_types =
          key.types.empty() ? types : fmt::format("`{}`", fmt::join(key.types, "`, `"));
      const std::string marks = std::string(key.axis == "time" ? "◷" : "") + (key.by_species ? "†" : "");
      const std::string help =
          has_types || key.types.empty() ? key.help : "type " + own_types + ": " + key.help;
      text += fmt::format("|{} `{}{}`{}{} | {}{} | {} | {} | {} |\n", has_types ? " " + own_types + " |" : "",
                          prefix, key.name, marks.empty() ? "" : " ", marks, help,
                          key.needs_section ? "; in a section only" : "", unit_of(key), range_of(key),
                          default_of(key, blank));
      const char* link = key.form == Form::blocks_by_path ? ".PATH." : ".";
      if (key.table != nullptr && goes_within && !key.is_listed_elsewhere)
        add(key.table->keys, key.table->blank.get(), prefix + key.name + link, own_types);
    }
  }
  std::string table() const {
    return fmt::format("|{} key | meaning | unit | range | default |\n|{}---|---|---|---|---|\n{}",
                       has_types ? " `type` |" : "", has_types ? "---|" : "", text);
  }
};

std::string law_table(const std::vector<chemistry::LawKeys>& laws, const KeyTable& common) {
  Rows rows{true};
  for (const auto& [type, summary, keys] : laws) {
    rows.text += fmt::format("| `{}` | | {} | | | |\n", type, summary);
    rows.add(keys, nullptr, "", "");
  }
  rows.add(common.keys, nullptr, "", "any");
  return rows.table();
}

}  // namespace

std::string key_table(const std::string& block) {
  if (block == "reactions") return law_table(chemistry::reaction_types({}), reaction_keys());
  if (block == "sorption") return law_table(chemistry::isotherm_types({}), isotherm_keys());
  const KeyTable& table = block == "case" ? case_keys() : *case_keys().row(block).table;
  Rows rows{!table.type_of(table.blank.get()).empty(), block != "case"};
  rows.add(table.keys, table.blank.get(), "", "");
  return rows.table();
}

}  // namespace seepline::tools
