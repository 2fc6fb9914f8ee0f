#include "plain_flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace seepline::validation {
namespace {

using Values = std::vector<double>;

/// θ and K.
std::array<double, 2> curves(const Layer& layer, double head) {
  const Retention& soil = layer.retention.value();
  if (head >= -soil.air_entry) return {layer.porosity, layer.conductivity.value()};
  const auto raw = [&](double suction) -> std::array<double, 2> {
    if (suction == 0) return {1, 1};
    const double x = std::pow(soil.alpha * suction, soil.n);
    const double saturation = std::pow(1 + x, 1 / soil.n - 1);
    return {saturation, std::sqrt(saturation) * std::pow(1 - x / (soil.alpha * suction) * saturation, 2)};
  };
  const auto [saturation, share] = raw(-head);
  const auto [most, most_share] = raw(soil.air_entry);
  return {soil.residual + (layer.porosity - soil.residual) * saturation / most,
          layer.conductivity.value() * share / most_share};
}

struct Tridiagonal {
  explicit Tridiagonal(std::size_t size) : lower(size), middle(size), upper(size), right(size) {}
  /// Adds a flux from node i to the next, with its slopes in the two.
  void link(std::size_t i, double by_own, double by_next) {
    middle[i] += by_own;
    upper[i] += by_next;
    lower[i + 1] -= by_own;
    middle[i + 1] -= by_next;
  }
  Values solve() {
    for (std::size_t i = 1; i < right.size(); ++i) {
      middle[i] -= lower[i] / middle[i - 1] * upper[i - 1];
      right[i] -= lower[i] / middle[i - 1] * right[i - 1];
    }
    for (std::size_t i = right.size(); i-- > 0;)
      right[i] = (right[i] - (i + 1 < right.size() ? upper[i] * right[i + 1] : 0)) / middle[i];
    return right;
  }
  Values lower, middle, upper, right;
};

class Solver {
 public:
  Solver(const Case& the_case, int cells)
      : case_(the_case),
        top_(the_case.flow_top.value()),
        bottom_(the_case.flow_bottom.value()),
        fineness_(1.0 / cells) {
    std::set<double> stops(case_.output.depths.begin(), case_.output.depths.end());
    double thickness = 0;
    for (const Layer& layer : case_.layers) stops.insert(thickness += layer.thickness);
    // Cells grow from the surface as the depth to the power 2/3.
    for (const double stop : stops) {
      const double from = std::cbrt(depths_.back() / thickness);
      const double to = std::cbrt(stop / thickness);
      const int count = static_cast<int>(std::ceil((to - from) * cells));
      for (int i = 1; i <= count; ++i)
        depths_.push_back(i == count ? stop : thickness * std::pow(std::lerp(from, to, 1.0 * i / count), 3));
    }
    double base = 0;
    for (const Layer& layer : case_.layers) {
      base += layer.thickness;
      while (layers_.size() + 1 < depths_.size() && depths_[layers_.size() + 1] <= base)
        layers_.push_back(&layer);
    }
    const InitialWater& initial = case_.initial_water.value();
    for (const double depth : depths_)
      heads_.push_back(initial.head ? initial.head->after(0) : depth - initial.water_table.value());
    balance(heads_, Values(depths_.size()), 0);
    now_ = {water_, Values(depths_.size()), {0, 0}};
  }

  std::optional<PlainFlow> run() {
    std::set<double> stops(case_.output.times.begin(), case_.output.times.end());
    for (const Series* series : {&top_.rain, &top_.evaporation, &case_.top.concentration[0]}) {
      for (const Series::Point& point : series->points())
        stops.insert(std::min(point.at, case_.output.times.back()));
    }
    PlainFlow result;
    double time = 0;
    for (const double stop : stops) {
      if (stop > time && !cross(time, stop)) return std::nullopt;
      time = stop;
      if (std::ranges::count(case_.output.times, stop) == 0) continue;
      for (const double depth : case_.output.depths) {
        const auto node = static_cast<std::size_t>(std::ranges::find(depths_, depth) - depths_.begin());
        result.contents.push_back(curves(*layers_[std::max<std::size_t>(node, 1) - 1], heads_[node])[0]);
        result.concentrations.push_back(now_[1][node] / now_[0][node]);
      }
      result.flows.insert(result.flows.end(), now_[2].begin(), now_[2].end());
    }
    return result;
  }

