/// Cation exchange at one node, solved for the masses.
///
/// The solid may hold a thousand times what the water does, and the water's total charge is the small
/// difference between the masses and the capacity. Newton's method in the concentrations is lost there. But
/// for a given x each concentration is its mass over a known capacity, which leaves one equation for each
/// exchanger.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "model/exchange.hpp"
#include "transport/laws.hpp"

namespace seepline::transport {

class Exchangers {
 public:
  bool empty() const { return sides_.empty(); }
  /// Takes on one ion's isotherm. `position` is that of its variable among the node's.
  void add(const LawEvaluator::Site& site, std::size_t position, const LawEvaluator& laws);

  /// Sets the concentrations `c` at which the solid and the other `capacities` hold these masses, and each
  /// isotherm's value and slopes. All are by position. False if there are none.
  bool invert(std::span<const double> masses, std::span<const double> capacities, std::span<double> c);

 private:
  struct Ion : Exchange::Ion {
    LawEvaluator::Site site;
    std::size_t position;
    double affinity = 0;  ///< β / c, at the present x
    double capacity = 0;  ///< the mass that this solid then holds, over c
  };
  /// A node on an interface has the solid of two slabs.
  struct Side {
    std::size_t slab;
    double background;
    std::vector<Ion> ions = {};
    double x = 0;
  };

  void set_concentrations(std::span<const double> masses, std::span<const double> capacities,
                          std::span<double> c);
  /// Newton's step in each log x.
  std::array<double, 2> step(std::span<const double> c) const;
  static void set_isotherms(const Side& side, std::span<const double> c);

  std::vector<Side> sides_;
  std::vector<double> totals_;  ///< each ion's whole capacity
};

}  // namespace seepline::transport
