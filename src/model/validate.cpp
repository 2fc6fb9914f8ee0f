#include "model/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "domain/properties.hpp"
#include "domain/timeline.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"

namespace seepline {
namespace {

using Type = Boundary::Type;
constexpr Range share_above_zero{.low = 0, .high = 1, .excludes_low = true};

class Validator {
 public:
  explicit Validator(const Case& problem) : case_(problem) {}

  std::vector<Problem> run() {
    check_names();
    check("flow.darcy_flux", case_.darcy_flux, any_number);
    check("initial", case_.initial, not_negative);
    for (const Layer& layer : case_.layers) check_layer("layers." + layer.name, layer);
    check_reactions(case_.reactions);
    check_boundary("top", case_.top);
    check_boundary("bottom", case_.bottom);
    check_output();
    check_solver();
    if (!misshapen_) check_flow_at_ends();
    if (!misshapen_ && case_.section) check_section();
    return std::move(problems_);
  }

 private:
  void refuse(const std::string& path, std::string cause, std::string remedy) {
    problems_.push_back({path, std::move(cause), std::move(remedy)});
  }
  /// For a fault that later checks could not survive.
  void refuse_shape(const std::string& path, std::string cause, std::string remedy) {
    misshapen_ = true;
    refuse(path, std::move(cause), std::move(remedy));
  }

  bool check(const std::string& path, double value, Range range) {
    const bool good = std::isfinite(value) && range.holds(value);
    if (!good) problems_.push_back(out_of_range(path, value, range));
    return good;
  }
  bool check(const std::string& path, const std::optional<double>& value, Range range) {
    return !value || check(path, *value, range);
  }
  bool check(const std::string& path, const Series& series, Range range) {
    return std::ranges::all_of(series.points(), [&](const Series::Point& point) {
      return check(path, point.at, any_number) && check(path, point.value, range);
    });
  }
  template <class T>
  bool check(const std::string& path, const BySpecies<T>& values, Range range) {
    return check_count(path, values) &&
           std::ranges::all_of(values.values(), [&](const T& value) { return check(path, value, range); });
  }
  template <class T>
  bool check_count(const std::string& path, const BySpecies<T>& values) {
    const std::size_t count = values.values().size();
    if (count == 1 || count == case_.species.size()) return true;
    refuse_shape(path, fmt::format("{} values for {} species", count, case_.species.size()),
                 "Give one value for all species, or one for each.");
    return false;
  }

