/// A fit's data, curves and residuals.
#pragma once

#include <vector>

#include "output/presentation.hpp"
#include "seepline/study.hpp"

namespace seepline::output {

/// A chapter for each experiment.
std::vector<Chapter> fit_plots(const study::Fit& fit);

// A program may fill in a fit with no experiments and no residuals.
inline const Case& case_of(const study::Fit& fit, const study::Observation& one) {
  return fit.experiments.empty() ? fit.the_case : fit.experiments.at(one.experiment).the_case;
}
inline double residual_of(const study::Fit& fit, std::size_t i) {
  return fit.residuals.empty() ? fit.data[i].value - fit.fitted[i] : fit.residuals[i];
}

}  // namespace seepline::output
