#include "grid/first_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "domain/time_scales.hpp"
#include "support/spacing.hpp"

namespace seepline {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
/// Shares of a slab's thickness. A layer thinner than the first is a bare jump, and no element is below the
/// second.
constexpr double thinnest_boundary_layer = 1e-7;
constexpr double smallest_element = 1e-10;
/// Where nothing diffuses, a front is still given this width, so that its size is a number.
constexpr double narrowest_front = 1e-9;
/// A front is not felt this many standard deviations ahead: erfc is then about 1e-12.
constexpr double widths_ahead = 7;
/// The share of the quiet time that the grid resolves after a later jump.
constexpr double resolved_quiet_share = 1.0 / 3;

/// Behind open blocks a jump arrives as erfc(√(τ / t)). Its steepest part is like a front that takes this
/// share of τ to rise, and its delay grows with distance by this many such times.
constexpr double soaked_rise = 0.05;
constexpr double soaked_lag = 6;

/// A front on its way from the nearest place where one starts, measured in time so that it carries across
/// layers.
struct Front {
  double distance = endless;  ///< Σ Δz / √D, whose square is the time that diffusion takes
  double delay = endless;     ///< the earliest that the flow can bring it
  double variance = endless;  ///< of its time of arrival with the flow
};
constexpr Front new_front{0, 0, 0};

/// How one species moves through one slab.
struct Passage {
  double diffusivity = 0;  ///< the least bulk dispersion over the largest capacity
  double length = 0;       ///< D / v, the thickness of a layer that piles up against the flow
  double velocity = 0;     ///< with that capacity
  double top_speed = 0;    ///< with the least capacity
  double top_diffusivity = 0;
  bool flows_down = false;
  bool flows_up = false;
  Front from_above = {};
  Front from_below = {};
  double soaking = 0;      ///< of fracture blocks: their delay grows as the square of this × the distance
  double block_delay = 0;  ///< per distance, once they are full
  double block_time = 0;   ///< that they take to fill

  /// Of a front that the blocks have smoothed over this distance, however little it disperses.
  double soaked_width(double distance) const {
    if (soaking == 0 || distance == 0) return 0;
    const double spread = std::min(soaked_rise * std::pow(soaking * distance, 2),
                                   std::sqrt(block_delay * distance * block_time));
    return spread / (1 / top_speed + std::min(soaked_lag * spread / distance, block_delay));
  }

