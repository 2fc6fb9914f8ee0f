#include "output/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "domain/properties.hpp"
#include "model/labels.hpp"
#include "model/names.hpp"
#include "results/outcome.hpp"

namespace seepline::output {
namespace {

constexpr std::size_t most_layers = 60;

/// A list of `name value unit`, which leaves out what has its default.
class Phrases {
 public:
  explicit Phrases(const Case& problem) : case_(problem) {}

  template <class T>
  Phrases& add(const std::string& name, const T& value, const std::string& unit, double usual = 0) {
    const std::string own = text(value, unit);
    if (own != text(usual, unit)) parts_.push_back(name + " " + own);
    return *this;
  }
  template <class T>
  Phrases& always(const std::string& name, const T& value, const std::string& unit) {
    return add(name, value, unit, std::nan(""));
  }
  Phrases& add(std::string phrase) {
    parts_.push_back(std::move(phrase));
    return *this;
  }
  std::string str() const { return fmt::format("{}", fmt::join(parts_, ", ")); }

  std::string text(const Series& series, const std::string& unit) const {
    return describe(case_, series, unit, axis);
  }
  std::string text(double value, const std::string& unit) const {
    return with_unit(value, unit_label(case_.units, unit));
  }
  std::string text(const std::optional<double>& value, const std::string& unit) const {
    return value ? text(*value, unit) : "none";
  }
  template <class T>
  std::string text(const BySpecies<T>& values, const std::string& unit) const {
    std::vector<std::string> each;
    for (const T& value : values.values()) each.push_back(text(value, unit));
    if (std::ranges::count(each, each[0]) == std::ssize(each)) return each[0];
    for (std::size_t s = 0; s < each.size(); ++s) each[s] = case_.species[s] + ": " + each[s];
    return fmt::format("({})", fmt::join(each, "; "));
  }

  std::string axis = "time";

