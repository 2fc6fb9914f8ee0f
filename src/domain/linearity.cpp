#include "domain/linearity.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace seepline {
namespace {

bool has_products(const Reaction& reaction) {
  return std::ranges::any_of(
      reaction.changes, [&](const Reaction::Change& change) { return change.species != reaction.inputs[0]; });
}

}  // namespace

std::vector<std::size_t> parents_first(const Domain& domain) {
  const std::size_t count = domain.species.size();
  std::vector<std::vector<std::size_t>> parents(count);
  for (const Reaction* reaction : domain.all_reactions()) {
    for (const Reaction::Change& change : reaction->changes) {
      if (change.species != reaction->inputs[0]) parents[change.species].push_back(reaction->inputs[0]);
    }
  }
  std::vector<std::size_t> order;
  std::vector<bool> placed(count);
  for (std::size_t pass = 0; pass < count && order.size() < count; ++pass) {
    for (std::size_t s = 0; s < count; ++s) {
      if (placed[s] || !std::ranges::all_of(parents[s], [&](std::size_t parent) { return placed[parent]; }))
        continue;
      placed[s] = true;
      order.push_back(s);
    }
  }
  return order.size() == count ? order : std::vector<std::size_t>{};
}

std::vector<Problem> find_nonlinearities(const Domain& domain, const std::string& user) {
  std::vector<Problem> found;
  const auto refuse = [&](const std::string& path, const std::string& what, const std::string& remedy) {
    if (std::ranges::find(found, path, &Problem::path) != found.end()) return;
    found.push_back({path, fmt::format("{} does not support {}", user, what),
                     remedy + (domain.section ? ", or solve the case in one dimension."
                                              : ", or solve it on a grid alone, with plain 'solve CASE'.")});
  };
  if (domain.soil_water) {
    refuse("flow", "unsaturated flow", "Give flow.darcy_flux");
    return found;
  }
  if (domain.water_only) return found;
  if (std::ranges::count(domain.is_stationary, true) > 0) {
    refuse("stationary", "a stationary species", "Remove it");
    return found;
  }
  for (const VaryingValue& value : domain.varying) {
    if (value.is_coefficient) refuse(value.path, "this value changing over time", "Give one value");
  }
  const bool circular = parents_first(domain).empty();
  for (const Material& layer : domain.layers) {
    const std::string path = "layers." + layer.name;
    if (!layer.drain.is_zero()) refuse(path + ".drain", "a drain", "Remove it");
    for (std::size_t s = 0; s < domain.species.size(); ++s) {
      if (layer.sorption[s].law) refuse(path + ".sorption", "nonlinear sorption", "Use the type linear");
      if (layer.initial_dispersion(s, domain.darcy_flux.after(0)) == 0) {
        refuse(layer.diffusion_path(),
               fmt::format("a layer where {} neither diffuses nor disperses", domain.species[s]),
               "Give a diffusion or a dispersivity");
      }
    }
    for (const Reaction* reaction : domain.reactions_in(layer)) {
      if (has_products(*reaction) && !reaction->law && layer.fractures && reaction->in_immobile)
        refuse(reaction->path + ".products", "a decay chain in the blocks of fractures",
               "Remove the products");
    }
  }
  for (const Reaction* reaction : domain.all_reactions()) {
    if (reaction->law) {
      refuse(reaction->path, "a nonlinear reaction", "Use the type decay");
    } else if (has_products(*reaction) && circular) {
      refuse(reaction->path + ".products", "products that lead back to their parent", "Break the circle");
    }
  }
  return found;
}

bool suits_exact(const Domain& domain) {
  const Solver& solver = domain.solver;
  return solver.scheme == Scheme::automatic && solver.integrator == Integrator::automatic &&
         solver.time_step == 0 && !domain.has_fixed_cells && find_nonlinearities(domain, "").empty();
}

}  // namespace seepline
