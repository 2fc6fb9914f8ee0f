/// Which cases the Laplace transform can solve.
#include <fmt/format.h>

#include <algorithm>

#include "domain/properties.hpp"
#include "domain/timeline.hpp"
#include "model/validate.hpp"

namespace seepline {
namespace {

bool has_products(const Reaction& reaction) {
  return std::ranges::any_of(
      reaction.changes, [&](const Reaction::Change& change) { return change.species != reaction.inputs[0]; });
}

}  // namespace

std::vector<std::size_t> parents_first(const Case& problem) {
  const std::size_t count = problem.species.size();
  std::vector<std::vector<std::size_t>> parents(count);
  for (const Layer& layer : problem.layers) {
    for (const Reaction* reaction : reactions_in(problem, layer)) {
      for (const Reaction::Change& change : reaction->changes) {
        if (change.species != reaction->inputs[0]) parents[change.species].push_back(reaction->inputs[0]);
      }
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

std::vector<Problem> find_nonlinearities(const Case& problem, const std::string& user) {
  std::vector<Problem> found;
  const auto refuse = [&](const std::string& path, const std::string& what, const std::string& remedy) {
    if (std::ranges::find(found, path, &Problem::path) != found.end()) return;
    found.push_back({path, fmt::format("{} does not support {}", user, what),
                     remedy + ", or solve the case in one dimension with plain 'solve CASE'."});
  };
  for (const VaryingValue& value : varying_values(problem)) {
    if (value.is_coefficient) refuse(value.path, "this value changing over time", "Give one value");
  }
  const bool circular = parents_first(problem).empty();
  for (const Layer& layer : problem.layers) {
    const std::string path = "layers." + layer.name;
    if (!layer.drain.is_zero()) refuse(path + ".drain", "a drain", "Remove it");
    for (std::size_t s = 0; s < problem.species.size(); ++s) {
      if (layer.sorption[s].law) refuse(path + ".sorption", "nonlinear sorption", "Use the type linear");
      if (conductance(layer, s, mobile_diffusion(layer, s).after(0), layer.dispersivity.after(0),
                      problem.darcy_flux.after(0)) == 0) {
        refuse(diffusion_path(layer),
               fmt::format("a layer where {} neither diffuses nor disperses", problem.species[s]),
               "Give a diffusion or a dispersivity");
      }
    }
    for (const Reaction* reaction : reactions_in(problem, layer)) {
      if (reaction->law) {
        refuse(reaction->path, "a nonlinear reaction", "Use the type decay");
      } else if (has_products(*reaction) && circular) {
        refuse(reaction->path + ".products", "products that lead back to their parent", "Break the circle");
      } else if (has_products(*reaction) && layer.fractures && reaction->in_immobile) {
        refuse(reaction->path + ".products", "a decay chain in the blocks of fractures",
               "Remove the products");
      }
    }
  }
  return found;
}

bool suits_exact(const Case& problem) {
  const Solver& solver = problem.solver;
  return solver.scheme == Scheme::automatic && solver.integrator == Integrator::automatic &&
         solver.time_step == 0 && !has_fixed_cells(problem) && find_nonlinearities(problem, "").empty();
}

}  // namespace seepline
