/// The solution in the Laplace domain, for one value of its variable s.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "domain/domain.hpp"
#include "exact/triangle.hpp"

namespace seepline::exact {

enum Quantity : std::size_t { concentration, flux, immobile, sorbed, quantity_count };
enum Account : std::size_t { stored, entered, left, reacted, drained, account_count };

/// Which values a transform gives, and where each one goes.
struct Layout {
  std::vector<std::size_t> family;  ///< the species, parents first
  std::vector<double> depths;       ///< rising
  std::vector<double> offsets;      ///< empty outside a section
  std::size_t quantities = quantity_count;
  bool has_budget = true;

  std::size_t offset_count() const { return offsets.empty() ? 1 : offsets.size(); }
  /// The values of one quantity, which lie together.
  std::size_t places() const { return depths.size() * offset_count() * family.size(); }
  std::size_t at(Quantity quantity, std::size_t depth, std::size_t member, std::size_t offset = 0) const {
    return quantity * places() + (depth * offset_count() + offset) * family.size() + member;
  }
  std::size_t at(Account account, std::size_t member) const {
    return quantities * places() + account * family.size() + member;
  }
  std::size_t size() const {
    return quantities * places() + (has_budget ? account_count * family.size() : 0);
  }
};

/// What drives a solution.
struct Excitation {
  bool from_within = false;  ///< the initial state, the reservoirs' included, and steady production
  std::vector<Complex> top;  ///< by member of the family: the transform of the boundary's supply
  std::vector<Complex> bottom;
};

class Transform {
 public:
  virtual ~Transform() = default;
  virtual void evaluate(Complex s, const Excitation& excitation, std::span<Complex> values) = 0;

  /// By member of the family: a bound on the error in the last concentrations, beyond their own rounding.
  std::vector<double> errors;
};

/// One dimension, which is also one Fourier mode e^(ikx) of a section.
class ColumnTransform : public Transform {
 public:
  double wavenumber = 0;
  bool top_is_given = false;  ///< its supply is then its concentration, whatever its type
};

std::unique_ptr<ColumnTransform> make_column(const Domain& domain, const Layout& layout);

/// A section under a strip source, with its sums over the modes good to `accuracy`.
std::unique_ptr<Transform> make_strip(const Domain& domain, const Layout& layout, double accuracy);

}  // namespace seepline::exact
