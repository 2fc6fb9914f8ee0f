#include "domain/checks.hpp"

#include <cmath>

#include "domain/leakage.hpp"
#include "domain/linearity.hpp"
#include "domain/water_balance.hpp"
#include "model/exchange.hpp"
#include "model/validate.hpp"

namespace seepline {
namespace {

void check_zones(const Material& layer, std::vector<Problem>& found) {
  for (std::size_t s = 0; s < layer.linear_sorption.size(); ++s) {
    const auto holds_nothing = [&](Zone zone) {
      return zone.solid_share > 0 && layer.linear_sorption[s] < 0 &&
             zone.water * layer.partition[s] + zone.solid_share * layer.linear_sorption[s] <= 0;
    };
    if (layer.retardation[s] > 0 && !layer.sorption[s].sorbs() &&
        (holds_nothing(layer.mobile_zone) || holds_nothing(layer.immobile_zone))) {
      found.push_back({"layers." + layer.name + ".retardation",
                       "so far below 1 that one zone could hold no solute",
                       "Raise it, or bring sorbent_fraction nearer to mobile_fraction."});
      return;
    }
  }
  if (layer.immobile && layer.immobile_zone.water == 0 && layer.immobile_zone.solid_share > 0) {
    found.push_back({"layers." + layer.name + ".immobile.sorbent_fraction",
                     "some sorbent is in the immobile zone, which has no water",
                     "Lower mobile_fraction below 1, or use kinetic sorption."});
  }
}

/// An exchanger is always full, and only the water can say of what.
void check_exchanger(const Slab& slab, std::vector<Problem>& found) {
  const Material& layer = *slab.layer;
  for (const Sorption& sorption : layer.sorption.values()) {
    if (!sorption.law || as_exchange(*sorption.law) == nullptr) continue;
    const auto lacks_ions = [&](const std::vector<double>& c) {
      return std::ranges::all_of(sorption.inputs, [&](std::size_t s) { return c[s] == 0; });
    };
    const std::vector<double> c = slab.initial(0.5);
    if (lacks_ions(c) || lacks_ions(layer.immobile_at_start(c)))
      found.push_back(
          {"layers." + layer.name + ".sorption",
           "the water starts with none of the exchanger's ions, so what the solid holds is not known",
           "Give initial for the ions of the pore water, such as Ca or Na."});
    return;
  }
}

/// `inward` is the most water that ever enters the layers there.
void check_flow_at(const char* path, const Boundary& end, double inward, std::vector<Problem>& found) {
  if (end.type == Boundary::Type::inflow && inward <= 0 && end.leaving_water != LeavingWater::evaporates) {
    found.push_back(
        {path, "inflow needs water to enter here, and none does",
         "Check flow.darcy_flux or the heads (positive is downward), or use the type concentration."});
  }
  if (end.type == Boundary::Type::outflow && inward > 0) {
    found.push_back({path, "outflow needs water to leave here, but it enters",
                     "Check the flux or the heads. If they are right, use inflow with the concentration of "
                     "that water; it acts as outflow whenever water leaves."});
  }
}

}  // namespace

Checked check_case(const Case& the_case) {
  auto [found, is_misshapen] = find_faults(the_case);
  if (is_misshapen) return {std::move(found), std::nullopt};
  Domain domain(the_case);
  for (const Material& layer : domain.layers) check_zones(layer, found);
  for (const Slab& slab : domain.slabs) check_exchanger(slab, found);
  std::ranges::move(find_leakage_problems(the_case), std::back_inserter(found));
  std::ranges::move(find_water_balance_problems(the_case), std::back_inserter(found));
  if (const FluxRange base = domain.flux_ranges.back();
      std::isfinite(base.lowest + base.highest) && !domain.soil_water) {
    check_flow_at("top.type", domain.top, domain.flux_ranges.front().highest, found);
    check_flow_at("bottom.type", domain.bottom, -base.lowest, found);
  }
  if (domain.section) std::ranges::move(find_nonlinearities(domain, "a section"), std::back_inserter(found));
  return {std::move(found), std::move(domain)};
}

Domain checked_domain(const Case& the_case) {
  Checked checked = check_case(the_case);
  if (!checked.domain || !checked.problems.empty()) throw InputError(std::move(checked.problems));
  return std::move(*checked.domain);
}

}  // namespace seepline
