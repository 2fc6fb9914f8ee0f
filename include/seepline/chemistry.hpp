/// What a reaction or an isotherm is written against. docs/extending.md walks through an example.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "seepline/dual.hpp"

namespace seepline {

/// A handle to a species that a law reads. `Keys` gives them out, and so learns the Jacobian's pattern.
struct Input {
  std::size_t position = 0;
};

/// The conditions at one place and time, in the case's units. No concentration is negative.
template <class T>
struct Conditions {
  T c;  ///< of the species that the law was built for
  std::span<const T> inputs;
  double time = 0;
  double depth = 0;
  double trace = 0;  ///< a concentration far below the tolerance, for rounding off a switch at zero
  /// For a reaction: θ, mobile and immobile together. In a source or an aquifer, that of the layer beside it.
  double water_content = std::numeric_limits<double>::quiet_NaN();

  T operator[](Input input) const { return inputs[input.position]; }
};

/// The values that a number may take.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;

  bool holds(double value) const { return (excludes_low ? value > low : value >= low) && value <= high; }
};
inline constexpr Range any_number{};
inline constexpr Range not_negative{.low = 0};
inline constexpr Range positive{.low = 0, .excludes_low = true};
inline constexpr Range fraction{.low = 0, .high = 1};

/// A law's block in the case, as seen for one species. A key that no law asks for is reported to the user.
///
/// A unit is written like `concentration/time` or `L/kg`; `length`, `time` and `concentration` are the
/// case's.
class Keys {
 public:
  virtual ~Keys() = default;

  virtual bool has(const std::string& key) = 0;
  /// Required. A species that is left out of a map gets 0.
  virtual double number(const std::string& key, const std::string& unit, Range range) = 0;
  /// Optional, and also empty for a species that is left out of a map.
  virtual std::optional<double> optional(const std::string& key, const std::string& unit, Range range) = 0;
  /// A number as it stands for another species.
  virtual double number_for(std::size_t species, const std::string& key, const std::string& unit,
                            Range range) = 0;
  virtual std::string text(const std::string& key) = 0;
  /// A list drawn from `allowed`; all of them if the key is absent.
  virtual std::vector<std::string> choices(const std::string& key,
                                           const std::vector<std::string>& allowed) = 0;
  /// An optional map from names to numbers, each in any unit and converted to the case's.
  virtual std::vector<std::pair<std::string, double>> named_numbers(const std::string& key) = 0;

  virtual const std::vector<std::string>& species_names() const = 0;
  /// The species that `key` names, or a species by its number.
  virtual Input species(const std::string& key) = 0;
  virtual Input input(std::size_t species) = 0;
  virtual void reads_time() = 0;

  /// A reaction removes its own species at its rate. This adds the optional `products: {B: yield}` and
  /// `daughters: {B: moles per mole}`.
  virtual void products() = 0;
  /// Each unit of the rate also changes this species by `amount`.
  virtual void change(Input species, double amount) = 0;
  /// In place of the above, the optional `change: {A: -1, B: 1}`, which makes one reaction among them all.
  virtual void changes() = 0;

  /// Reports an error at a key's value, `offset` characters in.
  virtual void refuse(const std::string& key, const std::string& cause, const std::string& remedy,
                      std::size_t offset) = 0;

  /// A line of help on a key that has been asked for, for the schema and the reference.
  virtual void explain(std::string_view /*key*/, std::string_view /*help*/) {}
  /// Of a value that is legal, but may not be what was meant.
  virtual void warn(const std::string& /*key*/, const std::string& /*cause*/, const std::string& /*remedy*/) {
  }
  /// The mol/L of an ion in one of the case's units of concentration. 0 if the case does not say: its
  /// concentrations are relative, or in grams with no molar mass.
  virtual double molarity(std::size_t /*species*/, double /*charge*/) const { return 0; }
};

/// A rate that is linear in the solute. The solver is faster for knowing it, and `solve exact` accepts it.
struct LinearRate {
  double dissolved = 0;  ///< share of the dissolved mass removed per time
  double sorbed = 0;     ///< share of the sorbed mass removed per time
  double constant = 0;   ///< removal per volume of water and time; negative produces
};

/// A function of the local conditions, with its type erased. `Registry` makes these from plain structs.
class Law {
 public:
  virtual ~Law() = default;
  virtual double operator()(const Conditions<double>& at) const = 0;
  virtual Dual operator()(const Conditions<Dual>& at) const = 0;
  /// Each solve works on a copy of its own, so a law may keep scratch space.
  virtual std::unique_ptr<Law> clone() const = 0;
};

struct Reaction {
  struct Change {
    std::size_t species;
    double amount;
  };
  std::string path;                 ///< where the case gives it, for messages
  std::vector<std::size_t> inputs;  ///< the species that the rate depends on, its own first
  std::vector<Change> changes;      ///< per unit of the rate
  LinearRate linear = {};           ///< the rate, unless there is a `law`
  std::shared_ptr<const Law> law = nullptr;
  bool in_mobile = true;
  bool in_immobile = true;
  bool reads_time = false;
  std::string description = {};  ///< its type and keys as understood, for reports
};

/// The sorbed amount s(c), in concentration × L/kg.
struct Sorption {
  double kd = 0;  ///< L/kg; s = kd c, unless there is a `law`
  std::shared_ptr<const Law> law = nullptr;
  std::vector<std::size_t> inputs = {};  ///< the species that `law` depends on, its own first
  double equilibrium_fraction = 1;
  double kinetic_rate = 0;
  std::string description = {};  ///< its type and keys as understood, for reports

  bool sorbs() const { return kd != 0 || law != nullptr; }
  bool is_kinetic() const { return sorbs() && equilibrium_fraction < 1; }
};

}  // namespace seepline