  Front carry(const Front& front, double distance, bool with_flow) const {
    if (!with_flow) return {front.distance + distance / std::sqrt(diffusivity)};
    return {front.distance + distance / std::sqrt(diffusivity), front.delay + distance / top_speed,
            front.variance + 2 * length * distance / (velocity * velocity)};
  }
};

Passage passage_of(const Domain& domain, const Slab& slab, std::size_t s, const std::vector<FluxRange>& flow,
                   double wait) {
  const Material& layer = *slab.layer;
  const double until = domain.end_time;
  const FluxRange above = flow[slab.layer_index];
  const FluxRange below = flow[slab.layer_index + 1];
  const double flux = std::max(above.fastest(), below.fastest());
  const Series& diffusion = layer.mobile_diffusion[s];
  const double least =
      layer.bulk_dispersion(s, diffusion.lowest(until), layer.dispersivity.lowest(until), flux);
  const double most =
      layer.bulk_dispersion(s, diffusion.highest(until), layer.dispersivity.highest(until), flux);
  const double instant = layer.instant_capacity[s];

  // Slow stores take part only as far as they can fill within the wait.
  const double slow = layer.linear_capacity[s] - instant;
  double filled = layer.sorption[s].is_kinetic() ? layer.sorption[s].kinetic_rate * wait * slow : 0;
  if (layer.immobile) filled += layer.immobile->exchange_rate[s] * wait;
  if (layer.fractures) {
    const double uptake =
        layer.porosity * layer.partition[s] * layer.diffusion[s].highest(until) * slow * wait;
    filled = 2 * layer.fractures->sets * std::sqrt(uptake) / layer.fractures->spacing;
  }
  const double capacity = instant + std::min(filled, slow);
  const double smallest = narrowest_front * slab.thickness;
  Passage passage{.diffusivity = std::max(least / capacity, smallest * smallest / wait),
                  .length = flux > 0 ? least / flux : endless,
                  .velocity = flux / capacity,
                  .top_speed = flux / instant,
                  .top_diffusivity = most / instant,
                  .flows_down = std::max(above.highest, below.highest) > 0,
                  .flows_up = std::min(above.lowest, below.lowest) < 0};
  const double into_blocks = layer.porosity * layer.partition[s] * layer.diffusion[s].lowest(until);
  if (layer.fractures && flux > 0 && into_blocks > 0) {
    const double half_side = layer.fractures->spacing / (2 * layer.fractures->sets);
    passage.soaking = std::sqrt(into_blocks * slow) / (2 * half_side * flux);
    passage.block_delay = slow / flux;
    passage.block_time = half_side * half_side * slow / into_blocks / 10;
  }
  return passage;
}

/// Whether a species' solution can be rough at the top of slab `i`, or at the bottom of the last.
bool starts_front(const Domain& domain, const std::vector<Slab>& slabs, std::size_t i) {
  const auto produces = [&](const Slab& slab) {
    return std::ranges::any_of(domain.reactions_in(*slab.layer),
                               [](const Reaction* one) { return one->law || one->linear.constant != 0; });
  };
  if (i == slabs.size() && slabs.back().beyond) return false;
  for (const std::size_t side : {i - 1, i}) {
    if (side < slabs.size() && (slabs[side].starts_with_solute() || produces(slabs[side]))) return true;
  }
  if (i > 0 && i < slabs.size()) return false;
  const Boundary& end = i == 0 ? domain.top : domain.bottom;
  return !end.reactions.empty() ||
         std::ranges::any_of(
             std::initializer_list<const BySpecies<Series>*>{&end.concentration, &end.flux, &end.increase},
             [](const auto* one) { return !std::ranges::all_of(one->values(), &Series::is_zero); });
}

/// What was rising when a later jump comes peaks just as the quiet time ends, and a jump's first traces are
/// the hardest part of it to get right. So the grid resolves a shorter wait than that.
double graded_wait(const Domain& domain) {
  const double wait = shortest_wait(domain);
  const bool jumps_later = std::ranges::any_of(
      domain.periods, [](const Period& one) { return one.start > 0 && one.starts_with_jump; });
  return jumps_later ? std::min(wait, quiet_time(domain, domain.watched_depths) * resolved_quiet_share)
                     : wait;
}

class Sizer {
 public:
  Sizer(const Domain& domain, const std::vector<Slab>& slabs, std::size_t degree, double accuracy,
        double wait, double until)
      : slabs_(slabs), wait_(wait), until_(until) {
    // A polynomial of degree p misses an error function of width σ by about (h / 4σ)^(p+1) √p! / (p+1)!.
    const auto p = static_cast<double>(degree);
    const double factorial = std::tgamma(p + 1);
    per_width_ = 4 * std::pow(accuracy * (p + 1) * std::sqrt(factorial), 1 / (p + 1));
    per_length_ = 4 * std::pow(accuracy * (p + 1) * factorial, 1 / (p + 1));
    growth_ = per_width_ / 2;
    const std::vector<FluxRange>& flow = domain.flux_ranges;
    std::vector<bool> starts(slabs.size() + 1);
    for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = starts_front(domain, slabs, i);
    for (std::size_t s = 0; s < domain.species.size(); ++s) {
      if (domain.is_stationary[s]) continue;
      std::vector<Passage>& passages = passages_.emplace_back();
      Front front;
      for (std::size_t i = 0; i < slabs.size(); ++i) {
        Passage& passage = passages.emplace_back(passage_of(domain, slabs[i], s, flow, wait_));
        passage.from_above = starts[i] ? new_front : front;
        front = passage.carry(passage.from_above, slabs[i].thickness, passage.flows_down);
      }
      front = {};
      for (std::size_t i = slabs.size(); i-- > 0;) {
        passages[i].from_below = starts[i + 1] ? new_front : front;
        front = passages[i].carry(passages[i].from_below, slabs[i].thickness, passages[i].flows_up);
      }
    }
  }

  /// Whether the flow holds a front against an edge of the slab, in a layer too thin for any element.
  bool has_bare_jump(std::size_t slab) const {
    return std::ranges::any_of(passages_, [&](const std::vector<Passage>& passages) {
      const Passage& passage = passages[slab];
      return passage.length < thinnest_boundary_layer * slabs_[slab].thickness &&
             ((passage.from_above.distance == 0 && !passage.flows_down) ||
              (passage.from_below.distance == 0 && !passage.flows_up));
    });
  }

