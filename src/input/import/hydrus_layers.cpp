/// From a project's nodes and materials to layers.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "flow/soil.hpp"
#include "input/import/hydrus.hpp"
#include "model/limits.hpp"
#include "model/soil_classes.hpp"

namespace seepline::input::hydrus {
namespace {

double centimetre(const Project& project) {
  return project.length == "m" ? 0.01 : project.length == "mm" ? 10 : 1;
}

Retention retention_of(const Project& project, const Soil& soil) {
  if (project.soil_model == 2)
    return {.type = Retention::Type::brooks_corey,
            .residual = soil.residual,
            .connectivity = soil.connectivity,
            .air_entry = 1 / soil.alpha,
            .lambda = soil.n};
  return {.residual = soil.residual,
          .alpha = soil.alpha,
          .n = soil.n,
          .connectivity = soil.connectivity,
          .air_entry = project.soil_model == 3 ? 2 * centimetre(project) : 0};
}

/// A case's own checks come too late for curves that are used while importing.
flow::Soil curves_of(const Project& project, const Soil& soil) {
  const auto need = [](const Field& own, bool holds, const char* range) {
    if (!holds) own.refuse(spelt(own) + " is out of range", fmt::format("It must be {}.", range));
  };
  need(soil.saturated, soil.saturated > 0 && soil.saturated <= 1, "above 0, and at most 1");
  need(soil.residual, soil.residual >= 0 && soil.residual < soil.saturated, "from 0 to below ths");
  need(soil.alpha, soil.alpha > 0, "above 0");
  need(soil.n, soil.n > (project.soil_model == 2 ? 0 : 1) && soil.n <= 20,
       project.soil_model == 2 ? "above 0, up to 20" : "above 1, up to 20");
  need(soil.conductivity, soil.conductivity > 0, "above 0");
  need(soil.connectivity, std::abs(soil.connectivity) <= 50, "from -50 to 50");
  Layer layer;
  layer.porosity = soil.saturated;
  layer.conductivity = soil.conductivity;
  layer.retention = retention_of(project, soil);
  return flow::Soil(Material(layer, {}));
}

double head_in(const flow::Soil& curves, const Project& project, const ProfileNode& node) {
  if (!project.starts_from_contents.is_on()) return node.head;
  if (node.head <= curves.residual())
    node.head.refuse("this water content is not above thr, so it gives no head", "Raise it.");
  return curves.head_at(std::min(node.head.value, curves.porosity()));
}

struct NodeWater {
  double head, content, conductivity;
};

std::vector<NodeWater> initial_water(const Project& project) {
  std::map<std::size_t, flow::Soil> curves;
  std::vector<NodeWater> water;
  for (const ProfileNode& node : project.nodes) {
    const Soil& soil = project.soils[node.soil];
    // Saturated soil needs no curves, so a project may leave nonsense in them.
    if (node.head >= 0 && !project.starts_from_contents.is_on()) {
      water.push_back({node.head, soil.saturated, soil.conductivity});
      continue;
    }
    if (!curves.contains(node.soil)) curves.emplace(node.soil, curves_of(project, soil));
    const double head = head_in(curves.at(node.soil), project, node);
    const flow::Soil::State state = curves.at(node.soil).at(head);
    water.push_back({head, state.content, state.conductivity});
  }
  return water;
}

/// Carsel and Parrish's name, if these are their values.
std::string material_name(const Project& project, std::size_t index) {
  const Soil& soil = project.soils[index];
  for (std::size_t i = 0; i < soil_classes.size(); ++i) {
    const SoilClass& usual = soil_classes.at(i);
    if (soil.residual == usual.residual && soil.saturated == usual.porosity && soil.n == usual.n &&
        std::abs(soil.alpha * centimetre(project) / usual.alpha - 1) < 1e-6)
      return std::string(soil_class_names.at(i));
  }
  return fmt::format("material{}", index + 1);
}

class LayerWriter {
 public:
  LayerWriter(const Project& project, Draft& draft)
      : project_(project),
        draft_(draft),
        water_(project.computes_water.is_on() ? std::vector<NodeWater>{} : initial_water(project)) {}

