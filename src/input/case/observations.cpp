/// One entry of a fit's data, from its keys and its table.
#include "input/case/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "domain/passed_water.hpp"
#include "input/case/time_axis.hpp"
#include "model/labels.hpp"
#include "model/measured.hpp"
#include "model/properties.hpp"

namespace seepline::input {
namespace {

using Index = std::optional<std::size_t>;
using study::Measured;
using study::Observation;

enum class Censored { limit, half, skip };

struct Layout {
  std::optional<TimeColumns> time;
  Index depth;
  Index offset;
  Index species;
  Index weight;
  std::vector<std::pair<std::size_t, Index>>
      values;  ///< each column, with its species if it is named for one
};

class DataReader {
 public:
  DataReader(Block& block, const Case& the_case, study::FitPlan& plan)
      : reader_(block.reader()),
        block_(block),
        case_(the_case),
        plan_(plan),
        keys_(block, true),
        base_(total_thickness(the_case) * (1 + 1e-12)) {
    const Entry species = block.get("species");
    const std::size_t quantity = block.choice("quantity").value_or(0);
    shared_ = {.time = block.number("time"),
               .depth = reader_.number_in(block.get("depth"), {"length"}, {0, base_}),
               .offset = block.number("offset"),
               .species = species ? reader_.species_named(species, reader_.text(species)).value_or(0) : 0,
               .is_flux_concentration = quantity == 2,
               .weight = block.number("weight", 1),
               .file = (block.get("table") ? keys_.file.path : reader_.text(keys_.file)) +
                       (keys_.sheet ? "[" + reader_.text(keys_.sheet) + "]" : ""),
               .quantity = static_cast<Measured>(std::max<std::size_t>(quantity, 2) - 2)};
    scale_ = block.number("c0", 1, shared_.species);
    if (const Index choice = block.choice("censored")) censored_ = static_cast<Censored>(*choice);
    if (block.get("detection_limit") && !block.get("censored"))
      reader_.refuse_key(block.get("detection_limit"), "this needs censored",
                         "Add 'censored: limit', half or skip.");
    check_quantity();
  }

  void read(std::size_t experiment) {
    shared_.experiment = experiment;
    table_ = keys_.open(reader_);
    if (table_ == nullptr) return;
    // Several entries may each take their rows from one table.
    const bool is_new = std::ranges::count(plan_.data, shared_.file, &Observation::file) == 0;
    plan_.skipped += is_new ? table_->note_rows() : 0;
    std::vector<std::pair<std::size_t, Observation>> read;  // each with its row
    try {
      find_layout();
      for (const auto& [column, species] : layout_.values)
        read_column(column, species.value_or(shared_.species), read);
    } catch (const Unreadable& error) {
      return reader_.refuse(keys_.file, error.cause, error.remedy);
    } catch (const InputError& error) {
      return reader_.add(error.problems().front());
    }
    std::ranges::stable_sort(read, {}, [](const auto& one) { return one.first; });
    for (auto& [row, one] : read) plan_.data.push_back(std::move(one));
    const auto has_limits = [&](const auto& own) { return table_->columns()[own.first].has_limits; };
    if (censored_ && !keys_.where && std::ranges::none_of(layout_.values, has_limits))
      reader_.warn({block_.get("censored").path, "no cell of these values is below detection",
                    "Such a cell holds text like <0.5; a mark beside it or a cell's format does not count."});
    if (layout_.depth && !table_->named({"to", "bottom", "depth_to", "depth_bottom", "lower"}).empty())
      reader_.warn({keys_.file.path,
                    "each value is placed at its depth, though the table seems to give slices",
                    "Give the middle of each slice as its depth."});
    if (read.empty())
      reader_.warn({keys_.file.path, "no row of this table is used",
                    "Check its empty cells, its weights and censored."});
  }

 private:
  void check_quantity() {
    const Entry entry = block_.get("quantity");
    if (is_of_water(shared_.quantity) && !has_computed_flow(case_))
      reader_.refuse(entry, "this needs computed flow",
                     "Give flow.top and flow.bottom, with the layers' conductivity.");
    if (!is_of_water(shared_.quantity) && case_.water_only)
      reader_.refuse(entry ? entry : keys_.file, "the case computes water alone",
                     "Give the solute's top and bottom, or the quantity water_content or head.");
    if (block_.get("c0") && unit_of(shared_.quantity) != "concentration")
      reader_.refuse_key(block_.get("c0"), "c0 is for concentrations", "Remove it.");
  }

