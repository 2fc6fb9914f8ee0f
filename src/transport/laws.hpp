/// Evaluates users' laws at the nodes, and carries them smoothly through zero to the small negative
/// concentrations that an iteration may visit.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "flow/water.hpp"
#include "grid/grid.hpp"
#include "transport/local.hpp"

namespace seepline::transport {

class LawEvaluator {
 public:
  /// `traces` is by species: a concentration far below the tolerance.
  LawEvaluator(const Domain& domain, const Mesh& mesh, const Water& water, std::vector<double> traces);

  /// One node of one term.
  struct Site {
    std::size_t slab;
    const LocalModel* model;
    Term* term;
    std::size_t node;

    std::size_t variable(std::size_t input) const { return model->stores[term->inputs[input]].offset + node; }
    double& slope(std::size_t input) const { return term->slopes[input * term->values.size() + node]; }
    /// The mass per area that each unit of an isotherm's value stands for.
    double weight() const { return term->stored * term->volumes[node]; }
    double& value() const { return term->values[node]; }
  };

  /// Sets the site's value and slopes. False, with `failure` set, if the value is not finite.
  bool evaluate(const Site& site, double time, std::span<const double> variables);

  double trace(std::size_t species) const { return traces_[species]; }
  /// Of a term's inputs.
  double least_trace(const Site& site) const;
  /// The concentration below which a rate is rounded off.
  double switch_width(std::size_t species) const;
  /// Whether a rate is level below minus that width. The ripples ahead of an isotherm's front are far larger
  /// than a switch removes, so to fill up the negative ones would add mass all along its way.
  bool levels_off(std::size_t species) const { return levels_off_[species]; }
  /// The law, its value, the time, the depth and the concentrations.
  std::string describe(const Site& site, double time, std::span<const double> variables) const;
  std::string failure;

 private:
  void isotherm(const Site& site, Conditions<Dual>& at, std::span<const double> variables);
  void exchange(const Site& site, Conditions<Dual>& at, std::span<const double> variables);
  void rate(const Site& site, Conditions<Dual>& at, std::span<const double> variables);
  Dual slope_along(const Site& site, Conditions<Dual>& at, std::size_t input);
  /// The input at the next node, if a boundary gives it at this one. Else minus infinity.
  double beside_given_end(const Site& site, std::size_t input, std::span<const double> variables) const;
  double depth_of(const Site& site) const;

  const Domain& domain_;
  const Mesh& mesh_;
  const Water& water_;
  std::vector<double> traces_;
  std::vector<Dual> inputs_;
  std::vector<bool> levels_off_;
};

}  // namespace seepline::transport