 private:
  const Case& case_;
  std::vector<std::string> parts_;
};

std::string describe_axis(const Case& problem, const std::vector<double>& values, const std::string& unit) {
  const std::string label = unit_label(problem.units, unit);
  if (values.size() > 8)
    return fmt::format("{} from {} to {}", values.size(), with_unit(values.front(), ""),
                       with_unit(values.back(), label));
  return fmt::format("{:g} {}", fmt::join(values, ", "), label);
}

void describe_layer(const Case& problem, const Layer& layer, Listing& listing) {
  Phrases own(problem);
  own.add("thickness", layer.thickness, "length").add("porosity", layer.porosity, "");
  own.add("diffusion", layer.diffusion, "length2/time").add("dispersivity", layer.dispersivity, "length");
  own.add("partition", layer.partition, "", 1).add("retardation", layer.retardation, "", 1);
  own.add("dry_density", layer.dry_density, "kg/L").add("drain", layer.drain, "length/time");
  own.add("cells", static_cast<double>(layer.cells), "").add("grading", layer.grading, "", 1);
  own.add("transverse_dispersivity", layer.transverse_dispersivity, "length");
  if (layer.initial) own.always("initial", *layer.initial, "concentration");
  if (layer.lateral_diffusion) own.always("lateral_diffusion", *layer.lateral_diffusion, "length2/time");
  listing.rows.push_back({layer.name, own.str()});
  const auto add = [&](const std::string& text) { listing.rows.push_back({"", text}); };
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    if (layer.sorption[s].sorbs())
      add("sorption of " + problem.species[s] + ", " + layer.sorption[s].description);
  }
  if (const auto& immobile = layer.immobile) {
    add("immobile: " + Phrases(problem)
                           .add("mobile_fraction", immobile->mobile_fraction, "")
                           .always("exchange_rate", immobile->exchange_rate, "1/time")
                           .always("sorbent_fraction", mobile_zone(layer).solid_share, "")
                           .str());
  }
  if (const auto& fractures = layer.fractures) {
    add("fractures: " + Phrases(problem)
                            .add("sets", static_cast<double>(fractures->sets), "")
                            .add("spacing", fractures->spacing, "length")
                            .add("aperture", fractures->aperture, "length")
                            .add("diffusion", fractures->diffusion, "length2/time")
                            .add("porosity", mobile_zone(layer).water, "")
                            .str());
  }
  if (const LateralFlow& flow = layer.lateral_flow; !flow.darcy_flux.is_zero()) {
    add("lateral_flow: " + Phrases(problem)
                               .add("darcy_flux", flow.darcy_flux, "length/time")
                               .add("length", flow.length, "length")
                               .str());
  }
  for (const Reaction& reaction : layer.reactions) add(reaction.description);
}

Listing describe_whole(const Case& problem) {
  Listing listing{"Case", {}, {}, true};
  auto& rows = listing.rows;
  const Units& units = problem.units;
  Phrases phrases(problem);
  rows.push_back(
      {"units", fmt::format("{}, {}, {}", units.length, units.time,
                            units.concentration.empty() ? "relative concentrations" : units.concentration)});
  rows.push_back({"species", fmt::format("{}", fmt::join(problem.species, ", "))});
  rows.push_back({"darcy_flux", phrases.text(problem.darcy_flux, "length/time")});
  rows.push_back({"top", describe(problem, problem.top)});
  for (const auto& [key, text] : problem.origins) rows.push_back({key, text});
  rows.push_back({"bottom", describe(problem, problem.bottom)});
  for (const Reaction& reaction : problem.reactions) rows.push_back({"reaction", reaction.description});
  if (const auto& section = problem.section) {
    rows.push_back({"section", Phrases(problem)
                                   .add("source_width", section->source_width, "length")
                                   .add("source_edge", section->source_edge, "length")
                                   .str()});
    rows.push_back({"offsets", describe_axis(problem, problem.output.offsets, "length")});
  }
  phrases.axis = "length";
  if (!std::ranges::all_of(problem.initial.values(), &Series::is_zero))
    rows.push_back({"initial", phrases.text(problem.initial, "concentration")});
  rows.push_back({"times", describe_axis(problem, problem.output.times, "time")});
  rows.push_back({"depths", describe_axis(problem, problem.output.depths, "length")});
  if (const std::string limit = phrases.text(problem.output.limit, "concentration"); limit != "none")
    rows.push_back({"limit", limit});
  const Solver& solver = problem.solver;
  rows.push_back(
      {"solver", Phrases(problem)
                     .add("tolerance", tolerance_of(problem), "")
                     .add(fmt::format("scheme {}", name_of(solver.scheme)))
                     .add(fmt::format("integrator {}",
                                      integrator_names.at(static_cast<std::size_t>(solver.integrator))))
                     .add("cells", static_cast<double>(solver.cells), "")
                     .add("time_step", solver.time_step, "time")
                     .str()});
  return listing;
}

/// A nonlinear isotherm is taken at the highest concentration that the case names.
Listing derived_numbers(const Case& problem) {
  const Units& units = problem.units;
  Listing listing{"Derived, at time 0",
                  {"layer", "species", "retardation", "Péclet number", headed("travel time", units.time),
                   headed("diffusion time", units.time)}};
  const std::vector<Slab> slabs = cut_into_slabs(problem);
  std::vector<double> highest;
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    highest.push_back(
        std::max(largest_given(problem, slabs, s), problem.top.concentration[s].highest(end_time(problem))));
  }
  const std::vector<double> flows = darcy_fluxes(problem, 0, 0);
  const auto shown = [](double value) { return std::isfinite(value) ? with_unit(value, "", 4) : "-"; };
  for (std::size_t i = 0; i < std::min(problem.layers.size(), most_layers); ++i) {
    const Layer& layer = problem.layers[i];
    const double flow = std::abs(flows[i] + flows[i + 1]) / 2;
    for (std::size_t s = 0; s < problem.species.size(); ++s) {
      double capacity = linear_capacity(layer, s);
      if (layer.sorption[s].law)
        capacity += layer.dry_density * sorbed_at_equilibrium(layer.sorption[s], s, highest) / highest[s];
      const double water = (mobile_zone(layer).water + immobile_zone(layer).water) * layer.partition[s];
      const double kappa =
          conductance(layer, s, mobile_diffusion(layer, s).after(0), layer.dispersivity.after(0), flow);
      const double h = layer.thickness;
      listing.rows.push_back({layer.name, problem.species[s], shown(capacity / water),
                              shown(flow * h / kappa), shown(capacity * h / flow),
                              shown(capacity * h * h / kappa)});
    }
  }
  return listing;
}

}  // namespace

std::string describe(const Case& problem, const Series& series, const std::string& unit,
                     const std::string& axis) {
  const std::string label = unit_label(problem.units, unit);
  if (series.is_constant()) return with_unit(series.after(0), label);
  const std::string along = unit_label(problem.units, axis);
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

std::string describe(const Case& problem, const Boundary& end) {
  Phrases own(problem);
  own.add("concentration", end.concentration, "concentration",
          end.type == Boundary::Type::concentration ? std::nan("") : 0);
  own.add("flux", end.flux, "concentration*length/time").add("height", end.height, "length");
  own.add("collection", end.collection, "length/time").add("increase", end.increase, "concentration/time");
  own.add("thickness", end.thickness, "length")
      .add("porosity", end.porosity, "")
      .add("darcy_flux", end.darcy_flux, "length/time");
  own.add("length", end.length, "length")
      .add("dispersion", end.dispersion, "length2/time")
      .add("rate", end.decay_rate, "1/time");
  return fmt::format("{}{}{}", name_of(end.type), own.str().empty() ? "" : ": ", own.str());
}

std::vector<Listing> describe(const Case& problem) {
  Listing layers{"Layers", {}, {}, true};
  for (std::size_t i = 0; i < std::min(problem.layers.size(), most_layers); ++i)
    describe_layer(problem, problem.layers[i], layers);
  if (problem.layers.size() > most_layers)
    layers.rows.push_back({"…", fmt::format("and {} more", problem.layers.size() - most_layers)});
  return {describe_whole(problem), layers, derived_numbers(problem)};
}

}  // namespace seepline::output
