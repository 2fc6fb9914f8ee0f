#include "input/case/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/case/values.hpp"
#include "model/labels.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"

namespace seepline::input {
namespace {

/// The words that an entry lists, if its key names a choice of the case.
std::optional<study::Distribution> add_choice(Reader& reader, const Entry& entry, const Reader& source,
                                              std::vector<study::Parameter>& parameters) {
  const auto [node, rest] = follow(source.root(), entry.node->key);
  const auto known = source.journal->choices.find(node);
  if (!rest.empty() || known == source.journal->choices.end()) return std::nullopt;
  const std::vector<std::string>& words = known->second;
  parameters.push_back({entry.node->key, "", 0, words});
  study::Distribution list;
  if (entry.node->is_map() || entry.items().empty()) {
    reader.refuse(entry, "a choice can only be varied over a list of its words", suggest("", words));
    return list;
  }
  for (const Entry& item : entry.items())
    list.values.push_back(static_cast<double>(
        reader.choice(item, std::vector<std::string_view>(words.begin(), words.end())).value_or(0)));
  return list;
}

study::Distribution read_distribution(Reader& reader, const Entry& entry, const Measure& measure) {
  using Type = study::Distribution::Type;
  study::Distribution distribution;
  if (!entry.node->is_map()) {
    for (const Entry& item : entry.items()) distribution.values.push_back(reader.number(item, measure));
    if (distribution.values.empty()) reader.refuse(entry, "the list is empty", "Give one or more values.");
    return distribution;
  }
  if (entry.node->find("from") != nullptr) return {.values = read_axis(reader, entry, measure.unit)};
  Block block(reader, entry, *sweep_keys().row("vary").table);
  const Entry name = block.get("type") ? block.get("type") : block.get("distribution");
  if (!name)
    reader.refuse(entry, "the distribution has no type", "Write it like {type: uniform, min: 1, max: 2}.");
  const std::optional<std::size_t> index = reader.choice(name, distribution_names);
  if (!index) {
    block.abandon();
    return distribution;
  }
  const Type type = distribution.type = static_cast<Type>(*index + 1);
  const bool has_tails = type == Type::normal || type == Type::lognormal;
  const bool is_positive = type == Type::log_uniform || type == Type::lognormal;
  distribution.range = read_range(block, measure, !has_tails, is_positive ? positive : any_number);
  if (type == Type::triangular) {
    distribution.centre = reader.number_in(block.require("mode", "1"), measure, distribution.range);
  } else if (type == Type::lognormal && !block.get("mean")) {
    distribution.centre = reader.number_in(block.require("median", "1"), measure, positive);
    distribution.spread =
        reader.number_in(block.require("geometric_sd", "2"), {}, block.row("geometric_sd").range);
  } else if (has_tails) {
    distribution.centre =
        reader.number_in(block.require("mean", "1"), measure, is_positive ? positive : any_number);
    distribution.spread = reader.number_in(block.require("sd", "0.1"), measure, positive);
    if (type == Type::lognormal) {
      const double variance = std::log1p(std::pow(distribution.spread / distribution.centre, 2));
      distribution.centre *= std::exp(-variance / 2);
      distribution.spread = std::exp(std::sqrt(variance));
    }
  }
  return distribution;
}

}  // namespace

std::vector<Entry> path_entries(Block& block, const std::string& key) {
  const Entry map = block.get(key);
  if (!map ||
      (map.node->kind == Node::Kind::empty && !block.row(key).is_required() && map.path != "fit.parameters"))
    return {};
  if (!map.node->is_map() || map.node->children.empty()) {
    block.reader().refuse(
        map, "this must map paths to their ranges",
        "Write it like " + block.row(key).example.value_or("{layers.clay.diffusion: {min: 0.001, max: 1}}") +
            ".");
    return {};
  }
  std::vector<Entry> entries;
  for (const Node& child : map.node->children) entries.push_back({&child, map.path + "." + child.key});
  return entries;
}

std::optional<Measure> add_parameter(Reader& reader, const Entry& entry, const Reader& source,
                                     std::vector<study::Parameter>& parameters) {
  const std::string& path = entry.node->key;
  const auto [node, rest] = follow(source.root(), path);
  const auto reading = source.journal->readings.find(node);
  const std::string top = normal_name(path.substr(0, path.find('.')));
  if (!rest.empty() || reading == source.journal->readings.end() || top == "fit" || top == "compare" ||
      top == "seek" || (top == "output" && !normal_name(path).starts_with("output.limit"))) {
    std::vector<std::string> known = source.journal->asked;
    std::erase(known, path);
    const std::string near = nearest(path, known);
    reader.refuse_key(
        entry, fmt::format("'{}' is not a number of this case that can vary", path),
        rest.empty() && !node->is_scalar() ? "Go on to one number in it, by its key or its position from 1."
        : rest.empty() && !scan_number(node->text)
            ? "Only numbers can vary here. A sweep can also vary a choice among fixed words."
        : rest.empty() && top == "variables"
            ? "No layer, flow, boundary or reaction uses it, and what describes the data cannot vary."
        : known.size() < source.journal->asked.size() ? "Give it a starting value in the case."
        : near.empty()                                ? "A path looks like layers.clay.diffusion."
                                                      : "Did you mean '" + near + "'?");
    return std::nullopt;
  }
  for (const study::Parameter& other : parameters) {
    if (!are_tied(*follow(source.root(), other.path).node, *node)) continue;
    reader.refuse_key(entry, fmt::format("this is the same number as '{}'", other.path), "Keep one of them.");
  }
  const Measure& measure = reading->second.measure;
  parameters.push_back(
      {path, measure.unit == Reader::any_unit ? "" : unit_label(reader.units.names(), measure.unit),
       reading->second.value});
  return measure;
}

Range read_range(Block& block, const Measure& measure, bool required, Range allowed) {
  Reader& reader = block.reader();
  const Entry low = required ? block.require("min", "0.1") : block.get("min");
  const Entry high = required ? block.require("max", "10") : block.get("max");
  const Range range{reader.number_in(low, measure, allowed, allowed.low),
                    reader.number(high, measure, allowed.high)};
  if (range.low >= range.high) reader.refuse(high, "max is not above min", "Check both, and their units.");
  return range;
}

study::ComparePlan read_compare(Reader& reader, const Entry& entry) {
  Block block(reader, entry, compare_keys());
  study::ComparePlan plan;
  for (const Entry& item : block.get("schemes").items()) {
    const std::optional<std::size_t> index = reader.choice(item, std::span(scheme_names).subspan(1));
    const auto scheme = static_cast<Scheme>(index.value_or(0) + 1);
    if (std::ranges::find(plan.schemes, scheme) == plan.schemes.end()) plan.schemes.push_back(scheme);
  }
  for (const Entry& item : block.get("cells").items()) {
    plan.cells.push_back(static_cast<int>(reader.whole_number(item, 1, limits::cells, 1)));
  }
  std::ranges::sort(plan.cells);
  plan.cells.erase(std::unique(plan.cells.begin(), plan.cells.end()), plan.cells.end());
  return plan;
}

Node with_varied_places(const Node& root, const char* study) {
  Node copy = root;
  const Node* vary = root.find(study)->find("vary");
  if (vary == nullptr) return copy;
  for (const Node& child : vary->children) {
    try {
      Node& node = place(copy, child.key);
      if (node.kind != Node::Kind::empty) continue;
      node = {Node::Kind::scalar, false, child.key_offset, child.key_offset, node.key, "1"};
    } catch (const Unreadable&) {
      continue;  // the study's reader reports it
    }
  }
  return copy;
}

study::SweepPlan read_sweep(Reader& reader, const Entry& entry, const Reader& probe) {
  Block block(reader, entry, sweep_keys());
  study::SweepPlan plan;
  double combinations = 1;
  bool is_random = false;
  for (const Entry& one : path_entries(block, "vary")) {
    std::optional<study::Distribution> own = add_choice(reader, one, probe, plan.parameters);
    if (!own) {
      if (const std::optional<Measure> measure = add_parameter(reader, one, probe, plan.parameters))
        own = read_distribution(reader, one, *measure);
    }
    if (!own) {
      is_random = true;
      continue;
    }
    const study::Distribution& distribution = plan.distributions.emplace_back(*own);
    combinations *= static_cast<double>(std::max<std::size_t>(distribution.values.size(), 1));
    is_random |= distribution.values.empty();
  }
  const Entry samples = block.get("samples");
  plan.samples = block.whole_number("samples", is_random ? 1000 : 1);
  plan.seed = block.whole_number("seed", 1);
  if (samples && !is_random) {
    reader.refuse_key(samples, "samples needs a distribution, and lists run every combination", "Remove it.");
  } else if (combinations * static_cast<double>(plan.samples) > limits::runs) {
    reader.refuse(entry, fmt::format("over the limit of {} runs", limits::runs),
                  "Use shorter lists or fewer samples.");
  }
  return plan;
}

study::SeekPlan read_seek(Reader& reader, const Entry& entry, const Reader& probe) {
  Block block(reader, entry, seek_keys());
  study::SeekPlan plan;
  const std::vector<Entry> entries = path_entries(block, "vary");
  if (entries.size() > 1)
    reader.refuse_key(entries[1], "a seek varies one value", "Keep one, or use a sweep.");
  std::vector<study::Parameter> parameters;
  if (const std::optional<Measure> measure =
          entries.empty() ? std::nullopt : add_parameter(reader, entries[0], probe, parameters)) {
    Block bounds(reader, entries[0], *block.row("vary").table);
    plan.parameter = parameters[0];
    plan.range = read_range(bounds, *measure, true);
  }
  return plan;
}

}  // namespace seepline::input
