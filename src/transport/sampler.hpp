/// Reads the reported quantities off a system, whose variables must have been found for the state at hand.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "seepline/result.hpp"
#include "transport/system.hpp"

namespace seepline::transport {

/// Depths at which the solution is read again and again.
class Probes {
 public:
  Probes(const Mesh& mesh, const std::vector<double>& depths);

  struct Place {
    std::size_t slab;
    std::size_t element;  ///< in the whole mesh
    std::size_t node;     ///< the element's first, within the slab
    int end;              ///< 0 at the top, 1 at the bottom, and −1 elsewhere
    bool on_interface;
  };
  std::size_t size() const { return places_.size(); }
  const Place& place(std::size_t probe) const { return places_[probe]; }
  /// From the values at the nodes of the probe's element.
  double interpolate(std::size_t probe, const double* values) const;
  double gradient(std::size_t probe, const Mesh& mesh, const double* values) const;
  /// By probe, then species.
  void concentrations(const System& system, std::span<double> values) const;

 private:
  std::size_t nodes_;  ///< in an element
  std::vector<Place> places_;
  std::vector<double> factors_;
};

class Sampler {
 public:
  explicit Sampler(System& system);

  /// By probe, then species. It sets only the optional values that a sample has already.
  /// Returns the larger flux at the two ends, by species.
  std::vector<double> samples(const Probes& probes, std::span<Sample> samples);
  Budget budget(std::span<const double> state, std::size_t species) const;

 private:
  std::vector<std::array<double, 2>> inward_fluxes();

  System& system_;
  std::vector<double> rates_;
  std::vector<double> change_;
  std::vector<double> masses_;
};

}  // namespace seepline::transport
