#include "study/predictor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "domain/checks.hpp"
#include "domain/linearity.hpp"
#include "exact/exact.hpp"
#include "model/properties.hpp"
#include "solver/fixed.hpp"
#include "solver/tolerance.hpp"
#include "support/spacing.hpp"

namespace seepline::study {
namespace {

std::size_t position(const std::vector<double>& axis, double value) {
  return static_cast<std::size_t>(std::ranges::lower_bound(axis, value) - axis.begin());
}

}  // namespace

Predictor::Predictor(const Vary& vary, std::span<const Observation> data, bool rough, Options options)
    : vary_(vary), data_(data), rough_(rough), options_(std::move(options)) {
  options_.curves = false;
}

Case Predictor::observed_case(std::span<const double> values) {
  auto [the_case, pore_volume, area] = vary_(values);
  pore_volume_ = pore_volume;
  Output& output = the_case.output = {};
  for (const Observation& one : data_) {
    output.times.push_back(time_of(one));
    output.depths.push_back(one.depth);
    if (the_case.section) output.offsets.push_back(one.offset);
  }
  for (std::vector<double>* axis : {&output.times, &output.depths, &output.offsets}) sort_unique(*axis);
  if (rough_)
    the_case.solver.tolerance = std::max(tolerance_of(the_case), has_unsaturated_flow(the_case)     ? 1e-2
                                                                 : has_nonlinear_isotherm(the_case) ? 3e-3
                                                                                                    : 1e-4);
  return the_case;
}

void Predictor::adapt(std::span<const double> values) {
  const Case the_case = observed_case(values);
  const Domain domain = checked_domain(the_case);
  if (domain.water_only)
    throw InputError("fit", "a fit does not support a case of water alone",
                     "Give the solute's top and bottom.");
  resolution_.reset();
  if (suits_exact(domain)) {
    if (!rough_) quality_ = solve_exact(the_case, options_);
    return;
  }
  // A search from afar moves the fronts off any path of small elements that was laid for its start.
  const bool is_left_to_solver =
      !domain.has_fixed_cells && domain.solver.time_step == 0 &&
      (domain.solver.scheme == Scheme::automatic || domain.solver.scheme == Scheme::spectral);
  solver::Solution solution = rough_ && is_left_to_solver ? solver::solve_on_one_grid(domain, options_)
                                                          : solver::solve_as_asked(domain, options_);
  quality_ = std::move(solution.result);
  resolution_ = std::move(solution.resolution);
  has_switching_steps_ = domain.soil_water.has_value();
}

std::vector<double> Predictor::operator()(std::span<const double> values) {
  if (options_.progress) options_.progress("fitting", 1);
  const Domain domain = checked_domain(observed_case(values));
  Result result;
  if (resolution_) {
    if (domain.gridded_slabs.size() != resolution_->grid.edges.size()) adapt(values);
    result = solver::solve_at(domain, *resolution_, options_);
  } else if (suits_exact(domain)) {
    result = exact::sample(domain, domain.section ? domain.tolerance / 100
                                   : rough_       ? 1e-6
                                                  : exact::full_accuracy);
  } else {
    throw SolveError("with these values a layer neither diffuses nor disperses");
  }
  std::vector<double> predicted;
  for (const Observation& one : data_) {
    const Sample& sample =
        result.sample(position(result.times, time_of(one)), position(result.depths, one.depth), one.species,
                      position(result.offsets, one.offset));
    const std::optional<double> value =
        one.is_flux_concentration ? sample.flux_concentration() : sample.concentration;
    if (!value) {
      throw InputError(
          "fit.data",
          fmt::format("flux_concentration has no meaning at time {:g}, when no water flows", time_of(one)),
          "Check that time against the flow's, or use the quantity concentration.");
    }
    predicted.push_back(*value);
  }
  return predicted;
}

}  // namespace seepline::study