  void write() {
    const std::vector<ProfileNode>& nodes = project_.nodes;
    draft_.line(0, "layers:", {}, "an interface lies midway between two nodes");
    std::map<std::string, int> uses;
    double top = 0;
    for (std::size_t first = 0, end = 0, count = 0; first < nodes.size(); first = end) {
      while (end < nodes.size() && is_alike(first, end)) ++end;
      if (++count > limits::layers)
        nodes[first].depth.refuse(fmt::format("the nodes make over the limit of {} layers", limits::layers),
                                  "Use fewer nodes.");
      const double base =
          end == nodes.size() ? project_.thickness() : (nodes[end - 1].depth + nodes[end].depth) / 2;
      const std::string name = material_name(project_, nodes[first].soil);
      const int use = ++uses[name];
      draft_.line(1, "- name: " + name + (use > 1 ? fmt::format("_{}", use) : ""), nodes[first].depth,
                  fmt::format("Mat {}, nodes {} to {}", nodes[first].soil + 1, first + 1, end));
      draft_.value(2, "thickness", {base - top, "", nodes[first].depth.source, nodes[first].depth.offset},
                   project_.length);
      write_layer(first, end);
      top = base;
    }
  }

 private:
  /// What the immobile water or the kinetic sites start with, unless that is their equilibrium.
  std::optional<double> delayed_start(const ProfileNode& node, std::size_t s) const {
    const Soil& soil = project_.soils[node.soil];
    const Chemistry& own = soil.chemistry[s];
    if (project_.starts_at_equilibrium.is_on() ||
        !(soil.has_two_regions() || (soil.has_two_sites() && sorbs(soil, s))))
      return std::nullopt;
    const double power = std::pow(node.dissolved[s], own.beta);
    const double balanced = soil.has_two_regions()
                                ? node.dissolved[s].value
                                : (1 - soil.fraction) * own.ks * power / (1 + own.nu * power);
    return std::abs(node.delayed[s] - balanced) <= 1e-5 * balanced ? std::nullopt
                                                                   : std::optional(node.delayed[s].value);
  }

  bool is_alike(std::size_t a, std::size_t b) const {
    if (a == b) return true;
    if (project_.nodes[a].soil != project_.nodes[b].soil) return false;
    if (!water_.empty() && std::abs(water_[a].content - water_[b].content) > 1e-5 * water_[a].content)
      return false;
    for (std::size_t s = 0; s < project_.solutes.size(); ++s) {
      if (delayed_start(project_.nodes[a], s) != delayed_start(project_.nodes[b], s)) return false;
    }
    return true;
  }

  static bool sorbs(const Soil& soil, std::size_t s) {
    return soil.chemistry[s].ks != 0 && soil.density != 0;
  }

  /// The project's unit of the solid's mass is arbitrary, and only its product with Ks counts. This turns
  /// its density into a likely one in g/cm3.
  static double density_factor(const Soil& soil) {
    return soil.density > 0 ? std::pow(1000.0, std::floor(std::log10(4 / soil.density) / 3)) : 1;
  }
  std::string sorbed_unit() const {
    return project_.concentration.empty()
               ? "cm3/g"
               : project_.concentration.substr(0, project_.concentration.find('/')) + "/g";
  }
  /// From the project's amount per its mass of solid.
  double in_sorbed_unit(const Soil& soil, double amount) const {
    return amount / density_factor(soil) *
           (project_.concentration.empty() ? 1 : std::pow(centimetre(project_), 3));
  }

  /// One value, or a map by species that leaves out those with no text.
  void by_species(int level, const std::string& key,
                  const std::function<std::pair<Field, std::string>(std::size_t)>& own) {
    std::vector<std::pair<Field, std::string>> values;
    while (values.size() < project_.solutes.size()) values.push_back(own(values.size()));
    if (std::ranges::all_of(values, [&](const auto& one) { return one.second == values[0].second; })) {
      if (!values[0].second.empty()) draft_.line(level, key + ": " + values[0].second, values[0].first);
      return;
    }
    draft_.line(level, key + ":");
    for (std::size_t s = 0; s < values.size(); ++s) {
      if (!values[s].second.empty())
        draft_.line(level + 1, project_.solute_name(s) + ": " + values[s].second, values[s].first);
    }
  }

