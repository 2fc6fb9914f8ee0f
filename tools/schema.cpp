/// The JSON Schema of a case.
#include <nlohmann/json.hpp>

#include "chemistry/law_keys.hpp"
#include "model/case_keys.hpp"
#include "reference.hpp"

namespace seepline::tools {
namespace {

using Json = nlohmann::ordered_json;

Json defined(const std::string& name) { return {{"$ref", "#/definitions/" + name}}; }
Json either(const Json& one, const Json& other) { return {{"anyOf", Json::array({one, other})}}; }
Json list_of(const Json& item) { return {{"type", "array"}, {"items", item}}; }
Json map_of(const Json& value) { return {{"type", "object"}, {"additionalProperties", value}}; }

Json block(const KeyTable& table);

bool is_solute_boundary(const Key& key) {
  return &key == &case_keys().row("top") || &key == &case_keys().row("bottom");
}

Json single_value(const Key& key) {
  switch (key.form) {
    case Form::text:
      return {{"type", Json::array({"string", "number"})}};
    case Form::whole: {
      Json whole = {{"type", "integer"}};
      if (std::isfinite(key.range.high))
        whole.update({{"minimum", std::lround(key.range.low)}, {"maximum", std::lround(key.range.high)}});
      return whole;
    }
    case Form::choice:
      return {{"enum", key.choices}};
    case Form::axis:
      return defined("axis");
    case Form::points:
      return list_of({{"type", "array"}, {"items", defined("number")}, {"minItems", 2}, {"maxItems", 2}});
    case Form::block:
      return is_solute_boundary(key) ? defined("boundary") : block(*key.table);
    case Form::numbers_by_name:
      return map_of(defined("number"));
    case Form::values_by_name:
      return {{"type", "object"}};
    case Form::blocks_by_path:
      return map_of(key.is_list ? either(defined("axis"), block(*key.table)) : block(*key.table));
    case Form::sorption:
      return defined("isotherm");
    case Form::reactions:
      return defined("reaction");
    default:
      return defined(key.axis.empty() ? "number" : "series");
  }
}

Json value(const Key& key) {
  Json one = single_value(key);
  if (key.form != Form::choice && !key.choices.empty()) one = either({{"enum", key.choices}}, one);
  if (key.form == Form::block && !key.unit.empty()) one = either(defined("number"), one);
  if (key.by_species) one = either(one, map_of(one));
  if (key.form == Form::reactions || (key.is_list && key.form != Form::blocks_by_path))
    one = either(one, list_of(one));
  // In draft 7, what stands beside a reference is ignored.
  Json described = {{"description", key.unit.empty() ? key.help : key.help + " [" + key.unit + "]"}};
  described.update(one.contains("$ref") ? Json{{"allOf", Json::array({one})}} : one);
  return described;
}

Json object(const std::vector<Key>& keys, std::string_view type = "") {
  Json whole = {{"type", "object"}, {"additionalProperties", false}, {"properties", Json::object()}};
  for (const Key& key : keys) {
    if (!key.is_for(type)) continue;
    // Two rows of one name are two ways to write it.
    Json& known = whole["properties"][key.name];
    known = key.name == "type" && !type.empty() ? Json::object()
            : known.is_null()                   ? value(key)
                                                : either(known, value(key));
    if (key.is_required()) whole["required"].push_back(key.name);
  }
  return whole;
}

/// A block whose keys depend on its `type`.
Json typed(const Json& types, const std::vector<std::pair<std::string, Json>>& variants) {
  Json whole = {{"type", "object"}, {"required", Json::array({"type"})}, {"properties", {{"type", types}}}};
  for (const auto& [type, keys] : variants)
    whole["allOf"].push_back({{"if", {{"properties", {{"type", {{"const", type}}}}}}}, {"then", keys}});
  return whole;
}

Json block(const KeyTable& table) {
  if (table.type_of(table.blank.get()).empty()) return object(table.keys);
  std::vector<std::pair<std::string, Json>> variants;
  for (const std::string& type : table.keys[0].choices) variants.emplace_back(type, object(table.keys, type));
  Json whole = typed(value(table.keys[0]), variants);
  if (table.keys[0].is_required()) return whole;
  // With no type, a block has the keys of the first.
  whole.erase("required");
  for (std::size_t i = 1; i < variants.size(); ++i) whole["allOf"][i]["if"]["required"] = {"type"};
  return whole;
}

/// A program may register more laws, so any other type passes.
Json law(const std::vector<chemistry::LawKeys>& laws, const KeyTable& common) {
  std::vector<std::string> names;
  std::vector<std::pair<std::string, Json>> variants;
  for (const auto& [type, summary, own] : laws) {
    std::vector<Key> keys = own;
    keys.insert(keys.begin(), common.keys.begin(), common.keys.end());
    names.push_back(type);
    variants.emplace_back(type, object(keys, type));
  }
  return typed(either({{"enum", names}}, {{"type", "string"}}), variants);
}

}  // namespace

std::string json_schema() {
  const Registry registry;
  Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                 {"$comment", "Written by scripts/reference"},
                 {"title", "Seepline case"}};
  schema.update(block(case_keys()));
  const Json stretch = either(defined("number"), block(axis_keys()));
  schema["definitions"] = {{"number",
                            {{"description", "A number in the case's units, or with its own unit"},
                             {"type", Json::array({"number", "string"})}}},
                           {"series", either(defined("number"), block(series_keys()))},
                           {"axis", either(stretch, list_of(stretch))},
                           {"boundary", block(*case_keys().row("top").table)},
                           {"isotherm", law(chemistry::isotherm_types(registry), isotherm_keys())},
                           {"reaction", law(chemistry::reaction_types(registry), reaction_keys())}};
  return schema.dump(1) + "\n";
}

}  // namespace seepline::tools
