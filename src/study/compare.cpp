#include "study/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>

#include "domain/properties.hpp"
#include "exact/exact.hpp"
#include "results/difference.hpp"
#include "solver/fixed.hpp"
#include "solver/tolerance.hpp"
#include "support/worst.hpp"

namespace seepline::study {
namespace {

double pore_dispersion(const Layer& layer, std::size_t s, double flow) {
  return conductance(layer, s, mobile_diffusion(layer, s).after(0), layer.dispersivity.after(0), flow) /
         conductance(layer, s, 1, 0, 0);
}

/// Layers that have their own cells keep their proportions, and the ratio of their largest cell to their
/// smallest.
space::Resolution resolution_for(const Case& problem, Scheme scheme, int cells) {
  Case scaled = problem;
  const space::Grid own = space::fixed_grid(problem, problem.solver.cells);
  const double factor = cells / static_cast<double>(own.elements_in_layers());
  int left = cells;
  for (Layer& layer : scaled.layers) {
    if (layer.cells == 0) continue;
    const int count = std::max(static_cast<int>(std::lround(layer.cells * factor)), 1);
    layer.grading = std::pow(layer.grading, layer.cells / static_cast<double>(count));
    left -= layer.cells = count;
  }
  Layer& finest = *std::ranges::max_element(scaled.layers, {}, &Layer::cells);
  if (std::ranges::min(scaled.layers, {}, &Layer::cells).cells > 0)
    finest.cells = std::max(finest.cells + left, 1);
  space::Resolution resolution = fixed_resolution(scaled, scheme, cells);
  resolution.grid.slabs = own.slabs;
  return resolution;
}

/// Gauss-Newton on the one number that, added to every layer's dispersion coefficient, fits the result best.
double measure_dispersion(const Case& problem, const Result& result) {
  double least = std::numeric_limits<double>::infinity();
  for (const Layer& layer : problem.layers) {
    for (std::size_t s = 0; s < problem.species.size(); ++s)
      least = std::min(least, pore_dispersion(layer, s, problem.darcy_flux.after(0)));
  }
  const auto exact_with = [&](double added) {
    Case wider = problem;
    for (Layer& layer : wider.layers) {
      BySpecies<Series>& diffusion = layer.fractures ? layer.fractures->diffusion : layer.diffusion;
      std::vector<Series> values;
      for (const Series& one : diffusion.values()) values.emplace_back(one.after(0) + added);
      diffusion = values;
    }
    return exact::sample(wider, exact::full_accuracy).samples;
  };
  double added = 0;
  for (int round = 0; round < 40; ++round) {
    const double nudge = 1e-4 * (least + added);
    const std::vector<Sample> here = exact_with(added);
    const std::vector<Sample> beside = exact_with(added + nudge);
    double along = 0;
    double norm = 0;
    for (std::size_t i = 0; i < here.size(); ++i) {
      const double scale = std::max(result.largest[i % result.species.size()], 1e-300);
      const double slope = (beside[i].concentration - here[i].concentration) / scale;
      along += slope * (result.samples[i].concentration - here[i].concentration) / scale;
      norm += slope * slope;
    }
    if (norm < 1e-22) return round == 0 ? std::nan("") : added;  // the outputs do not feel it
    const double step = std::clamp(nudge * along / norm, -0.5 * (least + added), 4 * (least + added));
    added += step;
    if (std::abs(step) < 1e-4 * std::abs(added) + 1e-10 * least || least + added < 1e-3 * least) break;
  }
  return added;
}

void describe_grid(const Case& problem, const space::Grid& grid, Trial& trial) {
  const double flow = std::abs(problem.darcy_flux.after(0));
  for (std::size_t i = 0; i < grid.slabs.size() && !grid.slabs[i].beyond; ++i) {
    const Layer& layer = *grid.slabs[i].layer;
    const double velocity = flow / conductance(layer, 0, 1, 0, 0);
    for (std::size_t k = 1; k < grid.edges[i].size(); ++k) {
      const double size = (grid.edges[i][k] - grid.edges[i][k - 1]) * grid.slabs[i].thickness;
      const double stride = flow / instant_capacity(layer, 0) * problem.solver.time_step;
      trial.grid_peclet = std::max(trial.grid_peclet, velocity * size / pore_dispersion(layer, 0, flow));
      trial.expected_dispersion += size / total_thickness(problem) * velocity *
                                   ((trial.scheme == Scheme::upwind ? size : 0) + stride) / 2;
    }
  }
}

struct Spot {
  double concentration;
  double time;
  double depth;
};

/// Where one species is lowest and highest, among the outputs and the curves.
std::pair<Spot, Spot> extremes(const Result& result, std::size_t s) {
  std::vector<Spot> spots;
  for (std::size_t t = 0; t < result.times.size(); ++t) {
    for (std::size_t k = 0; k < result.depths.size(); ++k)
      spots.push_back({result.sample(t, k, s).concentration, result.times[t], result.depths[k]});
  }
  for (const auto* curves : {&result.profiles, &result.histories}) {
    for (const Curve& curve : *curves) {
      for (std::size_t k = 0; k < curve.x.size() && curve.species == s; ++k) {
        spots.push_back(curves == &result.profiles ? Spot{curve.concentration[k], curve.at, curve.x[k]}
                                                   : Spot{curve.concentration[k], curve.x[k], curve.at});
      }
    }
  }
  const auto [lowest, highest] = std::ranges::minmax(spots, {}, &Spot::concentration);
  return {lowest, highest};
}

/// A product's maximum may lie between the exact solution's points, so that is also found where the scheme
/// has its own.
double overshoot(const Case& problem, const Result& result, const Result& exact) {
  const auto exact_at = [&](const Spot& spot, std::size_t s) {
    Case there = problem;
    there.output.times = {spot.time};
    there.output.depths = {std::min(spot.depth, total_thickness(problem))};
    return exact::sample(there, exact::full_accuracy).sample(0, 0, s).concentration;
  };
  double worst = 0;
  for (std::size_t s = 0; s < exact.species.size(); ++s) {
    if (exact.largest[s] == 0) continue;
    const auto [low, high] = extremes(result, s);
    const double lowest = std::min(extremes(exact, s).first.concentration, exact_at(low, s));
    const double highest = std::max(exact.largest[s], exact_at(high, s));
    worst = worst_of(worst, (high.concentration - highest) / highest, (lowest - low.concentration) / highest);
  }
  return worst;
}

std::vector<int> cells_for(const Case& problem, const ComparePlan& plan, Scheme scheme) {
  const auto layers = static_cast<int>(problem.layers.size());
  if (!plan.cells.empty() && plan.cells[0] < layers) {
    throw InputError("compare.cells", fmt::format("{} cells cannot cover {} layers", plan.cells[0], layers),
                     "Give each layer one or more.");
  }
  const int first = std::max(scheme == Scheme::spectral ? 2 : 25, layers);
  return plan.cells.empty() ? std::vector{first, 2 * first, 4 * first, 8 * first, 16 * first} : plan.cells;
}

}  // namespace

Comparison compare(const Case& problem, const ComparePlan& plan, const Options& options) {
  if (problem.section)
    throw InputError("section", "compare does not support a section, which has no grid", "Remove it.");
  const Options drawn{true, options.threads, options.progress};
  Comparison comparison{solve_exact(problem, drawn), {}};
  const std::vector<Scheme> all = {Scheme::upwind, Scheme::central, Scheme::tvd, Scheme::spectral};
  for (const Scheme scheme : plan.schemes.empty() ? all : plan.schemes) {
    for (const int cells : cells_for(problem, plan, scheme)) comparison.trials.push_back({scheme, cells});
  }
  for (std::size_t i = 0; i < comparison.trials.size(); ++i) {
    Trial& trial = comparison.trials[i];
    Options own{true, 1, nullptr};
    if (options.progress) {
      own.progress = [&](std::string_view /*stage*/, double done) {
        options.progress("comparing",
                         (static_cast<double>(i) + done) / static_cast<double>(comparison.trials.size()));
      };
    }
    const space::Resolution resolution = resolution_for(problem, trial.scheme, trial.cells);
    const auto started = std::chrono::steady_clock::now();
    trial.result = solve_at(problem, resolution, own, profile_depths(resolution.grid, resolution.degree));
    trial.result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    trial.max_error = difference(trial.result, comparison.exact).concentration;
    trial.overshoot = overshoot(problem, trial.result, comparison.exact);
    trial.numerical_dispersion = measure_dispersion(problem, trial.result);
    describe_grid(problem, resolution.grid, trial);
    if (i == 0) continue;
    const Trial& coarser = comparison.trials[i - 1];
    if (coarser.scheme == trial.scheme && coarser.max_error > 0 && trial.max_error > 0) {
      trial.order = std::log(coarser.max_error / trial.max_error) /
                    std::log(trial.cells / static_cast<double>(coarser.cells));
    }
  }
  return comparison;
}

}  // namespace seepline::study