  void write_layer(std::size_t first, std::size_t end) {
    const ProfileNode& node = project_.nodes[first];
    const Soil& soil = project_.soils[node.soil];
    const double porosity = water_.empty() ? soil.saturated.value : water_[(first + end) / 2].content;
    draft_.line(2, "porosity: " + spelt(porosity), soil.saturated,
                porosity == soil.saturated ? "ths" : "the water content at the initial head");
    if (water_.empty()) write_curves(soil);
    if (project_.solutes.empty()) return;
    if (soil.immobile >= porosity)
      soil.immobile.refuse("this leaves no water that flows", "It must be below the water content.");
    draft_.value(2, "dispersivity", soil.dispersivity, project_.length);
    write_diffusion(soil, porosity);
    write_sorption(soil);
    if (soil.has_two_regions()) {
      draft_.line(2, "immobile:");
      draft_.line(3, "mobile_fraction: " + spelt(1 - soil.immobile / porosity), soil.immobile,
                  "1 - ThImob / porosity");
      draft_.value(3, "sorbent_fraction", soil.fraction);
      by_species(3, "exchange_rate", [&](std::size_t s) {
        return std::pair(soil.chemistry[s].alpha, spelt(soil.chemistry[s].alpha, "1/" + project_.time));
      });
    }
    by_species(2, soil.has_two_regions() ? "initial_immobile" : "initial_sorbed", [&](std::size_t s) {
      const std::optional<double> start = delayed_start(node, s);
      return std::pair(node.delayed[s], !start ? ""
                                        : soil.has_two_regions()
                                            ? spelt(*start, project_.concentration)
                                            : spelt(in_sorbed_unit(soil, *start), sorbed_unit()));
    });
    has_reactions_ = false;
    for (std::size_t s = 0; s < project_.solutes.size(); ++s) write_reactions(soil, s, porosity);
  }

  void write_curves(const Soil& soil) {
    draft_.value(2, "conductivity", soil.conductivity, project_.flux_unit());
    draft_.line(2, "retention:");
    draft_.line(3, project_.soil_model == 2 ? "type: brooks_corey" : "type: van_genuchten",
                project_.soil_model);
    draft_.value(3, "residual", soil.residual);
    if (project_.soil_model == 2) {
      if (soil.alpha <= 0) soil.alpha.refuse(spelt(soil.alpha) + " is out of range", "It must be above 0.");
      draft_.line(3, "air_entry: " + spelt(1 / soil.alpha, project_.length), soil.alpha, "1 / Alfa");
    } else {
      draft_.value(3, "alpha", soil.alpha, "1/" + project_.length);
    }
    draft_.value(3, project_.soil_model == 2 ? "lambda" : "n", soil.n);
    draft_.value(3, "connectivity", soil.connectivity);
    if (project_.soil_model == 3) draft_.line(3, "air_entry: 2 cm", project_.soil_model);
  }

  /// HYDRUS takes the immobile water off both θ and θs in Millington and Quirk's θ^(7/3) / θs².
  void write_diffusion(const Soil& soil, double porosity) {
    if (std::ranges::none_of(project_.solutes, [](const Solute& one) { return one.diffusion.is_on(); }))
      return;
    const bool is_free = project_.has_tortuosity.is_on() &&
                         (water_.empty() || (porosity == soil.saturated && !soil.has_two_regions()));
    const double tortuosity =
        std::pow(porosity - soil.immobile, 7.0 / 3) / std::pow(soil.saturated - soil.immobile, 2);
    const double factor = !project_.has_tortuosity.is_on() ? 1
                          : is_free                        ? std::cbrt(1 - soil.immobile / porosity)
                                                           : tortuosity;
    if (is_free && soil.has_two_regions())
      draft_.warn(project_.has_tortuosity,
                  "the tortuosity follows all the water here, and the mobile water alone in HYDRUS",
                  "The two agree in saturated soil; in drier soil there is more diffusion here.");
    by_species(2, is_free ? "free_diffusion" : "diffusion", [&](std::size_t s) {
      Field own = project_.solutes[s].diffusion;
      if (factor != 1) own.name = is_free ? "DifW, less for the immobile water" : "DifW times the tortuosity";
      return std::pair(own, spelt(own * factor, project_.length + "2/" + project_.time));
    });
  }

