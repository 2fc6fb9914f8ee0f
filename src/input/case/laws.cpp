#include "input/case/readers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "chemistry/built_in.hpp"
#include "input/case/values.hpp"
#include "model/case_keys.hpp"
#include "model/labels.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"

namespace seepline::input {
namespace {

/// A law's block as seen for one species. It keeps what the law asked for.
class BlockKeys final : public Keys {
 public:
  BlockKeys(Block& block, std::size_t own) : block_(block), reader_(block.reader()), own_(own) {
    reaction.path = block.entry().path;
    reaction.inputs = {own};
    reaction.changes = {{own, -1}};
  }

  Reaction reaction;
  bool is_shared = false;  ///< one reaction for all species, rather than one for each
  bool has_own_number = false;
  std::vector<std::string> understood;
  std::vector<std::string> left_out;  ///< the maps that lack this species

  bool has(const std::string& key) override { return static_cast<bool>(block_.get(key)); }

  double number(const std::string& key, const std::string& unit, Range range) override {
    block_.require(key, "");
    return optional(key, unit, range).value_or(has(key) ? 0 : std::nan(""));
  }
  std::optional<double> optional(const std::string& key, const std::string& unit, Range range) override {
    const std::optional<double> value = value_for(own_, key, unit, range);
    has_own_number |= value.has_value();
    if (value) understood.push_back(key + " " + with_unit(*value, unit_label(reader_.units.names(), unit)));
    return value;
  }
  double number_for(std::size_t species, const std::string& key, const std::string& unit,
                    Range range) override {
    return value_for(species, key, unit, range).value_or(0);
  }
  std::string text(const std::string& key) override {
    std::string value = reader_.text(block_.require(key, ""));
    understood.push_back(key + " " + value);
    return value;
  }
  std::vector<std::string> choices(const std::string& key, const std::vector<std::string>& allowed) override {
    const Entry entry = block_.get(key);
    if (!entry) return allowed;
    const std::vector<std::string_view> names(allowed.begin(), allowed.end());
    std::vector<std::string> chosen;
    for (const Entry& item : entry.items()) {
      if (const auto index = reader_.choice(item, names)) chosen.push_back(allowed[*index]);
    }
    if (entry.items().empty()) reader_.refuse(entry, "the list is empty", suggest("", allowed));
    understood.push_back(fmt::format("{} {}", key, fmt::join(chosen, " and ")));
    return chosen;
  }
  std::vector<std::pair<std::string, double>> named_numbers(const std::string& key) override {
    std::vector<std::pair<std::string, double>> numbers;
    for (const Entry& entry : members(key, "{k: 0.1}")) {
      numbers.emplace_back(entry.node->key, reader_.number(entry, {Reader::any_unit}));
      understood.push_back(fmt::format("{} = {:g}", numbers.back().first, numbers.back().second));
    }
    return numbers;
  }

  const std::vector<std::string>& species_names() const override { return reader_.species; }
  Input species(const std::string& key) override {
    return input(reader_.species_named(block_.get(key), text(key)).value_or(own_));
  }
  Input input(std::size_t species) override {
    std::vector<std::size_t>& inputs = reaction.inputs;
    if (std::ranges::find(inputs, species) == inputs.end()) inputs.push_back(species);
    return {static_cast<std::size_t>(std::ranges::find(inputs, species) - inputs.begin())};
  }
  void reads_time() override { reaction.reads_time = true; }

  void products() override {
    add_changes("products", not_negative);
    if (has("products") && reader_.units.amount() == Unit::activity) {
      warn(
          "products", "a yield in activity is not the branching ratio, which goes under daughters",
          "Give the branching ratio as daughters, unless this yield holds the ratio of the decay constants.");
    }
    const std::size_t first = reaction.changes.size();
    add_changes("daughters", not_negative);
    for (std::size_t i = first; i < reaction.changes.size(); ++i)
      reader_.daughters.push_back({reaction.path, own_, i});
  }
  void change(Input species, double amount) override {
    reaction.changes.push_back({reaction.inputs.at(species.position), amount});
  }
  void changes() override {
    if (!has("change")) return;
    is_shared = true;
    reaction.changes.clear();
    add_changes("change", any_number);
  }
  void refuse(const std::string& key, const std::string& cause, const std::string& remedy,
              std::size_t offset) override {
    reader_.refuse(block_.get(key), cause, remedy, offset);
  }
  void warn(const std::string& key, const std::string& cause, const std::string& remedy) override {
    reader_.warn({block_.get(key).path, cause, remedy});
  }

