#include "input/case/fit_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "input/case/readers.hpp"
#include "input/text/yaml.hpp"
#include "model/measured.hpp"

namespace seepline::input {
namespace {

Entry child_of(const Entry& entry, const char* key) {
  return {entry.node->find(key), entry.path + "." + key};
}

class FitReader {
 public:
  FitReader(Reader& reader, const Entry& entry, const Case& the_case, bool with_data)
      : reader_(reader),
        block_(reader, entry, fit_keys()),
        case_(the_case),
        with_data_(with_data),
        data_(block_.get("data").items()) {}

  ReadFit read() {
    study::FitPlan& plan = read_.plan;
    for (const Entry& one : path_entries(block_, "parameters")) {
      if (add_bounded(reader_, one, plan.parameters))
        read_.shared.push_back({plan.parameters.size() - 1, one.node->key});
    }
    plan.starts = static_cast<int>(block_.whole_number("starts"));
    plan.seed = block_.whole_number("seed", 1);
    plan.log_residuals = block_.choice("residuals") == 1U;
    const bool is_sound = reader_.problems.empty();
    group_entries();
    for (ExperimentTree& tree : read_.trees) read_experiment(tree, is_sound);
    if (std::ranges::none_of(data_, [](const Entry& one) {
          return one.node->find("parameters") != nullptr &&
                 one.node->find("parameters")->kind != Node::Kind::empty;
        }))
      block_.require("parameters", "{layers.clay.diffusion: {min: 0.001, max: 1}}");
    const auto measured =
        static_cast<std::size_t>(std::ranges::count(plan.data, false, &study::Observation::is_below_limit));
    if (with_data_ && block_.get("data") && reader_.problems.empty() && measured <= plan.parameters.size()) {
      reader_.refuse(
          block_.get("data"),
          fmt::format("{} values cannot determine {} parameters", measured, plan.parameters.size()),
          "Give more data, or fit fewer parameters.");
    }
    doubt_weights();
    return std::move(read_);
  }

 private:
  /// `source` has read the tree that holds the number.
  bool add_bounded(Reader& source, const Entry& entry, std::vector<study::Parameter>& parameters) {
    const std::optional<Measure> measure = add_parameter(source, entry, source, parameters);
    if (!measure) return false;
    Block bounds(source, entry, *block_.row("parameters").table);
    const Range range = read_.plan.bounds.emplace_back(read_range(bounds, *measure, true));
    const double start = parameters.back().value;
    if (with_data_ && (start < range.low || start > range.high)) {
      source.refuse_key(entry, fmt::format("the case's value, {:g}, is outside these bounds", start),
                        "The fit starts from it: move it, or widen them.");
    }
    return true;
  }

  /// Entries with no name and nothing of their own are all of the case as it stands.
  void group_entries() {
    for (std::size_t i = 0; i < data_.size(); ++i) {
      std::string name = reader_.text(child_of(data_[i], "name"));
      if (name.empty() && (child_of(data_[i], "set") || child_of(data_[i], "parameters")))
        name = std::to_string(i + 1);
      auto tree = std::ranges::find(read_.trees, name, &ExperimentTree::name);
      if (tree == read_.trees.end()) tree = read_.trees.insert(tree, {name, nullptr, {}});
      tree->entries.push_back(i);
    }
  }

  std::vector<Entry> conditions_of(const ExperimentTree& tree) {
    constexpr std::array<std::string_view, 7> common = {"units", "species", "fit",   "sweep",
                                                        "seek",  "compare", "output"};
    std::vector<Entry> conditions;
    for (const std::size_t i : tree.entries) {
      const Entry map = child_of(data_[i], "set");
      if (map && !map.node->is_map())
        reader_.refuse(map, "this must map paths to values", "Write it like {flow.darcy_flux: 2 cm/h}.");
      for (std::size_t k = 0; map && map.node->is_map() && k < map.node->children.size(); ++k) {
        const Node& node = map.node->children[k];
        const Entry own{&node, map.path + "." + node.key};
        const auto earlier =
            std::ranges::find(conditions, node.key, [](const Entry& one) { return one.node->key; });
        if (std::ranges::count(common, normal_name(node.key.substr(0, node.key.find('.')))) > 0) {
          reader_.refuse_key(own, "this is common to all experiments", "Give it at the top level.");
        } else if (earlier == conditions.end()) {
          conditions.push_back(own);
        } else if (to_yaml(*earlier->node, Aliases::written_out) != to_yaml(node, Aliases::written_out)) {
          reader_.refuse_key(own,
                             fmt::format("the experiment '{}' has another value for this already", tree.name),
                             "Keep one, or give each entry a name of its own.");
        }
      }
    }
    return conditions;
  }

