/// Advection and dispersion between the nodes, in conservative form: what leaves one node enters another.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "flow/water.hpp"
#include "grid/grid.hpp"
#include "transport/band_matrix.hpp"

namespace seepline::transport {

class AdvectionDispersion {
 public:
  /// A mesh of degree 1 is the vertex-centred finite-volume grid, whose schemes differ only in the face
  /// value.
  AdvectionDispersion(const Mesh& mesh, std::size_t species, Scheme scheme);

  bool is_linear() const { return scheme_ != Scheme::tvd; }
  /// Takes θ and q from the water, and reads the layers' series on the piece that holds the time `inside`.
  void update(const Water& water, double inside, double time);

  /// Sets the rate at which each node gains one species, leaving out the two ends.
  void rates(std::size_t species, const double* c, double* gain) const;
  /// Adds the derivative of that, for the species at `position` among the `count` in the band.
  void add_jacobian(std::size_t species, const double* c, BandMatrix& band, std::size_t position,
                    std::size_t count) const;
  /// The flux at each node of an element.
  void fluxes(std::size_t species, const double* c, std::size_t element, std::span<double> flux) const;

  /// Bulk dispersion over size, by which an element turns an error in c into one in the flux.
  double stiffness(std::size_t species, std::size_t element) const { return *dispersions(species, element); }
  double highest_conductance(std::size_t species) const;

 private:
  /// The flux through a finite volume's face, and its slopes in the four nodes around it.
  struct Face {
    double flux = 0;
    std::array<double, 4> slopes = {};
  };
  /// One species in one slab.
  struct Faces {
    std::size_t first;
    std::size_t species;
    double diffusion;  ///< when saturated
    double dispersivity;
  };
  void update_faces(const Material& layer, const Water::Field& field, const Faces& own);
  Face face(std::size_t species, const double* c, std::size_t element) const;
  const double* dispersions(std::size_t species, std::size_t element) const {
    return &dispersions_[(species * mesh_.elements + element) * points_];
  }

  std::size_t species_;
  const Mesh& mesh_;
  Scheme scheme_;
  std::size_t points_;  ///< where an element's flux is found: its nodes, or its one face
  std::vector<double> sizes_;
  std::vector<double> flows_;        ///< the Darcy flux, by element and point
  std::vector<double> dispersions_;  ///< over the element's size, by species, element and point
  std::vector<double> gradient_;     ///< the element's matrices, by columns
  std::vector<double> divergence_;
};

}  // namespace seepline::transport
