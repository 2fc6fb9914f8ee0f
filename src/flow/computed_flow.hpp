/// The water that Richards's equation gives, as transport asks for it.
#pragma once

#include <optional>
#include <vector>

#include "flow/interface_area.hpp"
#include "flow/richards.hpp"
#include "flow/water.hpp"

namespace seepline::flow {

class ComputedFlow final : public Water {
 public:
  /// It starts with the water of time 0.
  ComputedFlow(const Domain& domain, const Mesh& mesh);

  bool changes_in(const Period& /*period*/) const override { return true; }
  bool has_steady_content() const override { return false; }
  /// The fields are those of the last solve, whatever the time.
  void move_to(const Period& /*period*/, double /*time*/) override {}

  Richards& richards() { return richards_; }
  const Richards& richards() const { return richards_; }
  const std::vector<double>& initial_state() const { return initial_state_; }

  /// Takes what a step of transport needs from the last solve. Returns the depth of any node that is left
  /// with no mobile water.
  std::optional<double> take_up_solve();
  /// And what only an output needs: the fluxes and the wetting at the nodes.
  void complete_fields();

 private:
  const Mesh& mesh_;
  Richards richards_;
  std::vector<double> initial_state_;
  std::vector<std::optional<InterfaceAreaCurve>> areas_;  ///< by slab
};

}  // namespace seepline::flow
