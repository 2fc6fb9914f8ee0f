#include "grid/element.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace seepline {
namespace {

/// The Legendre polynomials of this degree and the one below, at x in [−1, 1].
std::pair<double, double> legendre(std::size_t degree, double x) {
  double lower = 1;
  double value = x;
  for (std::size_t k = 2; k <= degree; ++k) {
    const auto n = static_cast<double>(k);
    lower = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * lower) / n);
  }
  return {value, lower};
}

}  // namespace

Element::Element(std::size_t degree) {
  const auto p = static_cast<double>(degree);
  for (std::size_t i = 0; i <= degree; ++i) {
    // The nodes are the roots of x P_p − P_{p−1}, whose derivative is (p + 1) P_p.
    double x = -std::cos(std::numbers::pi * static_cast<double>(i) / p);
    for (int iteration = 0; iteration < 8; ++iteration) {
      const auto [value, lower] = legendre(degree, x);
      x -= (x * value - lower) / ((p + 1) * value);
    }
    const auto [value, lower] = legendre(degree, x);
    nodes_.push_back((1 + x) / 2);
    weights_.push_back(1 / (p * (p + 1) * value * value));
    barycentric_.push_back(1 / value);
    highest_.push_back(p * weights_.back() * value);
    next_highest_.push_back((2 * p - 1) * weights_.back() * lower);
  }
  slopes_.resize((degree + 1) * (degree + 1));
  for (std::size_t at = 0; at <= degree; ++at) {
    double* row = &slopes_[at * (degree + 1)];
    for (std::size_t of = 0; of <= degree; ++of) {
      if (of == at) continue;
      row[of] = barycentric_[of] / barycentric_[at] / (nodes_[at] - nodes_[of]);
      row[at] -= row[of];
    }
  }
}

void Element::interpolate(double x, std::span<double> factors) const {
  const auto node = std::ranges::find_if(nodes_, [&](double one) { return std::abs(one - x) < 1e-15; });
  if (node != nodes_.end()) {
    std::ranges::fill(factors, 0.0);
    factors[node - nodes_.begin()] = 1;
    return;
  }
  double sum = 0;
  for (std::size_t i = 0; i < nodes_.size(); ++i) sum += factors[i] = barycentric_[i] / (x - nodes_[i]);
  for (double& factor : factors) factor /= sum;
}

double Element::error_indicator(const double* values) const {
  double highest = 0;
  double next = 0;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    highest += highest_[i] * values[i];
    next += next_highest_[i] * values[i];
  }
  return std::abs(highest) + std::abs(next);
}

}  // namespace seepline