  double molarity(std::size_t species, double charge) const override {
    try {
      return reader_.units.amount() == Unit::equivalents
                 ? 1 / (charge * reader_.convert({1, "eq/L"}, {"concentration", species}))
                 : 1 / reader_.convert({1, "mol/L"}, {"concentration", species});
    } catch (const Unreadable&) {
      return 0;
    }
  }

 private:
  std::optional<double> value_for(std::size_t species, const std::string& key, const std::string& unit,
                                  Range range) {
    const Entry entry = entries_by_species(reader_, block_.get(key))[species];
    if (!entry && species == own_ && has(key)) left_out.push_back(key);
    return entry ? std::optional(reader_.number_in(entry, {unit, species}, range)) : std::nullopt;
  }
  std::vector<Entry> members(const std::string& key, const std::string& example) {
    const Entry map = block_.get(key);
    if (map && !map.node->is_map())
      reader_.refuse(map, "this must be a map", "Write it like " + example + ".");
    if (!map || !map.node->is_map()) return {};
    std::vector<Entry> entries;
    for (const Node& child : map.node->children) entries.push_back({&child, map.path + "." + child.key});
    return entries;
  }
  void add_changes(const std::string& key, Range range) {
    for (const Entry& entry : members(key, "{B: 1}")) {
      const std::optional<std::size_t> species = reader_.species_named(entry, entry.node->key);
      const double amount = reader_.number_in(entry, {}, range);
      if (species && (is_shared || *species != own_) &&
          std::ranges::count(reaction.changes, *species, &Reaction::Change::species) > 0)
        reader_.refuse_key(entry, "this species is given twice", "Keep one of them.");
      if (species) reaction.changes.push_back({*species, amount});
      understood.push_back(
          fmt::format("{:+g} {}{}", amount, key == "daughters" ? "mol/mol " : "", entry.node->key));
    }
  }