  /// A column that rows were chosen by yields to a key of its name.
  Index only(std::vector<std::size_t> found, const char* what) {
    std::erase_if(found, [&](std::size_t i) { return table_->columns()[i].is_label && block_.get(what); });
    if (found.size() > 1)
      throw Unreadable{fmt::format("several columns could be the {}", what), "Keep one of them."};
    return found.empty() ? std::nullopt : Index(found[0]);
  }

  void find_layout() {
    const std::vector<TableColumn>& columns = table_->columns();
    if (columns.size() == 2 && columns[0].name.empty() && !keys_.time_column) {
      layout_ = {TimeColumns{0}, {}, {}, {}, {}, {{1, {}}}};
    } else {
      std::vector<std::size_t> weights = table_->named({"weight", "weights"});
      std::erase_if(weights,
                    [&](std::size_t i) { return !columns[i].unit.empty(); });  // a sample's, in grams
      layout_ = {named_times(reader_, keys_, *table_),
                 only(depth_columns(*table_), "depth"),
                 only(table_->named({"offset"}), "offset"),
                 only(table_->named({"species", "solute"}), "species"),
                 only(weights, "weight"),
                 {}};
      if (layout_.time && columns[layout_.time->main].is_label && block_.get("time")) layout_.time.reset();
      if (!layout_.time && !block_.get("time")) layout_.time = likely_times(reader_, *table_);
      if (layout_.species && columns[*layout_.species].has_numbers && reader_.species.size() == 1)
        layout_.species = {};
      find_values();
    }
    const auto need_one = [&](const char* what, bool in_table) {
      if (in_table != static_cast<bool>(block_.get(what))) return;
      throw Unreadable{
          fmt::format("the {} is given {}", what, in_table ? "twice" : "nowhere"),
          fmt::format("Give it either as a column headed '{0}'{1} or as the key {0} beside the file.", what,
                      what == std::string("time") ? " or named by time_column," : "")};
    };
    need_one("time", layout_.time.has_value());
    need_one("depth", layout_.depth.has_value());
    if (reader_.species.size() > 1 && !is_of_water(shared_.quantity))
      need_one("species", layout_.species || layout_.values[0].second);
  }

  void find_values() {
    const std::vector<TableColumn>& columns = table_->columns();
    const std::string chosen = reader_.text(keys_.column);
    std::vector<std::size_t> others;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::array taken = {layout_.depth, layout_.offset, layout_.species, layout_.weight};
      const bool is_taken = std::ranges::count(taken, Index(i)) > 0 ||
                            (layout_.time && layout_.time->holds(i)) || columns[i].is_label;
      if (!is_taken && (columns[i].has_numbers || (columns[i].has_limits && censored_))) others.push_back(i);
    }
    std::vector<std::size_t> found;
    if (chosen.empty())
      found = shared_.quantity == Measured::concentration ? concentration_columns(*table_)
                                                          : table_->named({name_of(shared_.quantity)});
    if (chosen.empty() && found.empty()) {
      std::ranges::copy_if(others, std::back_inserter(found),
                           [&](std::size_t i) { return species_of(reader_, columns[i]).has_value(); });
      const auto has_twin = [&](std::size_t i) {
        return !columns[i].group.empty() &&
               std::ranges::count(found, columns[i].name, [&](std::size_t k) { return columns[k].name; }) > 1;
      };
      if (std::ranges::any_of(found, has_twin)) others = std::exchange(found, {});
      if (found.empty() && others.size() == 1) found = others;
    } else if (found.size() > 1) {
      others = std::exchange(found, {});
    }
    if (found.empty())
      found = {pick_column(reader_, *table_, others, chosen, {unit_of(shared_.quantity), shared_.species})};
    for (const std::size_t i : found) layout_.values.emplace_back(i, species_of(reader_, columns[i]));
  }