 private:
  /// Each node's water, its solute, and the two cumulative flows.
  using State = std::array<Values, 3>;

  bool cross(double time, double stop) {
    rain_ = top_.rain.after(time);
    potential_ = rain_ - top_.evaporation.after(time);
    source_ = case_.top.concentration[0].after(time);
    const double longest = (stop - time) * 2 * fineness_;
    State before = now_;
    int failures = 0;
    int steps = 0;
    for (double last = HUGE_VAL, size = longest * 1e-4; time < stop;) {
      size = std::min({size, longest, stop - time});
      if (++steps > 30 / fineness_) return false;
      const double ratio = size / last;
      State next = now_;
      for (std::size_t k = 0; k < next.size(); ++k) {
        for (std::size_t i = 0; i < next.at(k).size(); ++i)
          next.at(k)[i] += ratio * ratio / (1 + 2 * ratio) * (now_.at(k)[i] - before.at(k)[i]);
      }
      if (!step(next, size * (1 + ratio) / (1 + 2 * ratio))) {
        size /= 4;
        if (++failures > 300) return false;
        continue;
      }
      double change = 1e-9;
      for (std::size_t i = 1; i < layers_.size(); ++i)
        change = std::max(change, std::abs(next[0][i] - now_[0][i]) * 2 / (depths_[i + 1] - depths_[i - 1]));
      before = std::exchange(now_, next);
      time = size == stop - time ? stop : time + size;
      last = size;
      size *= std::clamp(0.02 / change, 0.5, 1 + 30 * fineness_);
    }
    return true;
  }

  /// The Newton system of the water, with both ends closed.
  Tridiagonal balance(const Values& heads, const Values& base, double gamma) {
    Tridiagonal system(heads.size());
    water_.assign(heads.size(), 0);
    fluxes_.resize(layers_.size());
    contents_.resize(layers_.size());
    const auto with_slopes = [&](std::size_t cell, std::size_t node) {
      const double nudge = 1e-7 * (std::abs(heads[node]) + 1e-3);
      const auto [content, k] = curves(*layers_[cell], heads[node]);
      const auto [drier, less] = curves(*layers_[cell], heads[node] - nudge);
      return std::array{content, k, (content - drier) / nudge, (k - less) / nudge};
    };
    std::array<double, 4> below{};
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      const std::array<double, 4> above = i > 0 && layers_[i] == layers_[i - 1] ? below : with_slopes(i, i);
      below = with_slopes(i, i + 1);
      const double size = depths_[i + 1] - depths_[i];
      const double gradient = 1 - (heads[i + 1] - heads[i]) / size;
      const double k = (above[1] + below[1]) / 2;
      fluxes_[i] = k * gradient;
      contents_[i] = (above[0] + below[0]) / 2;
      water_[i] += above[0] * size / 2;
      water_[i + 1] += below[0] * size / 2;
      system.middle[i] += above[2] * size / 2;
      system.middle[i + 1] += below[2] * size / 2;
      system.link(i, gamma * (above[3] * gradient / 2 + k / size),
                  gamma * (below[3] * gradient / 2 - k / size));
      system.right[i] += gamma * fluxes_[i];
      system.right[i + 1] -= gamma * fluxes_[i];
    }
    for (std::size_t i = 0; i < heads.size(); ++i) system.right[i] += water_[i] - base[i];
    drainage_ = {below[1], below[3]};
    return system;
  }

