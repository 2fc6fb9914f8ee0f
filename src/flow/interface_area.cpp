#include "flow/interface_area.hpp"

#include <algorithm>
#include <cmath>

#include "model/properties.hpp"

namespace seepline::flow {
namespace {

constexpr double unit_weight = 1000 * 9.80665;  ///< ρg of water, in N/m³
// The table's suctions, as multiples of the soil's own.
constexpr double wettest = 1e-6;
constexpr double driest = 1e9;
constexpr double spacing = 1.0 / 32;

}  // namespace

/// ∫ |h| dθ is ∫ h² C d ln|h|, by Simpson's rule.
InterfaceAreaCurve::InterfaceAreaCurve(const InterfaceArea& rule, const Soil& soil, double metre)
    : rule_(rule), soil_(soil) {
  if (rule.type != InterfaceArea::Type::thermodynamic) return;
  const double factor = spacing * rule.scale * unit_weight / surface_tension / (metre * metre);
  first_suction_ = std::max(-soil.entry_head() * (1 + 1e-12), wettest * soil.suction_scale());
  const auto rise_at = [&](double place) {
    const double suction = first_suction_ * std::exp(place * spacing);
    return factor * suction * suction * soil.at(-suction).capacity;
  };
  areas_ = {0};
  slopes_ = {rise_at(0)};
  const auto count = static_cast<std::size_t>(std::log(driest / wettest) / spacing);
  for (std::size_t i = 1; i < count; ++i) {
    slopes_.push_back(rise_at(static_cast<double>(i)));
    areas_.push_back(areas_.back() +
                     (slopes_[i - 1] + 4 * rise_at(static_cast<double>(i) - 0.5) + slopes_[i]) / 6);
  }
}

double InterfaceAreaCurve::at(double head, double content) const {
  if (rule_.type == InterfaceArea::Type::constant) return rule_.area;
  if (rule_.type == InterfaceArea::Type::linear)
    return rule_.area * std::max(1 - content / soil_.porosity(), 0.0);
  if (-head <= first_suction_) return 0;
  const double place = std::log(-head / first_suction_) / spacing;
  const auto i = static_cast<std::size_t>(place);
  if (i + 1 >= areas_.size()) return areas_.back();
  const double t = place - static_cast<double>(i);
  const double step = areas_[i + 1] - areas_[i];
  const double cubic = slopes_[i] + slopes_[i + 1] - 2 * step;
  return areas_[i] + t * (slopes_[i] + t * (step - slopes_[i] - cubic + t * cubic));
}

}  // namespace seepline::flow