  Block& block_;
  Reader& reader_;
  std::size_t own_;
};

template <class Product>
const Registry::Entry<Product>* find_type(Block& block,
                                          const std::vector<Registry::Entry<Product>>& entries) {
  std::vector<std::string_view> names(entries.size());
  std::ranges::transform(entries, names.begin(), &Registry::Entry<Product>::type);
  const Entry type = block.get("type");
  if (!type && block.entry().node->is_map()) {
    block.reader().refuse(type, "'type' is missing", suggest("", {names.begin(), names.end()}));
  }
  const std::optional<std::size_t> index = block.reader().choice(type, names);
  if (!index) block.abandon();
  return index ? &entries[*index] : nullptr;
}

std::vector<std::size_t> read_species_list(Reader& reader, const Entry& list) {
  std::vector<std::size_t> chosen(list ? 0 : reader.species.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  for (const Entry& item : list.items()) {
    const std::optional<std::size_t> species = reader.species_named(item, reader.text(item));
    if (species && std::ranges::find(chosen, *species) == chosen.end()) chosen.push_back(*species);
  }
  if (list && list.items().empty())
    reader.refuse(list, "the list is empty", "Name a species, or leave it out for all.");
  return chosen.empty() ? std::vector<std::size_t>{0} : chosen;
}

void read_reaction(Reader& reader, const Entry& item, std::vector<Reaction>& reactions) {
  Block block(reader, item);
  const auto* type = find_type(block, reader.registry().reactions());
  if (type == nullptr) return;
  const Entry species = block.get("species");
  for (const std::size_t own : read_species_list(reader, species)) {
    BlockKeys keys(block, own);
    Reaction& reaction = keys.reaction;
    type->build(keys, reaction);
    const std::vector<std::string> zones = keys.choices("zones", {zone_names.begin(), zone_names.end()});
    reaction.in_mobile = std::ranges::count(zones, "mobile") > 0;
    reaction.in_immobile = std::ranges::count(zones, "immobile") > 0;
    reaction.description =
        fmt::format("{}{}: {}", type->type, keys.is_shared ? "" : " of " + reader.species[own],
                    fmt::join(keys.understood, ", "));
    const LinearRate& rate = reaction.linear;
    const auto warn = [&](const std::string& cause, const std::string& remedy) {
      reader.warn({item.path, cause, remedy});
    };
    if (!reaction.law && rate.dissolved == 0 && rate.sorbed == 0 && rate.constant == 0) {
      if (species && !keys.has_own_number)
        warn(fmt::format("{} is named here, but has no rate", reader.species[own]),
             "Give it one, or take it out of species.");
      continue;
    }
    if (!species && !keys.is_shared && reaction.inputs.size() > 1) {
      warn(fmt::format("this removes every species, {} too, at a rate that depends on {}",
                       reader.species[own], reader.species[reaction.inputs[1]]),
           "Say which ones react, with species or, in a formula, with change.");
    }
    if (std::ranges::count(reaction.changes, own, &Reaction::Change::species) > 1 && !keys.is_shared &&
        (item.node->find("products") != nullptr || item.node->find("daughters") != nullptr)) {
      keys.refuse(item.node->find("products") != nullptr ? "products" : "daughters",
                  fmt::format("{} would be its own product", reader.species[own]),
                  "Name the parent alone under species.", 0);
    }
    reactions.push_back(std::move(reaction));
    if (!keys.is_shared) continue;
    if (species && species.items().size() > 1) {
      reader.refuse(species, "change says which species take part", "Remove species.");
    }
    break;
  }
}

Sorption read_isotherm(Reader& reader, const Entry& entry, std::size_t own) {
  Sorption sorption;
  Block block(reader, entry);
  const auto* type = find_type(block, reader.registry().isotherms());
  if (type == nullptr) return sorption;
  BlockKeys keys(block, own);
  type->build(keys, sorption);
  sorption.inputs = keys.reaction.inputs;
  sorption.description = fmt::format("{}: {}", type->type, fmt::join(keys.understood, ", "));
  const bool has_own_map = std::ranges::any_of(entry.node->children, [&](const Node& value) {
    return std::ranges::any_of(value.children,
                               [&](const Node& one) { return reader.find_species(one.key) == own; });
  });
  if (!sorption.sorbs() && has_own_map && !keys.left_out.empty()) {
    keys.warn(keys.left_out[0], fmt::format("{} is left out here, so it does not sorb", reader.species[own]),
              "Give it a value, even if that is 0.");
  }
  if (const Entry kinetic = block.get("kinetic")) {
    Block sites(reader, kinetic, *isotherm_keys().row("kinetic").table);
    BlockKeys site_keys(sites, own);
    const std::optional<double> share = site_keys.optional("equilibrium_fraction", "", fraction);
    sorption.kinetic_rate = site_keys.number("rate", "1/time", not_negative);
    // A species that both maps leave out has no kinetic sites.
    sorption.equilibrium_fraction = share.value_or(sorption.kinetic_rate > 0 ? 0 : 1);
    if (sorption.is_kinetic() && std::ranges::count(site_keys.left_out, "rate") > 0)
      site_keys.warn("rate",
                     fmt::format("{} is left out here, so its slow sites never fill", reader.species[own]),
                     "Give it a value, even if that is 0.");
    if (sorption.is_kinetic())
      sorption.description += fmt::format("; kinetic: {}", fmt::join(site_keys.understood, ", "));
  }
  return sorption;
}

}  // namespace

std::vector<Reaction> read_reactions(Reader& reader, const Entry& list) {
  std::vector<Reaction> reactions;
  if (!list || list.node->kind == Node::Kind::empty) return reactions;
  if (list.node->children.size() > limits::reactions) {
    reader.refuse(list, fmt::format("over the limit of {} reactions", limits::reactions),
                  "Use maps by species.");
    return reactions;
  }
  for (const Entry& item : list.items()) read_reaction(reader, item, reactions);
  return reactions;
}

BySpecies<Sorption> read_sorption(Reader& reader, const Entry& entry) {
  if (!entry) return {};
  const bool is_by_species = entry.node->is_map() && entry.node->find("type") == nullptr &&
                             std::ranges::any_of(entry.node->children, &Node::is_map) &&
                             std::ranges::any_of(entry.node->children, [&](const Node& child) {
                               return reader.find_species(child.key).has_value();
                             });
  std::vector<Sorption> isotherms;
  for (const Entry& own :
       is_by_species ? entries_by_species(reader, entry) : std::vector(reader.species.size(), entry)) {
    isotherms.push_back(own ? read_isotherm(reader, own, isotherms.size()) : Sorption{});
  }
  return isotherms;
}

BySpecies<double> read_decay_rates(Block& block) {
  std::vector<double> rates;
  while (rates.size() < block.reader().species.size()) {
    BlockKeys keys(block, rates.size());
    rates.push_back(chemistry::first_order_rate(keys, false));
  }
  return rates;
}

}  // namespace seepline::input
