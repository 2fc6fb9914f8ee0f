/// Carries a slab's solute from one mesh to another, and loses none.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "grid/grid.hpp"

namespace seepline {

/// The new nodes take the old polynomials' values, which is exact where elements are kept or split. Beside a
/// node that holds next to nothing they stay between their old neighbours, since a polynomial ripples ahead
/// of a corner. Between any two edges that both grids have, the mass that is then gained or lost is put right
/// where the solute is.
class Transfer {
 public:
  Transfer(const Mesh& from, const Mesh& to, std::size_t slab);

  /// From the mass per bulk volume at the old nodes, adds the mass per area that each new node stands for.
  /// A `linear` transfer heeds no corners, so that a sum of species is carried as exactly as each one is.
  void add_masses(std::span<const double> densities, std::span<double> masses, bool linear = false) const;

 private:
  /// Where a new node lies among the old ones.
  struct Place {
    std::size_t first_node;  ///< of its old element
    std::size_t above;       ///< the nearest old node that is not below it
  };
  /// The elements from the last edge that both grids have, up to these.
  struct Stretch {
    std::size_t old_end;
    std::size_t new_end;
  };
  double value_at(std::size_t node, std::span<const double> densities, bool linear) const;

  const Mesh& from_;
  const Mesh& to_;
  std::size_t slab_;
  std::vector<Place> places_;
  std::vector<double> factors_;  ///< by new node, on the nodes of its old element
  std::vector<Stretch> stretches_;
};

}  // namespace seepline
