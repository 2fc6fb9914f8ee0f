#include "model/exchange.hpp"

#include <algorithm>
#include <cmath>

namespace seepline {

/// With the ions at their trace, it holds about as much as the water does.
double Exchange::background(double trace) const {
  return std::ranges::min(ions, {}, &Ion::weight).weight * trace * trace /
         std::ranges::max(ions, {}, &Ion::full_load).full_load;
}

Exchange::Powers Exchange::powers_of(double x) {
  Powers powers = {1};
  for (std::size_t z = 1; z <= highest_charge; ++z) powers.at(z) = powers.at(z - 1) * x;
  return powers;
}

/// The sum is convex, so Newton's method falls to the root from any x above it.
double Exchange::share_out(const Powers& sums) {
  double x = HUGE_VAL;
  for (std::size_t z = 1; z <= highest_charge; ++z) {
    if (sums.at(z) > 0) x = std::min(x, std::pow(sums.at(z), -1.0 / static_cast<double>(z)));
  }
  for (double step = x; step > 1e-9 * x && std::isfinite(x); x -= step) {
    const Powers powers = powers_of(x);
    double shares = 0;
    double slope = 0;
    for (std::size_t z = 1; z <= highest_charge; ++z) {
      shares += sums.at(z) * powers.at(z);
      slope += static_cast<double>(z) * sums.at(z) * powers.at(z - 1);
    }
    step = (shares - 1) / slope;
  }
  return x;
}

Dual Exchange::sorbed(const Conditions<Dual>& at) const {
  Powers sums = {0, background(at.trace)};
  for (std::size_t k = 0; k < ions.size(); ++k)
    sums.at(ions[k].charge) += ions[k].weight * at.inputs[k].value;
  const double x = share_out(sums);
  if (!std::isfinite(x)) return 0;
  const Powers powers = powers_of(x);
  double slope = 0;  // of Σ β in log x
  for (std::size_t z = 1; z <= highest_charge; ++z)
    slope += static_cast<double>(z) * sums.at(z) * powers.at(z);
  double crowding = 0;
  for (std::size_t k = 0; k < ions.size(); ++k)
    crowding += ions[k].weight * at.inputs[k].slope * powers.at(ions[k].charge);
  const Ion& own = ions[0];
  return own.full_load * own.weight * powers.at(own.charge) * at.c *
         Dual(1, -static_cast<double>(own.charge) * crowding / slope);
}

double Exchange::sorbed(const Conditions<double>& at) const {
  const std::vector<Dual> inputs(at.inputs.begin(), at.inputs.end());
  return sorbed(Conditions<Dual>{at.c, inputs, at.time, at.depth, at.trace}).value;
}

const Exchange* as_exchange(const Law& law) {
  const auto* own = dynamic_cast<const detail::LawOf<Exchange>*>(&law);
  return own == nullptr ? nullptr : &own->model();
}

}  // namespace seepline
