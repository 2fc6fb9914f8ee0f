/// Where the elements lie, and the nodes that follow from them.
#pragma once

#include <cstddef>
#include <vector>

#include "domain/slabs.hpp"
#include "grid/element.hpp"

namespace seepline::space {

struct Grid {
  std::vector<Slab> slabs;
  std::vector<std::vector<double>> edges = {};  ///< for each slab, as shares of its thickness from 0 to 1

  std::size_t elements() const;
  /// Leaving out those that stand in for an `infinite` bottom.
  std::size_t elements_in_layers() const {
    return elements() - (slabs.back().beyond ? edges.back().size() - 1 : 0);
  }
};

/// The case's slabs, with one more for an `infinite` bottom, thick enough that its far end is not felt.
std::vector<Slab> slabs_to_solve(const Case& problem);

/// The grid that `cells` and `grading` ask for. `total` is shared among the layers that have no `cells`.
Grid fixed_grid(const Case& problem, std::size_t total);

/// Cuts each element into so many equal pieces.
Grid split(const Grid& grid, const std::vector<std::size_t>& pieces);

/// The nodes of a grid. Neighbouring elements share one, across interfaces too.
struct Mesh {
  /// One slab's nodes.
  struct Span {
    std::size_t first_node = 0;
    std::size_t first_element = 0;
    std::vector<double> sizes = {};    ///< of its elements
    std::vector<double> shares = {};   ///< of its thickness, at its nodes
    std::vector<double> weights = {};  ///< the part of its thickness that each node stands for
  };

  Mesh(Grid layout, std::size_t degree);

  Grid grid;
  Element element;
  std::vector<Span> spans;
  std::size_t nodes = 1;
  std::size_t elements = 0;

  std::size_t degree() const { return element.degree(); }
};

}  // namespace seepline::space
