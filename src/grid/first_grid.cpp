#include "grid/first_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "domain/properties.hpp"
#include "domain/timeline.hpp"
#include "results/outcome.hpp"

namespace seepline::space {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// A front on its way from the nearest place where one starts, measured in time so that it carries across
/// layers.
struct Front {
  double distance = endless;  ///< Σ Δz / √D, whose square is the time that diffusion takes
  double delay = endless;     ///< the earliest that the flow can bring it
  double variance = endless;  ///< of its time of arrival with the flow
};
constexpr Front new_front{0, 0, 0};

/// How one species moves through one slab.
struct Medium {
  double diffusivity = 0;  ///< the least conductance over the largest capacity
  double length = 0;       ///< D / v, the thickness of a layer that piles up against the flow
  double velocity = 0;     ///< with that capacity
  double top_speed = 0;    ///< with the least capacity
  double top_diffusivity = 0;
  bool flows_down = false;
  bool flows_up = false;
  Front from_above = {};
  Front from_below = {};

  Front carry(const Front& front, double distance, bool with_flow) const {
    if (!with_flow) return {front.distance + distance / std::sqrt(diffusivity)};
    return {front.distance + distance / std::sqrt(diffusivity), front.delay + distance / top_speed,
            front.variance + 2 * length * distance / (velocity * velocity)};
  }
};

Medium medium_of(const Case& problem, const Slab& slab, std::size_t s, const std::vector<FluxRange>& flow,
                 double wait) {
  const Layer& layer = *slab.layer;
  const double until = end_time(problem);
  const FluxRange above = flow[slab.layer_index];
  const FluxRange below = flow[slab.layer_index + 1];
  const double flux = std::max(above.fastest(), below.fastest());
  const Series& diffusion = mobile_diffusion(layer, s);
  const double least = conductance(layer, s, diffusion.lowest(until), layer.dispersivity.lowest(until), flux);
  const double most =
      conductance(layer, s, diffusion.highest(until), layer.dispersivity.highest(until), flux);
  const double instant = instant_capacity(layer, s);

  // Slow stores take part only as far as they can fill within the wait.
  const double slow = linear_capacity(layer, s) - instant;
  double filled = layer.sorption[s].is_kinetic() ? layer.sorption[s].kinetic_rate * wait * slow : 0;
  if (layer.immobile) filled += layer.immobile->exchange_rate[s] * wait;
  if (layer.fractures) {
    const double uptake =
        layer.porosity * layer.partition[s] * layer.diffusion[s].highest(until) * slow * wait;
    filled = 2 * layer.fractures->sets * std::sqrt(uptake) / layer.fractures->spacing;
  }
  const double capacity = instant + std::min(filled, slow);
  const double smallest = 1e-9 * slab.thickness;
  return {.diffusivity = std::max(least / capacity, smallest * smallest / wait),
          .length = flux > 0 ? least / flux : endless,
          .velocity = flux / capacity,
          .top_speed = flux / instant,
          .top_diffusivity = most / instant,
          .flows_down = std::max(above.highest, below.highest) > 0,
          .flows_up = std::min(above.lowest, below.lowest) < 0};
}

/// Whether a species' solution can be rough at the top of slab `i`, or at the bottom of the last.
bool starts_front(const Case& problem, const std::vector<Slab>& slabs, std::size_t i) {
  const auto holds_solute = [](const Slab& slab) {
    return std::ranges::max(slab.initial_top) > 0 || std::ranges::max(slab.initial_bottom) > 0;
  };
  const auto produces = [&](const Slab& slab) {
    return std::ranges::any_of(reactions_in(problem, *slab.layer),
                               [](const Reaction* one) { return one->law || one->linear.constant != 0; });
  };
  if (i == slabs.size() && slabs.back().beyond) return false;
  for (const std::size_t side : {i - 1, i}) {
    if (side < slabs.size() && (holds_solute(slabs[side]) || produces(slabs[side]))) return true;
  }
  if (i > 0 && i < slabs.size()) return false;
  const Boundary& end = i == 0 ? problem.top : problem.bottom;
  return std::ranges::any_of(
      std::initializer_list<const BySpecies<Series>*>{&end.concentration, &end.flux, &end.increase},
      [](const auto* one) { return !std::ranges::all_of(one->values(), &Series::is_zero); });
}

/// What was rising when a later jump comes peaks just as the quiet time ends, and a jump's first traces are
/// the hardest part of it to get right. So the grid resolves a shorter wait than that.
double graded_wait(const Case& problem) {
  const double wait = shortest_wait(problem);
  const bool jumps_later = std::ranges::any_of(
      periods_of(problem), [](const Period& one) { return one.start > 0 && one.starts_with_jump; });
  return jumps_later ? std::min(wait, quiet_time(problem, watched_depths(problem)) / 3) : wait;
}

class Sizer {
 public:
  Sizer(const Case& problem, const std::vector<Slab>& slabs, std::size_t degree, double accuracy)
      : slabs_(slabs), wait_(graded_wait(problem)), until_(end_time(problem)) {
    // A polynomial of degree p misses an error function of width σ by about (h / 4σ)^(p+1) √p! / (p+1)!.
    const auto p = static_cast<double>(degree);
    const double factorial = std::tgamma(p + 1);
    per_width_ = 4 * std::pow(accuracy * (p + 1) * std::sqrt(factorial), 1 / (p + 1));
    per_length_ = 4 * std::pow(accuracy * (p + 1) * factorial, 1 / (p + 1));
    growth_ = std::min(0.5 * per_width_, 1.5);
    const std::vector<FluxRange> flow = darcy_flux_ranges(problem);
    std::vector<bool> starts(slabs.size() + 1);
    for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = starts_front(problem, slabs, i);
    for (std::size_t s = 0; s < problem.species.size(); ++s) {
      std::vector<Medium>& media = media_.emplace_back();
      Front front;
      for (std::size_t i = 0; i < slabs.size(); ++i) {
        Medium& medium = media.emplace_back(medium_of(problem, slabs[i], s, flow, wait_));
        medium.from_above = starts[i] ? new_front : front;
        front = medium.carry(medium.from_above, slabs[i].thickness, medium.flows_down);
      }
      front = {};
      for (std::size_t i = slabs.size(); i-- > 0;) {
        media[i].from_below = starts[i + 1] ? new_front : front;
        front = media[i].carry(media[i].from_below, slabs[i].thickness, media[i].flows_up);
      }
    }
  }