  void check_names() {
    const auto unique = [&](const char* path, const std::vector<std::string>& names, std::size_t limit) {
      if (names.empty() || names.size() > limit) {
        refuse_shape(path, fmt::format("there are {}", names.size()),
                     fmt::format("Give from 1 to {}.", limit));
      }
      std::set<std::string> seen;
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i].empty() || seen.insert(names[i]).second) continue;
        refuse(fmt::format("{}.{}", path, i + 1), fmt::format("the name '{}' is used twice", names[i]),
               "Give each a name of its own.");
      }
    };
    unique("species", case_.species, limits::species);
    std::vector<std::string> names(case_.layers.size());
    std::ranges::transform(case_.layers, names.begin(), &Layer::name);
    unique("layers", names, limits::layers);
  }

  void check_layer(const std::string& path, const Layer& layer) {
    check(path + ".thickness", layer.thickness, positive);
    check(path + ".porosity", layer.porosity, share_above_zero);
    check(path + ".diffusion", layer.diffusion, not_negative);
    check(path + ".dispersivity", layer.dispersivity, not_negative);
    check(path + ".partition", layer.partition, positive);
    check(path + ".dry_density", layer.dry_density, not_negative);
    check(path + ".retardation", layer.retardation, positive);
    check(path + ".drain", layer.drain, not_negative);
    check(path + ".lateral_flow.darcy_flux", layer.lateral_flow.darcy_flux, not_negative);
    check(path + ".lateral_flow.length", layer.lateral_flow.length, positive);
    check(path + ".cells", layer.cells, {0, limits::cells});
    check(path + ".grading", layer.grading, positive);
    check(path + ".transverse_dispersivity", layer.transverse_dispersivity, not_negative);
    if (layer.initial) check(path + ".initial", *layer.initial, not_negative);
    if (layer.lateral_diffusion) check(path + ".lateral_diffusion", *layer.lateral_diffusion, not_negative);
    if (layer.immobile) {
      check(path + ".immobile.mobile_fraction", layer.immobile->mobile_fraction, share_above_zero);
      check(path + ".immobile.exchange_rate", layer.immobile->exchange_rate, not_negative);
      check(path + ".immobile.sorbent_fraction", layer.immobile->sorbent_fraction, fraction);
    }
    if (layer.fractures) check_fractures(path + ".fractures", layer);
    if (check_count(path + ".sorption", layer.sorption) && !misshapen_) check_sorption(path, layer);
    check_reactions(layer.reactions);
    if (std::abs(std::log(layer.grading)) * layer.cells > std::log(1e10)) {
      refuse(path + ".grading", "the largest cell would be over 1e10 times the smallest",
             "Use a grading nearer to 1, or fewer cells.");
    }
  }

  void check_sorption(const std::string& path, const Layer& layer) {
    const Zone mobile = mobile_zone(layer);
    const Zone immobile = immobile_zone(layer);
    for (std::size_t s = 0; s < case_.species.size(); ++s) {
      const Sorption& sorption = layer.sorption[s];
      check(path + ".sorption.kd", sorption.kd, not_negative);
      check(path + ".sorption.kinetic.equilibrium_fraction", sorption.equilibrium_fraction, fraction);
      check(path + ".sorption.kinetic.rate", sorption.kinetic_rate, not_negative);
      if (sorption.law) check_species(path + ".sorption", sorption.inputs);
      if (sorption.sorbs() && layer.dry_density == 0) {
        return refuse(path + ".sorption", "sorption needs the layer's dry_density",
                      must_be(path + ".dry_density", "given with its unit, as in 'dry_density: 1.7 g/cm3'"));
      }
      if (sorption.sorbs() && layer.retardation[s] != 1) {
        return refuse(path + ".retardation", "retardation and sorption describe the same thing",
                      "Keep one of them for each species.");
      }
      const auto holds_nothing = [&](Zone zone) {
        return zone.solid_share > 0 && linear_sorption(layer, s) < 0 &&
               zone.water * layer.partition[s] + zone.solid_share * linear_sorption(layer, s) <= 0;
      };
      if (layer.retardation[s] > 0 && (holds_nothing(mobile) || holds_nothing(immobile))) {
        return refuse(path + ".retardation", "so far below 1 that one zone could hold no solute",
                      "Raise it, or bring sorbent_fraction nearer to mobile_fraction.");
      }
    }
    if (layer.immobile && immobile.water == 0 && immobile.solid_share > 0) {
      refuse(path + ".immobile.sorbent_fraction", "some sorbent is in the immobile zone, which has no water",
             "Lower mobile_fraction below 1, or use kinetic sorption.");
    }
  }

  /// Blocks are solved through their eigenmodes, which needs everything in them to be linear.
  void check_fractures(const std::string& path, const Layer& layer) {
    const Fractures& fractures = *layer.fractures;
    check(path + ".sets", fractures.sets, {1, 3});
    check(path + ".diffusion", fractures.diffusion, not_negative);
    const bool spaced = check(path + ".spacing", fractures.spacing, positive);
    if (check(path + ".aperture", fractures.aperture, positive) && spaced &&
        fractures.aperture > fractures.spacing / 10) {
      refuse(path + ".aperture", "more than a tenth of the spacing, and fractures are taken to be thin",
             "Check its unit, as in 'aperture: 10 um'.");
    }
    if (layer.immobile) {
      refuse(path, "fractures and immobile are not supported in one layer",
             "Remove immobile: the blocks are the immobile zone.");
    }
    if (std::ranges::any_of(layer.sorption.values(),
                            [](const Sorption& one) { return one.law != nullptr; })) {
      refuse(path, "fractures are not supported together with nonlinear sorption",
             "Use linear sorption here, or describe the blocks with immobile.");
    }
    for (const Reaction* reaction : reactions_in(case_, layer)) {
      if (!reaction->law || !reaction->in_immobile) continue;
      return refuse(path,
                    fmt::format("the nonlinear reaction {} is not supported in the blocks", reaction->path),
                    "Give it 'zones: [mobile]', or describe the blocks with immobile.");
    }
  }

  void check_species(const std::string& path, const std::vector<std::size_t>& species) {
    if (species.empty() || std::ranges::max(species) >= case_.species.size()) {
      refuse_shape(path, "it refers to no species of this case", "Number the species from 0.");
    }
  }

  void check_reactions(const std::vector<Reaction>& reactions) {
    for (const Reaction& reaction : reactions) {
      check_species(reaction.path, reaction.inputs);
      check(reaction.path, reaction.linear.dissolved, not_negative);
      check(reaction.path, reaction.linear.sorbed, not_negative);
      check(reaction.path, reaction.linear.constant, any_number);
      for (const Reaction::Change& change : reaction.changes) {
        check_species(reaction.path, {change.species});
        check(reaction.path, change.amount, any_number);
      }
    }
  }

  void check_boundary(const std::string& path, const Boundary& end) {
    check(path + ".concentration", end.concentration, not_negative);
    check(path + ".flux", end.flux, any_number);
    check(path + ".rate", end.decay_rate, not_negative);
    check(path + ".increase", end.increase, not_negative);
    check(path + ".collection", end.collection, not_negative);
    check(path + ".darcy_flux", end.darcy_flux, not_negative);
    check(path + ".dispersion", end.dispersion, not_negative);
    if (end.type == Type::finite_mass) check(path + ".height", end.height, positive);
    if (end.type == Type::aquifer) {
      check(path + ".thickness", end.thickness, positive);
      check(path + ".porosity", end.porosity, share_above_zero);
      if (check(path + ".length", end.length, not_negative) && end.length == 0 && !end.darcy_flux.is_zero() &&
          !case_.section) {
        refuse(path + ".length", "an aquifer with a darcy_flux needs a length",
               "Give the length of the source along the flow.");
      }
    }
    if (is_reservoir(end) && !std::ranges::all_of(end.concentration.values(), &Series::is_constant)) {
      refuse(path + ".concentration", "this is the initial concentration, so it cannot be a series",
             "Give one value, or use the type concentration.");
    }
    const bool is_top = &end == &case_.top;
    if (is_top ? end.type == Type::aquifer || end.type == Type::infinite : end.type == Type::finite_mass) {
      refuse(path + ".type", fmt::format("{} cannot be at the {}", name_of(end.type), path),
             is_top ? "Use finite_mass for a reservoir." : "Use aquifer for a reservoir.");
    }
    if (end.type == Type::infinite && !case_.layers.empty() && !case_.layers.back().drain.is_zero()) {
      refuse(path + ".type", "infinite is not supported below a layer with a drain",
             "Add a layer under the drain.");
    }
  }

  void check_flow_at_ends() {
    const std::vector<FluxRange> flow = darcy_flux_ranges(case_);
    const auto check_end = [&](const std::string& path, const Boundary& end, FluxRange inward) {
      if (end.type == Type::inflow && inward.highest <= 0) {
        refuse(path, "inflow needs water to enter here, and none does",
               "Check flow.darcy_flux (positive is downward), or use the type concentration.");
      }
      if (end.type == Type::outflow && inward.highest > 0) {
        refuse(path, "outflow needs water to leave here, but it enters",
               "Use inflow with the concentration of that water; it acts as outflow whenever water leaves.");
      }
    };
    if (!std::isfinite(flow.back().lowest + flow.back().highest)) return;
    check_end("top.type", case_.top, flow.front());
    check_end("bottom.type", case_.bottom, {-flow.back().highest, -flow.back().lowest});
  }

  void check_axis(const std::string& path, const std::vector<double>& values, Range range) {
    const bool in_range =
        std::ranges::all_of(values, [&](double value) { return check(path, value, range); });
    if (!in_range) misshapen_ = true;
    if (in_range &&
        (values.empty() || std::ranges::adjacent_find(values, std::greater_equal()) != values.end())) {
      refuse_shape(path, "empty, or not in rising order", "Give one or more values.");
    }
  }

  void check_output() {
    const Output& output = case_.output;
    check_axis("output.times", output.times, not_negative);
    check_axis("output.depths", output.depths, not_negative);
    check("output.limit", output.limit, positive);
    check_count("units.mass_per_area", case_.units.mass_factor);
    if (case_.section) check_axis("output.offsets", output.offsets, any_number);
    if (!case_.section && !output.offsets.empty()) {
      refuse("output.offsets", "offsets need a section",
             "Add 'section: {source_width: ...}', or remove them.");
    }
    const double base = total_thickness(case_);
    if (base > 0 && !output.depths.empty() && output.depths.back() > base * (1 + 1e-12)) {
      refuse("output.depths",
             fmt::format("the depth {:.10g} is below the layers, which end at {:.10g} {}",
                         output.depths.back(), base, case_.units.length),
             "Remove it, or make the last layer thicker.");
    }
    const double rows =
        static_cast<double>(output.times.size() * output.depths.size()) *
        static_cast<double>(std::max<std::size_t>(output.offsets.size(), 1) * case_.species.size());
    if (rows > limits::output_rows) {
      refuse("output", fmt::format("{:.0f} rows of results, over the limit of {}", rows, limits::output_rows),
             "Lower the count of times or depths.");
    }
  }

  void check_solver() {
    const Solver& solver = case_.solver;
    check("solver.tolerance", solver.tolerance, {limits::tightest_tolerance, limits::loosest_tolerance});
    check("solver.cells", solver.cells, {0, limits::cells});
    if (check("solver.time_step", solver.time_step, not_negative) && solver.time_step > 0) {
      if (!misshapen_ && end_time(case_) / solver.time_step > limits::fixed_steps) {
        refuse("solver.time_step", fmt::format("it needs over {} steps", limits::fixed_steps),
               "Use a longer step.");
      }
      if (solver.integrator != Integrator::automatic) {
        refuse("solver.integrator", "a time_step fixes backward Euler steps, so no integrator is used",
               "Remove one of the two.");
      }
    }
    if (!has_fixed_cells(case_)) {
      for (const Layer& layer : case_.layers) {
        if (layer.grading == 1) continue;
        refuse("layers." + layer.name + ".grading", "grading needs fixed cells",
               "Give this layer its cells.");
      }
      return;
    }
    long spare = solver.cells;
    long open = 0;
    for (const Layer& layer : case_.layers) {
      spare -= layer.cells;
      open += layer.cells == 0 ? 1 : 0;
    }
    if (open > 0 ? spare < open : solver.cells > 0 && spare != 0) {
      refuse("solver.cells",
             "the total does not fit the layers' own cells, with one or more for each other layer",
             "Give a total that does, or give every layer its cells and no total.");
    }
  }

  void check_section() {
    const Section& section = *case_.section;
    if (check("section.source_width", section.source_width, positive)) {
      check("section.source_edge", section.source_edge, {1e-6 * section.source_width, section.source_width});
    }
    if (case_.top.type != Type::concentration && case_.top.type != Type::finite_mass) {
      refuse("top.type", fmt::format("a section does not support {} at the top", name_of(case_.top.type)),
             "Use concentration or finite_mass.");
    }
    if (case_.bottom.length > 0) {
      refuse("bottom.length",
             "in a section the aquifer carries solute along, so it is not mixed over a length",
             "Remove length.");
    }
    const Solver& solver = case_.solver;
    if (has_fixed_cells(case_) || solver.time_step > 0 || solver.scheme != Scheme::automatic ||
        solver.integrator != Integrator::automatic) {
      refuse("solver",
             "a section is solved without a grid, so it supports no cells, time_step, scheme or integrator",
             "Keep only the tolerance.");
    }
    for (const Layer& layer : case_.layers) {
      const std::string path = "layers." + layer.name;
      if (layer.fractures)
        refuse(path + ".fractures", "a section does not support fractures", "Use immobile.");
      if (!layer.lateral_flow.darcy_flux.is_zero()) {
        refuse(path + ".lateral_flow", "a section does not support lateral_flow",
               "Remove it, or end the layers there with an aquifer.");
      }
    }
    for (Problem& obstacle : find_nonlinearities(case_, "a section"))
      problems_.push_back(std::move(obstacle));
  }

  const Case& case_;
  std::vector<Problem> problems_;
  bool misshapen_ = false;
};

}  // namespace

