/// The flow that a case prescribes: a steady water content, and a Darcy flux that falls only at drains.
#pragma once

#include "flow/water.hpp"
#include "grid/grid.hpp"

namespace seepline {

class GivenFlow final : public Water {
 public:
  GivenFlow(const Domain& domain, const Mesh& mesh);

  bool changes_in(const Period& period) const override;
  bool has_steady_content() const override { return true; }
  void move_to(const Period& period, double time) override;

 private:
  const Domain& domain_;
  const Mesh& mesh_;
};

}  // namespace seepline