  std::string isotherm(const Soil& soil, std::size_t s) const {
    const Chemistry& own = soil.chemistry[s];
    const bool is_straight = std::abs(own.beta - 1) <= 0.001;  // as HYDRUS takes it
    const std::string slope = spelt(own.ks / density_factor(soil), "cm3/g");
    if (own.beta <= 0) own.beta.refuse(spelt(own.beta) + " is out of range", "It must be above 0.");
    if (own.nu < 0) own.nu.refuse(spelt(own.nu) + " is out of range", "It must be 0 or more.");
    if (own.nu <= 1e-12)
      return is_straight ? "type: linear, kd: " + slope
                         : fmt::format("type: freundlich, kf: {}, exponent: {}", slope, spelt(own.beta));
    const std::string capacity = spelt(in_sorbed_unit(soil, own.ks / own.nu), sorbed_unit());
    if (own.beta == 1)
      return fmt::format("type: langmuir, capacity: {}, affinity: {}", capacity, spelt(own.nu));
    return fmt::format("type: langmuir_freundlich, capacity: {}, affinity: {}, exponent: {}", capacity,
                       spelt(std::pow(own.nu, 1 / own.beta)), spelt(own.beta));
  }

  void write_sorption(const Soil& soil) {
    if (soil.density == 0 ||
        std::ranges::none_of(soil.chemistry, [](const Chemistry& one) { return one.ks.is_on(); }))
      return;
    draft_.line(2, "dry_density: " + spelt(soil.density * density_factor(soil), "g/cm3"), soil.density,
                density_factor(soil) == 1
                    ? ""
                    : fmt::format("Bulk.d. times {}, and Ks over as much", spelt(density_factor(soil))));
    by_species(2, "sorption", [&](std::size_t s) {
      Field from = soil.chemistry[s].ks;
      if (!sorbs(soil, s)) return std::pair(from, std::string());
      from.name = soil.has_two_sites() ? "Ks, Nu, Beta; Frac, Alfa" : "Ks, Nu, Beta";
      const std::string kinetic =
          fmt::format(", kinetic: {{equilibrium_fraction: {}, rate: {}}}", spelt(soil.fraction),
                      spelt(soil.chemistry[s].alpha, "1/" + project_.time));
      return std::pair(from, "{" + isotherm(soil, s) + (soil.has_two_sites() ? kinetic : "") + "}");
    });
  }

  void reaction(const char* type, std::size_t s, const std::string& keys, const Field& from,
                const std::string& comment = "") {
    if (!std::exchange(has_reactions_, true)) draft_.line(2, "reactions:");
    const std::string species = project_.solutes.size() > 1 ? ", species: " + project_.solute_name(s) : "";
    draft_.line(3, fmt::format("- {{type: {}{}, {}}}", type, species, keys), from, comment);
  }

  void write_decay(const Soil& soil, std::size_t s, const Field& in_water, const Field& on_solid,
                   const std::string& products) {
    const auto write = [&](const Field& rate, const char* phases, const std::string& comment) {
      if (rate != 0)
        reaction("decay", s, fmt::format("rate: {}{}{}", spelt(rate, "1/" + project_.time), phases, products),
                 rate, comment);
    };
    if (in_water.value == on_solid.value)
      return write(in_water, "", fmt::format("{}, {}", in_water.name, on_solid.name));
    write(in_water, ", phases: [dissolved]", "");
    if (sorbs(soil, s)) write(on_solid, ", phases: [sorbed]", "");
  }

