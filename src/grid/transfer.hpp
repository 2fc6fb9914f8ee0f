/// Carries a slab's solute from one mesh to another, and loses none.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "grid/grid.hpp"

namespace seepline {

/// The new nodes take the old polynomials' values, which is exact where elements are kept or split. Where
/// they are merged, the mass that an element would then gain or lose is put right on its inner nodes.
class Transfer {
 public:
  Transfer(const Mesh& from, const Mesh& to, std::size_t slab);

  /// From the mass per bulk volume at the old nodes, adds the mass per area that each new node stands for.
  void add_masses(std::span<const double> densities, std::span<double> masses) const;

 private:
  /// A weighted sum over the nodes of one old element.
  struct Stencil {
    std::size_t first_node;
    std::vector<double> factors;
    double apply(std::span<const double> values) const;
  };

  const Element& element_;
  const std::vector<double>& sizes_;
  std::vector<Stencil> values_;                  ///< at each new node
  std::vector<std::vector<Stencil>> integrals_;  ///< over each new element, by the old ones that it overlaps
  std::vector<double> corrections_;              ///< each node's share of what its element lacks
};

}  // namespace seepline