  /// Sets the quantity and the scale that the column's unit calls for: a total may be per mass of solid, and
  /// a mass or a flux may be that of the whole column.
  Measure measure_of(const TableColumn& column, Observation& one, double& scale) {
    if (one.quantity == Measured::total &&
        has_fitting_unit(reader_, column, {unit_of(Measured::total_per_solid), one.species}) &&
        (column.unit.starts_with("pp") || !has_fitting_unit(reader_, column, {"concentration", one.species})))
      one.quantity = Measured::total_per_solid;
    if (one.quantity == Measured::water_content &&
        (column.unit.find('g') != std::string::npos || column.name.find("grav") != std::string::npos))
      throw Unreadable{fmt::format("'{}' is per mass, and a water content is per volume", column.heading),
                       "Multiply it by the dry density in g/cm3."};
    if (unit_of(one.quantity) == "concentration")
      return measure_of_data(reader_, column, block_.get("c0"), one.species);
    Measure whole{one.quantity == Measured::flux ? "concentration*length3/time" : "concentration*length3",
                  one.species};
    const bool is_per_area = one.quantity == Measured::flux || one.quantity == Measured::cumulative_mass;
    if (!is_per_area || !has_fitting_unit(reader_, column, whole))
      return {unit_of(one.quantity), one.species};
    if (reader_.area == 0)
      throw Unreadable{
          fmt::format("'{}' is not per area, and the column's size is not known", column.heading),
          "Give flow.diameter or flow.area."};
    scale /= reader_.area;
    return whole;
  }

  [[noreturn]] void refuse(std::size_t row, std::size_t column, const std::string& cause,
                           const std::string& remedy) const {
    throw InputError(
        {table_->source().locate({keys_.file.path, cause, remedy}, table_->offset(row, column))});
  }

  /// The readers of one column of values, and of those that say where and when each was measured.
  struct Cells {
    std::size_t column;
    Measure measure;
    ColumnValues values;
    std::optional<TimeValues> times = std::nullopt;
    std::vector<std::pair<double Observation::*, ColumnValues>> fields = {};
  };

  void read_column(std::size_t column, std::size_t species,
                   std::vector<std::pair<std::size_t, Observation>>& read) {
    Observation first = shared_;
    first.species = species;
    double scale = scale_;
    const Measure measure = measure_of(table_->columns()[column], first, scale);
    const Range range = first.quantity == Measured::water_content ? fraction : any_number;
    Cells cells{
        column, measure, {reader_, keys_.file, *table_, column, name_of(first.quantity), measure, range}};
    if (layout_.time) cells.times.emplace(reader_, keys_, *table_, *layout_.time, not_negative);
    const auto add = [&](Index own, double Observation::*member, const char* role, const char* unit,
                         Range allowed) {
      if (own)
        cells.fields.emplace_back(member,
                                  ColumnValues(reader_, keys_.file, *table_, *own, role, {unit}, allowed));
    };
    add(layout_.depth, &Observation::depth, "depth", "length", {0, base_});
    add(layout_.offset, &Observation::offset, "offset", "length", any_number);
    add(layout_.weight, &Observation::weight, "weight", "", not_negative);
    const std::size_t known = read.size();
    for (std::size_t row = 0; row < table_->rows() && reader_.problems.size() < 10; ++row) {
      Observation one = first;
      try {
        const bool is_whole = read_value(row, cells, one) && read_place(row, cells, one);
        one.value *= scale;
        if (layout_.weight) one.weight *= shared_.weight;
        if (is_whole && plan_.log_residuals && one.value <= 0)
          refuse(row, column, fmt::format("{:g} has no logarithm", one.value),
                 "Write a value below detection like <0.5, with 'censored: limit' beside the file, or leave "
                 "the cell empty.");
        if (is_whole) read.emplace_back(row, std::move(one));
        plan_.skipped += is_whole ? 0 : 1;
      } catch (const InputError& error) {
        const Problem& problem = error.problems().front();
        // A header's unit gives the same error in every row.
        if (reader_.problems.empty() || reader_.problems.back().cause != problem.cause) reader_.add(problem);
      }
    }
    if (cells.times) cells.times->finish();
    for (auto& [member, values] : cells.fields) values.finish();
    cells.values.finish();
    if (layout_.time && cells.times && cells.times->is_volume())
      check_volumes(std::span(read).subspan(known), layout_.time->main);
  }

