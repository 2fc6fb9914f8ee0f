/// Band matrices, and their factors.
#pragma once

#include <cstddef>
#include <vector>

namespace seepline::transport {

/// The matrix of a chain of elements, factored in time linear in its length.
/// Storage and dispersion make it definite, so it needs no pivoting.
class BandMatrix {
 public:
  BandMatrix() = default;
  /// Unknowns are numbered by node, then species. Each node is coupled to the others in its elements and,
  /// with `reaches_further`, to the next one out.
  BandMatrix(std::size_t elements, std::size_t degree, std::size_t species, bool reaches_further);

  std::size_t size() const { return last_.size(); }
  std::size_t first(std::size_t row) const { return first_[row]; }
  std::size_t last(std::size_t row) const { return last_[row]; }
  double& operator()(std::size_t row, std::size_t column) {
    return values_[row * 2 * reach_ + reach_ + column];
  }
  double operator()(std::size_t row, std::size_t column) const {
    return values_[row * 2 * reach_ + reach_ + column];
  }

  void clear();
  /// `other` has the same shape.
  void assign(const BandMatrix& other, double factor);
  void factor();
  void solve(double* right) const;

 private:
  std::size_t reach_ = 0;
  std::size_t degree_ = 0;  ///< if the elements' blocks are all there is; else 0
  std::vector<std::size_t> first_;
  std::vector<std::size_t> last_;
  std::vector<double> values_;
};

}  // namespace seepline::transport