  void write_reactions(const Soil& soil, std::size_t s, double porosity) {
    const Chemistry& own = soil.chemistry[s];
    const bool has_next = s + 1 < project_.solutes.size();
    write_decay(soil, s, own.water_loss, own.solid_loss, "");
    write_decay(soil, s, own.water_chain, own.solid_chain,
                has_next ? fmt::format(", products: {{{}: 1}}", project_.solute_name(s + 1)) : "");
    if (has_next && soil.has_two_regions() && (own.water_chain != 0 || own.solid_chain != 0))
      draft_.warn(
          own.water_chain.is_on() ? own.water_chain : own.solid_chain,
          "what decays in the immobile water forms its product there, and in HYDRUS in the mobile water",
          "The product leaves later here than in its results.");
    const double from_solid = soil.density * own.solid_production;
    if (own.water_production != 0)
      reaction("zero_order", s, "rate: " + spelt(own.water_production), own.water_production);
    if (from_solid != 0 && (soil.has_two_regions() || soil.has_two_sites()))
      own.solid_production.refuse("production on the solid is not imported with two sites or immobile water",
                                  "Give it as SnkL0.");
    if (from_solid != 0 && !water_.empty()) {
      reaction("zero_order", s, "rate: " + spelt(from_solid / porosity), own.solid_production,
               "SnkS0, per volume of water");
    } else if (from_solid != 0) {
      reaction("formula", s, fmt::format("rate: {} / theta", spelt(-from_solid)), own.solid_production,
               "SnkS0 times Bulk.d., as a removal");
    }
    if (own.water_production < 0 || from_solid < 0)
      draft_.warn(from_solid < 0 ? own.solid_production : own.water_production,
                  "this removal stops where no solute is left",
                  "HYDRUS's concentrations may fall below 0 there.");
  }

  const Project& project_;
  Draft& draft_;
  std::vector<NodeWater> water_;  ///< by node, where no flow is solved
  bool has_reactions_ = false;    ///< in the layer that is being written
};

}  // namespace

double initial_head(const Project& project, const ProfileNode& node) {
  return project.starts_from_contents.is_on()
             ? head_in(curves_of(project, project.soils[node.soil]), project, node)
             : node.head.value;
}

Field steady_flux(const Project& project) {
  constexpr double allowed = 0.01;   // as a share of the flux
  constexpr double rounding = 2e-6;  // of a head in the file
  const std::vector<ProfileNode>& nodes = project.nodes;
  const std::vector<NodeWater> water = initial_water(project);
  std::vector<double> fluxes;
  std::vector<double> noise;
  double mean = 0;
  double mean_noise = 0;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    const double size = nodes[i].depth - nodes[i - 1].depth;
    const double conductivity = (water[i].conductivity + water[i - 1].conductivity) / 2;
    fluxes.push_back(conductivity * (project.cosine - (water[i].head - water[i - 1].head) / size));
    noise.push_back(
        conductivity * rounding *
        (std::abs(water[i].head) + std::abs(water[i - 1].head) + std::abs(project.cosine) * nodes[i].depth) /
        size);
    mean += fluxes.back() * size / project.thickness();
    mean_noise += noise.back() * size / project.thickness();
  }
  const auto [least, most] = std::ranges::minmax(fluxes);
  for (std::size_t i = 0; i < fluxes.size(); ++i) {
    if (std::abs(fluxes[i] - mean) <= allowed * std::abs(mean) + noise[i] + mean_noise) continue;
    project.computes_water.refuse(
        fmt::format(
            "this is off, and the initial heads give no uniform flux: it runs from {:.4g} to {:.4g} {}",
            -most, -least, project.flux_unit()),
        "Switch it on, or give the heads of a steady flow.");
  }
  return project.computes_water.becomes(std::abs(mean) <= mean_noise ? 0 : mean);
}

void write_layers(const Project& project, Draft& draft) { LayerWriter(project, draft).write(); }

}  // namespace seepline::input::hydrus
