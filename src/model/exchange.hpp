/// Cation exchange after Gaines and Thomas. An ion's share of the charge on the solid is β = K c x^z, with c
/// in mol/L, and x is such that the shares add up to 1.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "seepline/registry.hpp"

namespace seepline {

/// The isotherm of one ion. A solver finds all of them at once, through `ions`.
struct Exchange {
  static constexpr std::size_t highest_charge = 6;
  using Powers = std::array<double, highest_charge + 1>;  ///< of x
  struct Ion {
    std::size_t charge = 0;
    double weight = 0;     ///< K per unit of concentration
    double full_load = 0;  ///< s where it has all the sites
    friend bool operator==(const Ion&, const Ion&) = default;
  };

  /// In chemistry/exchange.cpp.
  explicit Exchange(Keys& keys);

  std::optional<double> linear() const { return ions.empty() ? std::optional(0.0) : std::nullopt; }
  double sorbed(const Conditions<double>& at) const;
  Dual sorbed(const Conditions<Dual>& at) const;

  /// K c of one more ion, which like water's own H⁺ takes the sites where no other is left.
  double background(double trace) const;
  static Powers powers_of(double x);
  /// Solves Σ sums[z] x^z = 1, where `sums` holds Σ K c for each charge.
  static double share_out(const Powers& sums);

  std::vector<Ion> ions;  ///< as the law's inputs, so its own comes first
};

/// Null for any other law.
const Exchange* as_exchange(const Law& law);

}  // namespace seepline
