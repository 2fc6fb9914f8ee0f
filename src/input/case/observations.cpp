#include "input/case/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "input/case/values.hpp"
#include "model/properties.hpp"
#include "model/validate.hpp"

namespace seepline::input {
namespace {

using Index = std::optional<std::size_t>;

struct Layout {
  Index time;
  Index depth;
  Index offset;
  Index species;
  Index weight;
  std::vector<std::pair<std::size_t, Index>>
      values;  ///< each column, with its species if it is named for one
};

Layout find_layout(const Reader& reader, const Table& table, const std::string& chosen, std::size_t species) {
  const auto only = [](const std::vector<std::size_t>& found, const char* what) -> Index {
    if (found.size() > 1)
      throw Unreadable{fmt::format("several columns could be the {}", what), "Keep one of them."};
    return found.empty() ? std::nullopt : Index(found[0]);
  };
  const std::vector<TableColumn>& columns = table.columns();
  if (columns.size() == 2 && columns[0].name.empty()) return {0, {}, {}, {}, {}, {{1, {}}}};
  std::vector<std::size_t> weights = table.named({"weight", "weights"});
  std::erase_if(weights, [&](std::size_t i) { return !columns[i].unit.empty(); });  // a sample's, in grams
  Layout layout{only(time_columns(table), "time"),
                only(depth_columns(table), "depth"),
                only(table.named({"offset"}), "offset"),
                only(table.named({"species", "solute"}), "species"),
                only(weights, "weight"),
                {}};
  if (layout.species && columns[*layout.species].has_numbers && reader.species.size() == 1)
    layout.species = {};
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::array taken = {layout.time, layout.depth, layout.offset, layout.species, layout.weight};
    if (columns[i].has_numbers && std::ranges::find(taken, Index(i)) == taken.end()) others.push_back(i);
  }
  std::vector<std::size_t> found = chosen.empty() ? concentration_columns(table) : std::vector<std::size_t>{};
  if (chosen.empty() && found.empty()) {
    std::ranges::copy_if(others, std::back_inserter(found),
                         [&](std::size_t i) { return reader.find_species(columns[i].name).has_value(); });
    if (found.empty() && others.size() == 1) found = others;
  } else if (found.size() > 1) {
    others = std::exchange(found, {});
  }
  if (found.empty()) found = {pick_column(reader, table, others, chosen, {"concentration", species})};
  for (const std::size_t i : found) layout.values.emplace_back(i, reader.find_species(columns[i].name));
  return layout;
}

class RowReader {
 public:
  RowReader(const Reader& reader, const Table& table, const Case& the_case)
      : reader_(reader), table_(table), base_(total_thickness(the_case)) {}

  std::size_t offset() const { return offset_; }

  /// Fills in what the row gives; false if one of its cells is empty.
  bool read(std::size_t row, const Layout& layout, std::size_t column, study::Observation& one) {
    row_ = row;
    if (layout.species) {
      offset_ = table_.offset(row, *layout.species);
      const std::string name(table_.text(row, *layout.species));
      if (name.empty()) return false;
      const Index species = reader_.find_species(name);
      if (!species)
        throw Unreadable{"'" + name + "' is not among the species", suggest(name, reader_.species)};
      one.species = *species;
    }
    if (!take(column, {"concentration", one.species}, any_number, one.value) ||
        !take(layout.time, {"time"}, not_negative, one.time) ||
        !take(layout.depth, {"length"}, {0, base_ * (1 + 1e-12)}, one.depth) ||
        !take(layout.offset, {"length"}, any_number, one.offset) ||
        !take(layout.weight, {}, not_negative, one.weight)) {
      return false;
    }
    const std::string unit = layout.time ? normal_name(table_.number(row, *layout.time)->unit) : "";
    one.in_pore_volumes = unit.starts_with("pv") || unit.starts_with("pore");
    if (one.in_pore_volumes) one.time /= reader_.units.pore_volume();
    return one.weight > 0;
  }

