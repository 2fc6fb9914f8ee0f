#include "transport/exchanger.hpp"

#include <algorithm>
#include <cmath>

namespace seepline::transport {
namespace {

constexpr int most_iterations = 300;
/// In log x. The step that follows one this short is at the level of rounding.
constexpr double last_step = 1e-7;
constexpr double longest_step = 1;
constexpr double rounding = 2e-15;  ///< of Σ β

}  // namespace

void Exchangers::add(const LawEvaluator::Site& site, std::size_t position, const LawEvaluator& laws) {
  const Exchange& law = *as_exchange(*site.term->law);
  if (sides_.empty() || sides_.back().slab != site.slab)
    sides_.push_back({site.slab, law.background(laws.least_trace(site))});
  sides_.back().ions.push_back({law.ions[0], site, position});
}

void Exchangers::set_concentrations(std::span<const double> masses, std::span<const double> capacities,
                                    std::span<double> c) {
  totals_.assign(capacities.begin(), capacities.end());
  for (Side& side : sides_) {
    for (Ion& ion : side.ions) {
      ion.affinity = ion.weight;
      for (std::size_t z = 0; z < ion.charge; ++z) ion.affinity *= side.x;
      ion.capacity = ion.site.weight() * ion.full_load * ion.affinity;
      totals_[ion.position] += ion.capacity;
    }
  }
  std::ranges::transform(masses, totals_, c.begin(), std::divides());
}

std::array<double, 2> Exchangers::step(std::span<const double> c) const {
  std::array<double, 2> lacking = {};
  std::array<std::array<double, 2>, 2> slopes = {{{1, 0}, {0, 1}}};
  for (std::size_t i = 0; i < sides_.size(); ++i) {
    const double background = sides_[i].background * sides_[i].x;
    lacking.at(i) = 1 - background;
    slopes.at(i).at(i) = background;
    for (const Ion& ion : sides_[i].ions) {
      const double share = ion.affinity * c[ion.position];
      lacking.at(i) -= share;
      slopes.at(i).at(i) +=
          share * static_cast<double>(ion.charge) * (1 - ion.capacity / totals_[ion.position]);
      if (sides_.size() == 1) continue;
      for (const Ion& other : sides_[1 - i].ions) {
        if (other.position == ion.position)
          slopes.at(i).at(1 - i) -=
              share * static_cast<double>(other.charge) * other.capacity / totals_[ion.position];
      }
    }
  }
  if (std::abs(lacking[0]) + std::abs(lacking[1]) < rounding) return {};
  const double determinant = slopes[0][0] * slopes[1][1] - slopes[0][1] * slopes[1][0];
  // Negative ripples can turn a slope over, far from the root.
  if (!(determinant > 0))
    return {std::copysign(longest_step, lacking[0]), std::copysign(longest_step, lacking[1])};
  return {(slopes[1][1] * lacking[0] - slopes[0][1] * lacking[1]) / determinant,
          (slopes[0][0] * lacking[1] - slopes[1][0] * lacking[0]) / determinant};
}

void Exchangers::set_isotherms(const Side& side, std::span<const double> c) {
  double slope = side.background * side.x;  // of Σ β in log x
  for (const Ion& ion : side.ions) slope += static_cast<double>(ion.charge) * ion.affinity * c[ion.position];
  for (const Ion& ion : side.ions) {
    ion.site.value() = ion.full_load * ion.affinity * c[ion.position];
    const double crowded = -ion.site.value() * static_cast<double>(ion.charge) / slope;
    ion.site.slope(0) = (ion.full_load + crowded) * ion.affinity;
    // An isotherm's inputs are its own ion, and then the others in their order.
    std::size_t input = 1;
    for (const Ion& rival : side.ions) {
      if (&rival != &ion) ion.site.slope(input++) = crowded * rival.affinity;
    }
  }
}

bool Exchangers::invert(std::span<const double> masses, std::span<const double> capacities,
                        std::span<double> c) {
  for (Side& side : sides_) {
    if (side.x > 0) continue;
    // If the water held it all, x would be lower than it is.
    Exchange::Powers sums = {0, side.background};
    for (const Ion& ion : side.ions)
      sums.at(ion.charge) += ion.weight * std::max(masses[ion.position], 0.0) / capacities[ion.position];
    side.x = Exchange::share_out(sums);
  }
  double length = HUGE_VAL;
  double reach = longest_step;
  std::array<double, 2> last = {};
  for (int iteration = 0; iteration < most_iterations && !std::isnan(length); ++iteration) {
    set_concentrations(masses, capacities, c);
    if (length <= last_step) {
      for (const Side& side : sides_) set_isotherms(side, c);
      return true;
    }
    const std::array<double, 2> steps = step(c);
    length = std::abs(steps[0]) + std::abs(steps[1]);
    if (steps[0] * last[0] + steps[1] * last[1] < 0 && length > reach) reach /= 2;
    last = steps;
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      const double own = length > reach ? steps.at(i) * reach / length : steps.at(i);
      sides_[i].x *= (2 + own) / (2 - own);
    }
  }
  for (Side& side : sides_) side.x = 0;
  return false;
}

}  // namespace seepline::transport
