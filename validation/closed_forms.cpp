/// Cases with solutions in closed form.
#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <numbers>

#include "page.hpp"
#include "seepline/study.hpp"

namespace seepline::validation {
namespace {

using std::numbers::pi;
using Solution = std::function<double(double depth, double time)>;

double largest_error(const Result& result, const Solution& solution) {
  double worst = 0;
  for (std::size_t t = 0; t < result.times.size(); ++t) {
    for (std::size_t z = 0; z < result.depths.size(); ++z) {
      worst = worst_of(
          worst, std::abs(result.sample(t, z).concentration - solution(result.depths[z], result.times[t])));
    }
  }
  return worst;
}

void check_form(Page& page, const std::string& name, const std::string& source, const Case& the_case,
                const Solution& solution) {
  page.check(name, source, the_case, [&](const Result& result) {
    return std::pair(largest_error(result, solution), result.tolerance);
  });
}

constexpr double velocity = 1e-3 / 0.3;
constexpr double dispersion = 0.2 * velocity;

double first_type(double z, double t) {
  const double width = 2 * std::sqrt(dispersion * t);
  return (std::erfc((z - velocity * t) / width) +
          std::exp(velocity * z / dispersion) * std::erfc((z + velocity * t) / width)) /
         2;
}

double third_type(double z, double t) {
  const double width = 2 * std::sqrt(dispersion * t);
  const double travelled = velocity * velocity * t / dispersion;
  return std::erfc((z - velocity * t) / width) / 2 +
         std::sqrt(travelled / pi) * std::exp(-std::pow((z - velocity * t) / width, 2)) -
         (1 + velocity * z / dispersion + travelled) * std::exp(velocity * z / dispersion) *
             std::erfc((z + velocity * t) / width) / 2;
}

constexpr const char* fracture_case = R"(
units: {length: m, time: d}
flow: {darcy_flux: 1e-6}
layers:
  - {thickness: 6, porosity: 0.01, diffusion: 1.4e-5, retardation: 2, dispersivity: 0.5,
     fractures: {sets: 1, spacing: 4, aperture: 100 um, diffusion: 1.4e-4}}
reactions: [{type: decay, rate: 1.5e-4}]
top: {type: concentration, concentration: 1}
bottom: {type: infinite}
output: {times: [100, 1000, 5000], depths: [0.25, 0.5, 1, 2, 4, 6]}
)";

/// Tang, Frind and Sudicky's solution, as an integral over the time τ that solute has spent in the fracture.
double single_fracture(double z, double t) {
  constexpr double speed = 1e-6 * 4 / 1e-4;
  constexpr double spreading = 0.5 * speed + 1.4e-4;
  constexpr double decay = 1.5e-4;
  const double uptake = 0.01 * std::sqrt(2 * 1.4e-5) / 0.5e-4;
  const auto part = [&](double log_tau) {
    const double tau = std::exp(log_tau);
    const double arrives = z / std::sqrt(4 * pi * spreading * tau) *
                           std::exp(-std::pow(z - speed * tau, 2) / (4 * spreading * tau) - decay * tau);
    const double held = uptake * tau;
    const double root = std::sqrt(std::max(t - tau, 1e-300));
    return arrives / 2 *
           (std::exp(-held * std::sqrt(decay)) * std::erfc(held / (2 * root) - std::sqrt(decay) * root) +
            std::exp(held * std::sqrt(decay)) * std::erfc(held / (2 * root) + std::sqrt(decay) * root));
  };
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(part, std::log(1e-3), std::log(t), 12,
                                                                       1e-12);
}

void add_coarse_runs(Page& page) {
  page.text +=
      "\nUpwind cells and backward Euler steps smear that front. MOOSE's own coarse run is 0.064 from the "
      "exact curve.\n\n"
      "| run | inlet | largest error | numerical dispersion | vΔz/2 + v²Δt/2 | "
      "|\n|---|---|---|---|---|---|\n";
  for (const std::string inlet : {"concentration", "inflow"}) {
    double coarser = 0;
    for (const auto& [cells, step] : {std::pair(100, 50), std::pair(200, 10)}) {
      const Case the_case =
          load_input("front", {"top.type=" + inlet, fmt::format("solver.time_step={}", step)});
      const study::Trial trial = study::compare(the_case, {{Scheme::upwind}, {cells}}, {}).trials[0];
      const double error = largest_error(trial.result, inlet == "inflow" ? third_type : first_type);
      const bool is_as_expected =
          std::abs(trial.numerical_dispersion / trial.expected_dispersion - 1) < 0.2 &&
          (coarser == 0 ? error > 0.04 : error < coarser / 2 && error > coarser / 10);
      page.text +=
          fmt::format("| {}: {} cells, {} s steps | {} | {:.3f} | {:.2e} m²/s | {:.2e} m²/s | {} |\n",
                      coarser == 0 ? "coarse" : "heavy", cells, step, inlet, error,
                      trial.numerical_dispersion, trial.expected_dispersion, page.require(is_as_expected));
      coarser = error;
    }
  }
}

}  // namespace

void add_closed_forms(Page& page) {
  page.open_table("Closed forms", "Errors are the largest over all outputs, in relative concentration.");
  check_form(page, "A single fracture, with sorption and decay in the rock", "Tang, Frind and Sudicky (1981)",
             parse_case(fracture_case), single_fracture);
  check_form(page, "Diffusion for 20 s, against erfc", "MOOSE PorousFlow's diffusion test",
             load_input("front", {"flow.darcy_flux=0", "layers.sand.diffusion=0.1", "top.type=concentration",
                                  "output.times=20"}),
             [](double z, double t) { return std::erfc(z / (2 * std::sqrt(0.1 * t))); });
  check_form(page, "Dispersion for 1000 s, first-type inlet", "MOOSE PorousFlow's dispersion test",
             load_input("front", {"top.type=concentration"}), first_type);
  check_form(page, "Dispersion for 1000 s, third-type inlet", "MOOSE PorousFlow's dispersion test",
             load_input("front"), third_type);
  add_coarse_runs(page);
}

}  // namespace seepline::validation
