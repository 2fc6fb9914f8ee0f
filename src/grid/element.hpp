/// The reference element.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace seepline {

inline constexpr std::size_t highest_degree = 12;

/// Polynomials on [0, 1], given by their values at the Gauss-Lobatto nodes.
class Element {
 public:
  explicit Element(std::size_t degree);

  std::size_t degree() const { return nodes_.size() - 1; }
  const std::vector<double>& nodes() const { return nodes_; }
  const std::vector<double>& weights() const { return weights_; }
  /// The slope at node `at` of the polynomial that is 1 at node `of` and 0 at the others.
  double slope(std::size_t at, std::size_t of) const { return slopes_[at * nodes_.size() + of]; }
  /// The factors on the nodal values that give the value at `x`.
  void interpolate(double x, std::span<double> factors) const;
  /// The size of the two highest Legendre terms: what an element two degrees lower would miss.
  double error_indicator(const double* values) const;

 private:
  std::vector<double> nodes_;
  std::vector<double> weights_;
  std::vector<double> barycentric_;
  std::vector<double> slopes_;
  std::vector<double> highest_;
  std::vector<double> next_highest_;
};

}  // namespace seepline