 private:
  bool take(Index column, const Measure& measure, Range range, double& value) {
    if (!column) return true;
    offset_ = table_.offset(row_, *column);
    const std::optional<Number> number = table_.number(row_, *column);
    if (!number) return false;
    value = reader_.convert(*number, measure);
    if (range.holds(value)) return true;
    const Problem problem = out_of_range("", value, range);
    throw Unreadable{problem.cause, problem.remedy};
  }

  const Reader& reader_;
  const Table& table_;
  double base_;
  std::size_t row_ = 0;
  std::size_t offset_ = 0;
};

}  // namespace

void read_observations(Reader& reader, const Entry& entry, const Case& the_case, bool with_data,
                       study::FitPlan& plan) {
  Block block(reader, entry, *fit_keys().row("data").table);
  const Entry file = block.get("file");
  const Entry depth = block.get("depth");
  const Entry time = block.get("time");
  const Entry species = block.get("species");
  const std::string chosen = reader.text(block.get("column"));
  const Entry c0 = block.get("c0");
  const study::Observation shared{
      .time = block.number("time"),
      .depth = reader.number_in(depth, {"length"}, {0, total_thickness(the_case) * (1 + 1e-12)}),
      .offset = block.number("offset"),
      .species = species ? reader.species_named(species, reader.text(species)).value_or(0) : 0,
      .is_flux_concentration = block.choice("quantity") == 2U,
      .weight = block.number("weight", 1),
      .file = reader.text(file)};
  const double scale = block.number("c0", 1, shared.species);
  const Table* table = with_data ? reader.table(file) : nullptr;
  if (table == nullptr) return;

  Layout layout;
  try {
    layout = find_layout(reader, *table, chosen, shared.species);
    for (const auto& [column, own_species] : layout.values) {
      const TableColumn& values = table->columns()[column];
      if (c0 && !values.unit.empty())
        throw Unreadable{"c0 is for relative data, and these have a unit", "Remove c0."};
      if (c0 || !values.is_relative || the_case.units.concentration.empty()) continue;
      throw Unreadable{
          fmt::format("the data are relative, and the case is in {}", the_case.units.concentration),
          "Beside the file, give the concentration that they are shares of, as in 'c0: 50 mg/L'."};
    }
    const auto need_one = [](const char* what, bool in_table, bool in_block) {
      if (in_table != in_block) return;
      throw Unreadable{
          fmt::format("the {} is given {}", what, in_table ? "twice" : "nowhere"),
          fmt::format("Give it either as a column headed '{0}' or as the key {0} beside the file.", what)};
    };
    need_one("time", layout.time.has_value(), static_cast<bool>(time));
    need_one("depth", layout.depth.has_value(), static_cast<bool>(depth));
    if (reader.species.size() > 1)
      need_one("species", layout.species || layout.values[0].second, static_cast<bool>(species));
  } catch (const Unreadable& error) {
    return reader.refuse(file, error.cause, error.remedy);
  }
  RowReader rows(reader, *table, the_case);
  for (std::size_t row = 0; row < table->rows(); ++row) {
    for (const auto& [column, own_species] : layout.values) {
      study::Observation one = shared;
      one.species = own_species.value_or(shared.species);
      try {
        const bool is_whole = rows.read(row, layout, column, one);
        one.value *= scale;
        if (layout.weight) one.weight *= shared.weight;
        if (is_whole) plan.data.push_back(std::move(one));
        plan.skipped += is_whole ? 0 : 1;
      } catch (const Unreadable& error) {
        if (!reader.problems.empty() && reader.problems.back().cause == error.cause)
          continue;  // as a header's unit gives
        reader.add(table->source().locate({file.path, error.cause, error.remedy}, rows.offset()));
        if (reader.problems.size() >= 10) return;
      }
    }
  }
}

}  // namespace seepline::input