  /// These two fill in what the row gives, and return false if a cell is empty.
  bool read_value(std::size_t row, Cells& cells, Observation& one) {
    if (layout_.species) {
      const std::string name(table_->text(row, *layout_.species));
      if (name.empty()) return false;
      const Index species = reader_.find_species(name);
      if (!species)
        refuse(row, *layout_.species, "'" + name + "' is not among the species",
               suggest(name, reader_.species) + " To leave its rows out, use where.");
      one.species = *species;
    }
    if (!censored_ || !is_below_detection(table_->text(row, cells.column))) {
      const std::optional<double> value = cells.values.at(row, one.species);
      one.value = value.value_or(0);
      return value.has_value();
    }
    if (censored_ == Censored::skip) return false;
    std::optional<double> limit = cells.values.limit_at(row, one.species);
    if (!limit && !block_.get("detection_limit"))
      refuse(row, cells.column, "this cell does not give its detection limit",
             "Write it like <0.5, or add 'detection_limit: VALUE' beside the file.");
    const std::string& unit = table_->columns()[cells.column].unit;
    if (!limit && !unit.empty() && unit != unit_label(reader_.units.names(), cells.measure.unit) &&
        scan_number(block_.get("detection_limit").node->text).value_or(Number{}).unit.empty())
      reader_.refuse(block_.get("detection_limit"), "this could be in the case's unit or in the column's",
                     "Write its unit after it.");
    if (!limit)
      limit = reader_.number_in(block_.get("detection_limit"), {cells.measure.unit, one.species}, positive);
    one.is_below_limit = censored_ == Censored::limit;
    one.value = *limit / (one.is_below_limit ? 1 : 2);
    return true;
  }

  bool read_place(std::size_t row, Cells& cells, Observation& one) const {
    if (cells.times) {
      const std::optional<double> time = cells.times->at(row);
      if (!time) return false;
      const std::string unit = normal_name(cells.times->unit());
      one.in_volume = cells.times->is_volume();
      one.in_pore_volumes = unit.starts_with("pv") || unit.starts_with("pore");
      one.time = *time / (one.in_pore_volumes ? reader_.units.pore_volume() : 1);
    }
    for (auto& [member, column] : cells.fields) {
      const std::optional<double> own = column.at(row);
      if (!own) return false;
      one.*member = *own;
    }
    return one.weight > 0;
  }

  void check_volumes(std::span<const std::pair<std::size_t, Observation>> read, std::size_t column) {
    if (!reader_.darcy_flux)
      throw Unreadable{"a volume in place of the time needs flow.discharge",
                       "Give that, or give this table times."};
    const PassedWater passed(*reader_.darcy_flux);
    std::size_t falls = 0;
    for (std::size_t i = 0; i < read.size(); ++i) {
      const auto& [row, one] = read[i];
      if (!passed.time_of(one.time / reader_.area))
        refuse(row, column, "the pump never delivers this much", "Check the unit, and flow.discharge.");
      const Observation& last = read[std::max<std::size_t>(i, 1) - 1].second;
      falls +=
          i > 0 && one.time <= last.time && one.species == last.species && one.depth == last.depth ? 1 : 0;
    }
    if (4 * falls > read.size())
      reader_.warn({keys_.file.path,
                    "these volumes are taken as the sum since the start, but they do not rise",
                    "If each is one sample's, add them up."});
  }

  Reader& reader_;
  Block& block_;
  const Case& case_;
  study::FitPlan& plan_;
  TableKeys keys_;
  double base_;
  Observation shared_;
  double scale_ = 1;
  std::optional<Censored> censored_;
  const Table* table_ = nullptr;
  Layout layout_;
};

}  // namespace

void read_observations(Block& block, const Case& the_case, std::optional<std::size_t> experiment,
                       study::FitPlan& plan) {
  DataReader reader(block, the_case, plan);
  if (experiment) reader.read(*experiment);
}

}  // namespace seepline::input
