/// A soil's water content and conductivity as functions of the pressure head.
#pragma once

#include <memory>

#include "domain/material.hpp"
#include "flow/mualem_table.hpp"

namespace seepline::flow {

class Soil {
 public:
  /// A layer with no retention curve stays saturated. `like` may lend its table.
  explicit Soil(const Material& layer, const Soil* like = nullptr);

  struct State {
    double content;       ///< θ
    double capacity;      ///< dθ/dh
    double conductivity;  ///< K
    double slope;         ///< dK/dh
    double potential;     ///< Kirchhoff's, ∫ K dh from dry soil
  };
  State at(double head) const;
  /// The inverse of θ(h), above the residual. Saturated soil gives the least head that it can have.
  double head_at(double content) const;

  /// Where a Newton step of `change` leads. The step is taken in a variable in which the soil is nearly
  /// linear: θ when it is dry, and a power of h just below saturation, where Mualem's K can have an infinite
  /// slope.
  double stepped(double head, const State& state, double change) const;

  /// From this head up the soil is saturated.
  double entry_head() const { return entry_head_; }
  /// The suction over which it drains.
  double suction_scale() const { return 1 / alpha_; }
  double porosity() const { return residual_ + range_; }
  double residual() const { return residual_; }

 private:
  double head_at_saturation(double saturation) const;
  double stepped_when_wet(double head, double change) const;

  Retention::Type type_ = Retention::Type::gardner;
  double residual_ = 0;
  double range_;  ///< θs − θr
  double conductivity_;
  double alpha_ = 1;
  double entry_head_ = -HUGE_VAL;
  double n_ = 2;      ///< van Genuchten's n, or Brooks and Corey's λ
  double power_ = 1;  ///< of the suction, by which K falls: at first in van Genuchten's soil, else throughout
  MualemTable::Values at_entry_ = {1, 0, 1, 0, 0};
  std::shared_ptr<const MualemTable> table_;
};

}  // namespace seepline::flow
