/// The part of the Newton matrix that is local to each node.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "transport/local.hpp"

namespace seepline::transport {

/// One slab's local part of the Newton matrix. Every store but the mobile ones is eliminated, at all nodes at
/// once.
class Elimination {
 public:
  Elimination(const LocalModel& model, const std::vector<double>& weights, std::size_t species);

  /// An entry of the matrix between two stores, with a value at each node.
  struct Entry {
    std::size_t row;
    std::size_t column;
    std::size_t start;
  };
  /// What remains, between the species' mobile stores. It leaves out their own linear capacity.
  const std::vector<Entry>& remainder() const { return remainder_; }
  const double* values(const Entry& entry) const { return &values_[entry.start]; }

  /// For the matrix ∂mass/∂variables − γ ∂rates/∂variables. `capacities` is as `Storage` has them.
  void factor(double gamma, const std::vector<double>& capacities);
  /// Folds the other stores' right-hand sides into the mobile ones.
  void reduce(std::span<double> right) const;
  /// Solves for the other stores, once the mobile ones hold their solution.
  void substitute(std::span<double> right) const;

 private:
  struct Pivot {
    Entry diagonal;
    std::vector<Entry> column = {};
    std::vector<Entry> row = {};
    std::vector<std::size_t> targets = {};  ///< of each product of the two
  };
  Entry entry(std::size_t row, std::size_t column);

  const LocalModel& model_;
  const std::vector<double>& weights_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> starts_;
  std::vector<std::size_t> term_entries_;  ///< in the order in which `factor` meets them
  std::vector<Pivot> pivots_;
  std::vector<Entry> remainder_;
  std::vector<double> values_;
};

}  // namespace seepline::transport
