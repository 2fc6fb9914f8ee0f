/// The water that carries the solute, at the nodes of a mesh, whether it was given or computed.
#pragma once

#include <cstddef>
#include <vector>

#include "domain/timeline.hpp"

namespace seepline {

/// It must balance: ∂θ/∂t = −∂q/∂z − what drains and roots take.
class Water {
 public:
  /// At each node of one slab. An interface has a node in both of its slabs, since θ jumps there.
  struct Field {
    std::vector<double> content;     ///< θ: the mobile water per bulk volume
    std::vector<double> wetting;     ///< ∂θ/∂t
    std::vector<double> darcy_flux;  ///< q, positive downward
    // Computed flow alone has these.
    std::vector<double> face_flux = {};  ///< q between the nodes, by which their water changes
    std::vector<double> uptake = {};     ///< by roots, per plan area
    std::vector<double> interface = {};  ///< the area of the air-water interface, per plan area
  };

  virtual ~Water() = default;

  /// Whether θ or q changes within a period. Either may also jump at its start, if a series of the case does.
  virtual bool changes_in(const Period& period) const = 0;
  /// If so, capacities are worked out once.
  virtual bool has_steady_content() const = 0;
  /// Brings the fields to a time in a period. They are those of time 0 until then.
  virtual void move_to(const Period& period, double time) = 0;

  const Field& in(std::size_t slab) const { return fields_[slab]; }
  /// The liquid water that crosses each end, positive downward. Under weather it leaves out evaporation.
  double top_flux() const { return top_flux_; }
  double bottom_flux() const { return bottom_flux_; }
  /// It is mixed with the first node.
  struct Pond {
    double depth = 0;
    double rise = 0;  ///< per time
  };
  Pond pond() const { return pond_; }

 protected:
  std::vector<Field> fields_;
  double top_flux_ = 0;
  double bottom_flux_ = 0;
  Pond pond_;
};

}  // namespace seepline
