#include "input/case/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "input/case/columns.hpp"
#include "model/properties.hpp"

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
                         [&](std::size_t i) { return species_of(reader, columns[i]).has_value(); });
    if (found.empty() && others.size() == 1) found = others;
  } else if (found.size() > 1) {
    others = std::exchange(found, {});
  }
  if (found.empty()) found = {pick_column(reader, table, others, chosen, {"concentration", species})};
  for (const std::size_t i : found) layout.values.emplace_back(i, species_of(reader, columns[i]));
  return layout;
}

/// The columns that say where and when each value was measured.
class RowReader {
 public:
  RowReader(Reader& reader, const Entry& file, const Table& table, const Layout& layout, double base)
      : reader_(reader), file_(file), table_(table), species_(layout.species) {
    const auto add = [&](Index column, double study::Observation::*member, const char* role, const char* unit,
                         Range range) {
      if (column)
        fields_.push_back({member, ColumnValues(reader, file, table, *column, role, {unit}, range)});
    };
    add(layout.time, &study::Observation::time, "time", "time", not_negative);
    add(layout.depth, &study::Observation::depth, "depth", "length", {0, base * (1 + 1e-12)});
    add(layout.offset, &study::Observation::offset, "offset", "length", any_number);
    add(layout.weight, &study::Observation::weight, "weight", "", not_negative);
  }

  /// Fills in what the row gives; false if one of its cells is empty. Throws `InputError`.
  bool read(std::size_t row, ColumnValues& values, study::Observation& one) {
    if (species_) {
      const std::string name(table_.text(row, *species_));
      if (name.empty()) return false;
      const Index species = reader_.find_species(name);
      if (!species) {
        throw InputError({table_.source().locate(
            {file_.path, "'" + name + "' is not among the species", suggest(name, reader_.species)},
            table_.offset(row, *species_))});
      }
      one.species = *species;
    }
    const std::optional<double> value = values.at(row, one.species);
    if (!value) return false;
    one.value = *value;
    for (auto& [member, column] : fields_) {
      const std::optional<double> own = column.at(row);
      if (!own) return false;
      one.*member = *own;
      const std::string unit = member == &study::Observation::time ? normal_name(column.unit()) : "";
      if (!unit.starts_with("pv") && !unit.starts_with("pore")) continue;
      one.in_pore_volumes = true;
      one.time /= reader_.units.pore_volume();
    }
    return one.weight > 0;
  }

  void finish() {
    for (Field& field : fields_) field.column.finish();
  }

 private:
  struct Field {
    double study::Observation::*member;
    ColumnValues column;
  };
  const Reader& reader_;
  const Entry& file_;
  const Table& table_;
  Index species_;
  std::vector<Field> fields_;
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
  std::vector<ColumnValues> values;
  try {
    layout = find_layout(reader, *table, chosen, shared.species);
    for (const auto& [column, own_species] : layout.values) {
      const Measure measure =
          measure_of_data(reader, table->columns()[column], c0, own_species.value_or(shared.species));
      values.emplace_back(reader, file, *table, column, "concentration", measure, any_number);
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
  std::vector<std::pair<std::size_t, study::Observation>> read;  // each with its row
  for (std::size_t k = 0; k < values.size(); ++k) {
    RowReader rows(reader, file, *table, layout, total_thickness(the_case));
    for (std::size_t row = 0; row < table->rows(); ++row) {
      study::Observation one = shared;
      one.species = layout.values[k].second.value_or(shared.species);
      try {
        const bool is_whole = rows.read(row, values[k], one);
        one.value *= scale;
        if (layout.weight) one.weight *= shared.weight;
        if (is_whole) read.emplace_back(row, std::move(one));
        plan.skipped += is_whole ? 0 : 1;
      } catch (const InputError& error) {
        const Problem& problem = error.problems().front();
        // A header's unit gives the same error in every row.
        if (reader.problems.empty() || reader.problems.back().cause != problem.cause) reader.add(problem);
        if (reader.problems.size() >= 10) return;
      }
    }
    rows.finish();
    values[k].finish();
  }
  std::ranges::stable_sort(read, {}, [](const auto& one) { return one.first; });
  for (auto& [row, one] : read) plan.data.push_back(std::move(one));
}

}  // namespace seepline::input