  /// Whether the flow holds a front against an edge of the slab, in a layer too thin for any element.
  bool has_bare_jump(std::size_t slab) const {
    return std::ranges::any_of(media_, [&](const std::vector<Medium>& media) {
      const Medium& medium = media[slab];
      return medium.length < 1e-7 * slabs_[slab].thickness &&
             ((medium.from_above.distance == 0 && !medium.flows_down) ||
              (medium.from_below.distance == 0 && !medium.flows_up));
    });
  }

  /// The element size wanted at a depth below the top of a slab.
  double operator()(std::size_t slab, double depth) const {
    const double thickness = slabs_[slab].thickness;
    double size = endless;
    for (const std::vector<Medium>& media : media_) {
      const Medium& medium = media[slab];
      const bool has_base = !slabs_[slab].beyond;
      size = std::min(
          {size,
           along(medium, medium.from_above, depth, has_base ? thickness - depth : endless, medium.flows_down),
           along(medium, medium.from_below, thickness - depth, depth, medium.flows_up)});
    }
    return std::max(size, 1e-10 * thickness);
  }

 private:
  double along(const Medium& medium, const Front& entering, double behind, double ahead,
               bool with_flow) const {
    const Front front = medium.carry(entering, behind, with_flow);
    const double root = std::sqrt(medium.diffusivity);
    const double size = root * (per_width_ * std::sqrt(2 * wait_) + growth_ * front.distance);
    if (!with_flow && entering.distance == 0)
      return std::min(size, per_length_ * medium.length + 2 * growth_ * behind);
    if (!with_flow || front.delay == endless) return size;
    const double width =
        std::sqrt(2 * medium.diffusivity * wait_ + front.variance * medium.velocity * medium.velocity);
    const double margin = 7 * std::max(width, std::sqrt(2 * medium.top_diffusivity * until_));
    const double unreached = std::max((front.delay - until_) * medium.top_speed - margin, 0.0);
    const double unreached_end = std::max((front.delay - until_) * medium.top_speed + ahead - margin, 0.0);
    return std::min({size, per_width_ * width + growth_ * unreached,
                     per_length_ * medium.length + 2 * growth_ * ahead + growth_ * unreached_end});
  }

  const std::vector<Slab>& slabs_;
  double wait_;
  double until_;
  double per_width_ = 1;
  double per_length_ = 1;
  double growth_ = 1;
  std::vector<std::vector<Medium>> media_;  ///< by species, then slab
};

}  // namespace

double shortest_wait(const Case& problem) {
  const std::vector<double>& times = problem.output.times;
  double wait = quiet_time(problem, watched_depths(problem));
  double last_jump = -endless;
  for (const Period& period : periods_of(problem)) {
    // A change of slope is a jump smoothed over the period that follows it.
    if (!period.starts_with_jump) wait = std::min(wait, period.end - period.start);
    if (!period.starts_with_jump) continue;
    const auto next = std::ranges::upper_bound(times, period.start * (1 + time_rounding));
    if (next != times.end()) wait = std::min(wait, *next - period.start);
    wait = std::min(wait, (period.start - last_jump) / 4);
    last_jump = period.start;
  }
  for (const Layer& layer : problem.layers) {
    for (const Reaction* reaction : reactions_in(problem, layer)) {
      const double rate = std::max(reaction->linear.dissolved, reaction->linear.sorbed);
      if (rate > 0)
        wait = std::min(wait, (reaction->changes.size() > 1 ? 0.1 : 1) / rate);  // a product peaks that soon
    }
  }
  return std::max(wait, std::numeric_limits<double>::min());
}

std::optional<Grid> first_grid(const Case& problem, std::size_t degree, double accuracy, std::size_t most) {
  Grid grid{slabs_to_solve(problem)};
  const Sizer size_at(problem, grid.slabs, degree, accuracy);
  constexpr double strides = 4;  // in each element, while counting them
  auto room = static_cast<double>(most);
  for (std::size_t slab = 0; slab < grid.slabs.size(); ++slab) {
    const double thickness = grid.slabs[slab].thickness;
    if (size_at.has_bare_jump(slab)) return std::nullopt;
    std::vector<double> marks = {0};
    double count = 0;
    while (marks.back() < thickness) {
      const double depth = marks.back();
      const double guess = std::min(size_at(slab, depth), 4 * thickness) / strides;
      const double stride =
          std::min(size_at(slab, std::min(depth + guess / 2, thickness)), 4 * thickness) / strides;
      count += std::min((thickness - depth) / stride, 1.0) / strides;
      marks.push_back(depth + stride);
      if (count - 1 > room) return std::nullopt;
    }
    room -= std::max(count - 1, 0.0);
    const auto elements = static_cast<std::size_t>(std::max(1.0, std::ceil(count - 0.1)));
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

}  // namespace seepline::space
