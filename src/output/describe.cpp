#include "output/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "domain/domain.hpp"
#include "domain/leakage.hpp"
#include "domain/water_balance.hpp"
#include "model/case_keys.hpp"
#include "model/labels.hpp"
#include "model/names.hpp"
#include "model/properties.hpp"
#include "output/derived.hpp"

namespace seepline::output {
namespace {

/// Puts the values of a case in words, by the table of keys.
class Describer {
 public:
  enum class Speaks { keys, words };
  explicit Describer(const Case& the_case, Speaks speaks = Speaks::keys) : case_(the_case), speaks_(speaks) {}

  /// One value. Empty for a block, a list of laws, or a value that is not given.
  std::string text(const Key& key, const void* owner) const {
    return std::visit(
        Overloaded{[](const Parts&) { return std::string(); }, [](std::string*) { return std::string(); },
                   [](BySpecies<Sorption>*) { return std::string(); },
                   [](std::vector<Reaction>*) { return std::string(); },
                   [&](const Choice& own) { return named(key.choices.at(own.get(own.member))); },
                   [&](auto* own) { return words(*own, key); }},
        key.member(const_cast<void*>(owner)));
  }
  /// Whether a key is worth a mention: a required one or a choice of method always is, and else one that
  /// differs from its default.
  bool is_shown(const Key& key, const KeyTable& table, const void* owner) const {
    if (!key.member || key.name == "type" || !key.is_for(table.type_of(owner)) || text(key, owner).empty())
      return false;
    return key.is_required() || (key.form == Form::choice && key.types.empty()) ||
           text(key, owner) != text(key, table.blank.get());
  }
  /// `name value unit, …`
  std::string phrases(const KeyTable& table, const void* owner) const {
    std::vector<std::string> parts;
    for (const Key& key : table.keys) {
      if (is_shown(key, table, owner)) parts.push_back(named(key.name) + " " + text(key, owner));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
  }
  /// The same after the owner's type, if it has one.
  std::string typed(const KeyTable& table, const void* owner) const {
    const std::string type(table.type_of(owner));
    const std::string own = phrases(table, owner);
    return type + (type.empty() || own.empty() ? "" : ", ") + own;
  }
  /// A line for each of an owner's blocks and laws.
  std::vector<std::string> parts(const KeyTable& table, const void* owner) const {
    std::vector<std::string> lines;
    for (const Key& key : table.keys) {
      if (!key.member || !key.is_for(table.type_of(owner))) continue;
      std::visit(
          Overloaded{[&](const Parts& own) {
                       for (const void* part : own.present) {
                         std::string line = typed(*key.table, part);
                         for (const std::string& inner : parts(*key.table, part)) line += ", " + inner;
                         if (line != typed(*key.table, key.table->blank.get()))
                           lines.push_back(key.name + ": " + line);
                       }
                     },
                     [&](BySpecies<Sorption>* own) {
                       for (std::size_t s = 0; s < case_.species.size(); ++s) {
                         if ((*own)[s].sorbs())
                           lines.push_back("sorption of " + case_.species[s] + ", " + (*own)[s].description);
                       }
                     },
                     [&](std::vector<Reaction>* own) {
                       for (const Reaction& one : *own) lines.push_back(one.description);
                     },
                     [](const auto&) {}},
          key.member(const_cast<void*>(owner)));
    }
    return lines;
  }

 private:
  std::string named(const std::string& key) const { return speaks_ == Speaks::keys ? key : in_words(key); }
  std::string words(double value, const Key& key) const {
    return with_unit(value, unit_label(case_.units, key.unit));
  }
  std::string words(int value, const Key& key) const { return words(static_cast<double>(value), key); }
  std::string words(const Series& series, const Key& key) const {
    return describe(case_, series, key.unit, key.axis);
  }
  std::string words(const std::vector<double>& values, const Key& key) const {
    const std::string label = unit_label(case_.units, key.unit);
    if (values.size() > 8)
      return fmt::format("{} from {} to {}", values.size(), with_unit(values.front(), ""),
                         with_unit(values.back(), label));
    return values.empty() ? "" : fmt::format("{:g} {}", fmt::join(values, ", "), label);
  }
  template <class T>
  std::string words(const std::optional<T>& value, const Key& key) const {
    return value ? words(*value, key) : "none";
  }
  template <class T>
  std::string words(const BySpecies<T>& values, const Key& key) const {
    std::vector<std::string> each;
    for (const T& value : values.values()) each.push_back(words(value, key));
    if (std::ranges::count(each, each[0]) == std::ssize(each)) return each[0];
    for (std::size_t s = 0; s < each.size(); ++s) each[s] = case_.species[s] + ": " + each[s];
    return fmt::format("({})", fmt::join(each, "; "));
  }

  const Case& case_;
  Speaks speaks_;
};

std::string values_of(const Describer& describer, const Boundary& end) {
  const KeyTable& table = *case_keys().row("top").table;
  std::string own = describer.phrases(table, &end);
  for (const std::string& line : describer.parts(table, &end)) own += ", " + line;
  return own;
}

std::string describe_end(const Case& the_case, const Boundary& end) {
  const std::string own = values_of(Describer(the_case), end);
  return fmt::format("{}{}{}", name_of(end.type), own.empty() ? "" : ": ", own);
}

const KeyTable& flow_end_keys() { return *case_keys().row("flow").table->row("top").table; }

FlowBoundary completed(const Case& the_case, FlowBoundary end) {
  if (end.type == FlowBoundary::Type::weather) end.driest_head = SoilWater(the_case).driest_head;
  return end;
}

std::string describe_end(const Case& the_case, const FlowBoundary& given) {
  const FlowBoundary end = completed(the_case, given);
  const Describer describer(the_case);
  // A head and a flux are named by their one key.
  return end.type < FlowBoundary::Type::zero_flux ? describer.phrases(flow_end_keys(), &end)
                                                  : describer.typed(flow_end_keys(), &end);
}

void describe_layer(const Case& the_case, const Material& material, Listing& listing) {
  Layer layer = material;
  layer.drain_leakage.reset();
  if (layer.immobile) layer.immobile->sorbent_fraction = material.mobile_zone.solid_share;
  const KeyTable& table = *case_keys().row("layers").table;
  const Describer describer(the_case);
  // Below saturation De follows the water content.
  if (layer.free_diffusion && layer.retention) layer.diffusion = {};
  listing.rows.push_back({layer.name, (layer.soil.empty() ? "" : "soil " + layer.soil + ", ") +
                                          describer.phrases(table, &layer)});
  for (std::string& line : describer.parts(table, &layer)) {
    if (line.starts_with("fractures:")) line += ", porosity " + with_unit(material.mobile_zone.water, "");
    listing.rows.push_back({"", line});
  }
}

void describe_flow(const Case& the_case, Listing& listing) {
  const KeyTable& flow = *case_keys().row("flow").table;
  const Describer describer(the_case);
  for (const auto& [name, end] :
       {std::pair{"flow.top", &the_case.flow_top}, {"flow.bottom", &the_case.flow_bottom}}) {
    if (*end) listing.rows.push_back({name, describe_end(the_case, **end)});
  }
  const Key& slant = flow.row(the_case.inclination == 0 ? "orientation" : "inclination");
  listing.rows.push_back({slant.name, describer.text(slant, &the_case)});
  if (const std::optional<InitialWater>& initial = the_case.initial_water)
    listing.rows.push_back({"flow.initial", initial->is_steady()
                                                ? "steady"
                                                : describer.phrases(*flow.row("initial").table, &*initial)});
  if (const std::optional<Roots>& roots = the_case.roots) {
    const std::string shape(root_shape_names.at(static_cast<std::size_t>(roots->shape)));
    listing.rows.push_back({"flow.roots", describer.phrases(*flow.row("roots").table, &*roots) +
                                              (roots->density ? "" : ", distribution " + shape)});
    for (const std::string& line : describer.parts(*flow.row("roots").table, &*roots))
      listing.rows.push_back({"", line});
  }
}

Listing describe_whole(const Case& the_case, const Domain& domain) {
  Listing listing{"Case", {}, {}, true};
  auto& rows = listing.rows;
  const Units& units = the_case.units;
  const Describer describer(the_case);
  const auto add_values = [&](const KeyTable& table, const void* owner) {
    for (const Key& key : table.keys) {
      if (describer.is_shown(key, table, owner)) rows.push_back({key.name, describer.text(key, owner)});
    }
  };
  const auto keys_under = [](const char* key) -> const KeyTable& { return *case_keys().row(key).table; };
  rows.push_back(
      {"units", fmt::format("{}, {}, {}", units.length, units.time,
                            units.concentration.empty() ? "relative concentrations" : units.concentration)});
  if (the_case.calendar) rows.push_back({"start", date_of(*the_case.calendar, 0)});
  if (!the_case.water_only) rows.push_back({"species", fmt::format("{}", fmt::join(the_case.species, ", "))});
  if (!the_case.stationary.empty())
    rows.push_back({"stationary", fmt::format("{}", fmt::join(the_case.stationary, ", "))});
  if (!domain.soil_water)
    rows.push_back({"darcy_flux", describe(the_case, domain.darcy_flux, "length/time")});
  if (has_computed_flow(the_case)) describe_flow(the_case, listing);
  if (!the_case.water_only) rows.push_back({"top", describe_end(the_case, the_case.top)});
  for (const CaseLeakage& own : leakages_of(the_case))
    rows.push_back({own.drain == nullptr ? "leakage" : "leakage under " + own.drain->name,
                    describe_leakage(own, units)});
  for (const auto& [key, text] : the_case.origins) {
    if (key != "leakage") rows.push_back({key, text});
  }
  if (!the_case.water_only) rows.push_back({"bottom", describe_end(the_case, the_case.bottom)});
  for (const Reaction& reaction : the_case.reactions) rows.push_back({"reaction", reaction.description});
  if (the_case.section)
    rows.push_back({"section", describer.phrases(keys_under("section"), &*the_case.section)});
  add_values(case_keys(), &the_case);
  add_values(keys_under("output"), &the_case.output);
  if (the_case.report) {
    for (const Key& key : keys_under("report").keys) {
      const std::string& text =
          *std::get<std::string*>(key.member(const_cast<TitleBlock*>(&*the_case.report)));
      if (!text.empty() && key.name != "notes") rows.push_back({key.name, text});
    }
  }
  Solver solver = the_case.solver;
  solver.tolerance = domain.tolerance;
  rows.push_back({"solver", describer.phrases(keys_under("solver"), &solver)});
  return listing;
}

}  // namespace

std::string describe(const Case& the_case, const Series& series, const std::string& unit,
                     const std::string& axis) {
  const std::string label = unit_label(the_case.units, unit);
  if (series.is_constant()) return with_unit(series.after(0), label);
  const std::string along = unit_label(the_case.units, axis);
  const auto& points = series.points();
  const bool is_steps = series.shape() == Series::Shape::steps;
  if (points.size() > 5) {
    return fmt::format("{} {} up to {}, between {} and {}", points.size(),
                       is_steps ? "steps" : "points joined by lines", with_unit(points.back().at, along),
                       with_unit(series.lowest(points.back().at), ""),
                       with_unit(series.highest(points.back().at), label));
  }
  std::string text;
  for (const Series::Point& point : points) {
    text += fmt::format("{}{} {} {}",
                        text.empty() ? ""
                        : is_steps   ? " then "
                                     : " to ",
                        with_unit(point.value, label), is_steps ? "from" : "at", with_unit(point.at, along));
  }
  return text;
}

std::string in_words(std::string key) {
  constexpr std::array<std::pair<std::string_view, const char*>, 9> terms = {
      {{"darcy_flux", "Darcy flux"},
       {"upgradient_flux", "Darcy flux upgradient"},
       {"height", "reference height of leachate"},
       {"collection", "leachate collected"},
       {"increase", "rising by"},
       {"rate", "decay rate"},
       {"driest_head", "drying to a head of"},
       {"max_ponding", "ponding up to"},
       {"leaving_water", "water that leaves"}}};
  for (const auto& [name, words] : terms) {
    if (key == name) return words;
  }
  std::ranges::replace(key, '_', ' ');
  return key;
}

std::string values_in_words(const Case& the_case, const Boundary& end) {
  return values_of(Describer(the_case, Describer::Speaks::words), end);
}

std::string values_in_words(const Case& the_case, const FlowBoundary& end) {
  const FlowBoundary own = completed(the_case, end);
  return Describer(the_case, Describer::Speaks::words).phrases(flow_end_keys(), &own);
}

std::vector<Listing> describe(const Case& the_case) {
  const Domain domain(the_case);
  Listing layers{"Layers", {}, {}, true};
  for (std::size_t i = 0; i < std::min(the_case.layers.size(), most_layers); ++i)
    describe_layer(the_case, domain.layers[i], layers);
  if (the_case.layers.size() > most_layers)
    layers.rows.push_back({"…", fmt::format("and {} more", the_case.layers.size() - most_layers)});
  std::vector<Listing> listings = {describe_whole(the_case, domain), layers};
  if (has_derived_flows(the_case) && !domain.periods.empty())
    listings.push_back(water_balance_listing(the_case, domain));
  Listing tables{"Tables, as they were read", {}, {}, true};
  for (const TableReading& one : the_case.tables) {
    const bool is_first = &one == the_case.tables.data() || (&one - 1)->path != one.path;
    tables.rows.push_back({is_first ? one.path : "", one.text});
  }
  if (!tables.rows.empty()) listings.push_back(tables);
  if (!domain.soil_water && !domain.water_only) listings.push_back(derived_numbers(domain));
  return listings;
}

}  // namespace seepline::output
