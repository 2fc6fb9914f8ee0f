/// The linear system of an implicit step.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "transport/advection_dispersion.hpp"
#include "transport/boundary_node.hpp"
#include "transport/elimination.hpp"
#include "transport/storage.hpp"

namespace seepline::transport {

/// Solves an implicit step's linear system by its structure, in time linear in the nodes: the local stores
/// are eliminated, and then each group of coupled species is one band, parents before their products.
class NewtonMatrix {
 public:
  NewtonMatrix(const Mesh& mesh, const std::vector<LocalModel>& models, const AdvectionDispersion& transport,
               const Storage& storage, const std::array<BoundaryNode, 2>& ends);

  /// Needed after any change in the transport's coefficients or, for a limited scheme, in the variables.
  void assemble_transport(std::span<const double> variables);
  void factor(double gamma);
  /// As `Ode::solve_newton`.
  std::span<const double> solve(std::span<double> right);

 private:
  struct Group {
    std::vector<std::size_t> species;
    BandMatrix transport = {};
    BandMatrix factors = {};
  };
  void form_groups();
  void solve_group(const Group& group, std::span<double> right);
  void solve_budget(std::span<double> budget);

  const Mesh& mesh_;
  const std::vector<LocalModel>& models_;
  const AdvectionDispersion& transport_;
  const Storage& storage_;
  const std::array<BoundaryNode, 2>& ends_;
  std::vector<Elimination> eliminations_;
  std::vector<Group> groups_;
  std::vector<std::size_t> group_of_;  ///< by species
  std::vector<std::size_t> position_of_;
  double gamma_ = 0;
  std::vector<double> change_;
  std::vector<double> packed_;
  std::vector<double> given_;  ///< the solution for the states of given nodes, by end and species
};

}  // namespace seepline::transport