  /// A surface and a seepage face are each the middle, or the least, of a flux's residual and a head's.
  Tridiagonal with_ends(const Values& heads, const Values& base, double gamma) {
    Tridiagonal system = balance(heads, base, gamma);
    const std::size_t last = layers_.size();
    ends_ = {system.right[0] / gamma, -system.right[last] / gamma};
    const auto hold = [&](std::size_t node, double head) {
      system.lower[node] = system.upper[node] = 0;
      system.right[node] = system.middle[node] * (heads[node] - head);
    };
    system.right[0] -= gamma * potential_;
    const double driest = top_.driest_head.value().after(0);
    if (system.right[0] < system.middle[0] * heads[0]) {
      hold(0, 0);
    } else if (system.right[0] > system.middle[0] * (heads[0] - driest)) {
      hold(0, driest);
    }
    if (bottom_.type == FlowBoundary::Type::free_drainage) {
      system.right[last] += gamma * drainage_[0];
      system.middle[last] += gamma * drainage_[1];
    } else if (bottom_.type == FlowBoundary::Type::head ||
               system.right[last] < system.middle[last] * heads[last]) {
      hold(last, bottom_.head.after(0));
    }
    return system;
  }

  bool step(State& state, double gamma) {
    const auto size_of = [](const Tridiagonal& system) {
      double sum = 0;
      for (const double residual : system.right) sum += std::abs(residual);
      return sum;
    };
    Values heads = heads_;
    Tridiagonal system = with_ends(heads, state[0], gamma);
    for (int round = 0; round == 0 || !(size_of(system) < 1e-9); ++round) {
      if (round == 25) return false;
      const double size = size_of(system);
      const Values change = system.solve();
      const Values from = heads;
      for (int halvings = 0; halvings < 6; ++halvings) {
        for (std::size_t i = 0; i < heads.size(); ++i) heads[i] = from[i] - std::ldexp(change[i], -halvings);
        system = with_ends(heads, state[0], gamma);
        if (size_of(system) < std::max(size, 1e-9)) break;
      }
    }
    heads_ = heads;
    Tridiagonal solute(heads.size());
    solute.middle = water_;
    solute.right = state[1];
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      const Layer& layer = *layers_[i];
      const double diffusion =
          layer.free_diffusion.value()[0] * std::pow(contents_[i], 10.0 / 3) / std::pow(layer.porosity, 2);
      const double link =
          (diffusion + layer.dispersivity.after(0) * std::abs(fluxes_[i])) / (depths_[i + 1] - depths_[i]);
      solute.link(i, gamma * (fluxes_[i] / 2 + link), gamma * (fluxes_[i] / 2 - link));
    }
    solute.right[0] += gamma * source_ * (rain_ - std::max(potential_ - ends_[0], 0.0));
    solute.middle.back() += gamma * ends_[1];
    state[0] = water_;
    std::ranges::transform(solute.solve(), water_, state[1].begin(), std::multiplies());
    state[2] = {state[2][0] + gamma * ends_[0], state[2][1] + gamma * ends_[1]};
    return true;
  }

  const Case& case_;
  const FlowBoundary& top_;
  const FlowBoundary& bottom_;
  double fineness_;
  Values depths_ = {0};
  std::vector<const Layer*> layers_;  ///< by cell
  Values heads_;
  State now_;
  double rain_ = 0;
  double potential_ = 0;
  double source_ = 0;
  // Of the last balance.
  Values water_;
  Values fluxes_;
  Values contents_;
  std::array<double, 2> drainage_ = {};  ///< K at the base, and its slope
  std::array<double, 2> ends_ = {};      ///< the downward fluxes that close the end nodes' balances
};

}  // namespace

std::optional<PlainFlow> solve_plain_flow(const Case& the_case, int cells) {
  return Solver(the_case, cells).run();
}

}  // namespace seepline::validation