  void read_experiment(ExperimentTree& tree, bool is_sound) {
    const std::vector<Entry> conditions = conditions_of(tree);
    auto root = std::make_shared<Node>(reader_.root());
    for (const Entry& one : conditions) {
      try {
        assign(*root, one.node->key, *one.node);
      } catch (const Unreadable& error) {
        reader_.refuse_key(one, error.cause, error.remedy);
      }
    }
    tree.root = root;
    Reader own = reader_.for_tree(*root);
    Journal journal;
    own.journal = &journal;
    own.keeps_depths_within = true;
    const Case the_case = read_case(own);
    if (!is_sound) own.problems.clear();  // they are the case's own
    own.warnings.clear();
    for (Problem doubt : the_case.warnings) {
      if (std::ranges::count(case_.warnings, doubt.cause, &Problem::cause) == 0)
        own.warnings.push_back(within(tree, std::move(doubt)));
    }
    for (Problem& problem : own.problems) problem = within(tree, std::move(problem));
    const bool is_read = is_sound && own.problems.empty();
    const std::vector<const Node*> describing = read_entries(tree, own, the_case, is_read);
    if (is_read) place_shared(tree, own, conditions);
    for (const VariedPlace& place : tree.places) {
      const Node* fitted = follow(*root, place.path).node;
      if (std::ranges::any_of(describing, [&](const Node* one) { return are_tied(*one, *fitted); }))
        own.refuse(block_.get("data"),
                   fmt::format("the data are described by '{}', which is fitted", place.path),
                   "They stay where they were measured: give their depth, time and weight as plain numbers.");
    }
    study::Experiment& experiment =
        read_.plan.experiments.emplace_back(study::Experiment{tree.name, nullptr, {}});
    for (const VariedPlace& place : tree.places) experiment.parameters.push_back(place.parameter);
    take_over(own);
  }

  static Problem within(const ExperimentTree& tree, Problem problem) {
    problem.cause += fmt::format(", in the experiment '{}'", tree.name);
    return problem;
  }

  /// Returns the numbers that describe the data, with the variables that those use.
  std::vector<const Node*> read_entries(ExperimentTree& tree, Reader& own, const Case& the_case,
                                        bool is_read) {
    std::vector<const Node*> describing;
    std::vector<study::Parameter> parameters;
    for (const std::size_t i : tree.entries) {
      Block block(own, data_[i], *fit_keys().row("data").table);
      for (const char* key : {"name", "set"}) block.get(key);
      for (const Entry& one : path_entries(block, "parameters")) {
        if (!add_bounded(own, one, parameters)) continue;
        tree.places.push_back({read_.plan.parameters.size(), one.node->key});
        read_.plan.parameters.emplace_back(parameters.back()).path = tree.name + "." + one.node->key;
      }
      auto of_case = std::exchange(own.journal->readings, {});
      own.variables.reset();
      read_observations(block, the_case,
                        with_data_ && is_read ? std::optional(read_.plan.experiments.size()) : std::nullopt,
                        read_.plan);
      for (const auto& [node, reading] : std::exchange(own.journal->readings, std::move(of_case)))
        describing.push_back(node);
    }
    return describing;
  }

  /// An experiment's own parameter takes the place of a shared one.
  void place_shared(ExperimentTree& tree, Reader& own, const std::vector<Entry>& conditions) {
    const std::vector<VariedPlace> own_places = tree.places;
    for (const VariedPlace& shared : read_.shared) {
      const Trail trail = follow(*tree.root, shared.path);
      const auto is_same = [&](const std::string& path) {
        return are_tied(*follow(*tree.root, path).node, *trail.node);
      };
      const auto fixed =
          std::ranges::find_if(conditions, is_same, [](const Entry& one) { return one.node->key; });
      const std::string path = "fit.parameters." + shared.path;
      if (!trail.rest.empty() || !own.journal->readings.contains(trail.node)) {
        own.warn(within(tree, {path, "there is no such number",
                               fmt::format("It is then fitted without the data of '{}'.", tree.name)}));
      } else if (std::ranges::any_of(own_places, is_same, &VariedPlace::path)) {
        continue;
      } else if (fixed != conditions.end()) {
        own.refuse_key(*fixed, "this is also a parameter that all experiments share",
                       "Remove it here, or list it under this entry's own parameters.");
      } else if (own.units.seconds() != reader_.units.seconds() &&
                 own.journal->readings[trail.node].measure.unit.find("time") != std::string::npos) {
        own.refuse({nullptr, path}, "this cannot be shared in pv, which differs between the experiments",
                   "Give units.time in h or d. The tables may stay in pv.");
      } else {
        tree.places.push_back(shared);
      }
    }
  }

  void take_over(Reader& own) {
    for (Problem& problem : own.problems) reader_.add(std::move(problem));
    for (Problem& doubt : own.warnings) reader_.warn(std::move(doubt));
    for (TableReading& one : own.tables_read) {
      const auto is_same = [&](const TableReading& other) {
        return other.path == one.path && other.text == one.text;
      };
      if (std::ranges::none_of(reader_.tables_read, is_same)) reader_.tables_read.push_back(std::move(one));
    }
    Journal& journal = *reader_.journal;
    for (const std::string& path : own.journal->asked) {
      if (path.starts_with("fit")) journal.asked.push_back(path);
    }
    for (const TableName& file : own.journal->files) {
      if (with_data_ && std::ranges::count(journal.files, file) == 0) journal.files.push_back(file);
    }
  }

  void doubt_weights() {
    std::set<std::string> units;
    for (const study::Observation& one : read_.plan.data) units.insert(unit_of(one.quantity));
    const auto is_weighted = [](const Entry& one) { return one.node->find("weight") != nullptr; };
    if (units.size() < 2 || read_.plan.log_residuals || std::ranges::any_of(data_, is_weighted) ||
        std::ranges::any_of(read_.plan.data, [](const study::Observation& one) { return one.weight != 1; }))
      return;
    reader_.warn(
        {"fit.data", "these data have different units and no weights, so the larger numbers count for more",
         "Give each entry a weight: 1 over the square of its measuring error, in the case's units."});
  }

  Reader& reader_;
  Block block_;
  const Case& case_;
  bool with_data_;
  std::vector<Entry> data_;
  ReadFit read_;
};

}  // namespace

ReadFit read_fit(Reader& reader, const Entry& entry, const Case& the_case, bool with_data) {
  return FitReader(reader, entry, the_case, with_data).read();
}

}  // namespace seepline::input