  /// The element size wanted at a depth below the top of a slab.
  double operator()(std::size_t slab, double depth) const {
    const double thickness = slabs_[slab].thickness;
    double size = endless;
    for (const std::vector<Passage>& passages : passages_) {
      const Passage& passage = passages[slab];
      const bool has_base = !slabs_[slab].beyond;
      size = std::min({size,
                       along(passage, passage.from_above, depth, has_base ? thickness - depth : endless,
                             passage.flows_down),
                       along(passage, passage.from_below, thickness - depth, depth, passage.flows_up)});
    }
    return std::max(size, smallest_element * thickness);
  }

 private:
  double along(const Passage& passage, const Front& entering, double behind, double ahead,
               bool with_flow) const {
    const Front front = passage.carry(entering, behind, with_flow);
    const double root = std::sqrt(passage.diffusivity);
    const double size = root * (per_width_ * std::sqrt(2 * wait_) + growth_ * front.distance);
    if (!with_flow && entering.distance == 0)
      return std::min(size, per_length_ * passage.length + 2 * growth_ * behind);
    if (!with_flow || front.delay == endless) return size;
    const double width =
        std::sqrt(2 * passage.diffusivity * wait_ + front.variance * passage.velocity * passage.velocity);
    const double margin = widths_ahead * std::max(width, std::sqrt(2 * passage.top_diffusivity * until_));
    const double unreached = std::max((front.delay - until_) * passage.top_speed - margin, 0.0);
    const double unreached_end = std::max((front.delay - until_) * passage.top_speed + ahead - margin, 0.0);
    return std::min({size, per_width_ * std::max(width, passage.soaked_width(behind)) + growth_ * unreached,
                     per_length_ * passage.length + 2 * growth_ * ahead + growth_ * unreached_end});
  }

  const std::vector<Slab>& slabs_;
  double wait_;
  double until_;
  double per_width_ = 1;
  double per_length_ = 1;
  double growth_ = 1;
  std::vector<std::vector<Passage>> passages_;  ///< by species, then slab
};

std::optional<Grid> lay_grid(const std::vector<Slab>& slabs, const Sizer& size_at, std::size_t most) {
  Grid grid;
  constexpr double strides = 4;  // in each element, while counting them
  constexpr double spare = 0.1;  // of an element, for which no further one is added
  auto room = static_cast<double>(most);
  for (std::size_t slab = 0; slab < slabs.size(); ++slab) {
    const double thickness = slabs[slab].thickness;
    if (size_at.has_bare_jump(slab)) return std::nullopt;
    std::vector<double> marks = {0};
    double count = 0;
    while (marks.back() < thickness) {
      const double depth = marks.back();
      const double guess = std::min(size_at(slab, depth), strides * thickness) / strides;
      const double stride =
          std::min(size_at(slab, std::min(depth + guess / 2, thickness)), strides * thickness) / strides;
      count += std::min((thickness - depth) / stride, 1.0) / strides;
      marks.push_back(depth + stride);
      if (count - 1 > room) return std::nullopt;
    }
    room -= std::max(count - 1, 0.0);
    const auto elements = static_cast<std::size_t>(std::max(1.0, std::ceil(count - spare)));
    std::vector<double>& edges = grid.edges.emplace_back();
    for (const double position : even_spread(0, count * strides, elements + 1)) {
      const std::size_t mark = std::min(static_cast<std::size_t>(position), marks.size() - 2);
      edges.push_back(std::lerp(marks[mark], marks[mark + 1], position - static_cast<double>(mark)) /
                      thickness);
    }
    edges.back() = 1;
  }
  return grid;
}

}  // namespace

std::optional<Grid> first_grid(const Domain& domain, std::size_t degree, double accuracy, std::size_t most) {
  const std::vector<Slab>& slabs = domain.gridded_slabs;
  return lay_grid(slabs, Sizer(domain, slabs, degree, accuracy, graded_wait(domain), domain.end_time), most);
}

std::optional<Grid> starting_grid(const Domain& domain, std::size_t degree, double accuracy, double wait,
                                  std::size_t most) {
  const std::vector<Slab>& slabs = domain.gridded_slabs;
  return lay_grid(slabs, Sizer(domain, slabs, degree, accuracy, wait, wait), most);
}

}  // namespace seepline