std::string must_be(const std::string& path, const std::string& what) {
  std::string key = path.substr(path.rfind('.') + 1);
  if (key.empty() || key[0] < 'a' || key[0] > 'z') key = "it";  // a position, or a species
  key[0] = static_cast<char>(key[0] - 'a' + 'A');
  return fmt::format("{} must be {}.", key, what);
}

Problem out_of_range(const std::string& path, double value, Range range) {
  std::string allowed = "a finite number";
  if (std::isfinite(range.low)) {
    allowed =
        range.excludes_low ? fmt::format("above {:g}", range.low) : fmt::format("at least {:g}", range.low);
  }
  if (std::isfinite(range.high)) allowed += fmt::format(" and at most {:g}", range.high);
  const bool like_percent = range.high == 1 && value > 1 && value <= 100;
  return {path, fmt::format("{:.10g} is out of range", value),
          must_be(path, allowed) +
              (like_percent ? fmt::format(" For a percentage, write '{:g} %'.", value) : "")};
}

std::vector<Problem> find_problems(const Case& problem) { return Validator(problem).run(); }

void require_valid(const Case& problem) {
  if (std::vector<Problem> problems = find_problems(problem); !problems.empty()) {
    throw InputError(std::move(problems));
  }
}

}  // namespace seepline
