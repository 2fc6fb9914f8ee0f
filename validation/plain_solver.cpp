/// The unknown of a species in a zone is u, with c = u^(1 / exponent), in which Freundlich's law has a finite
/// slope. Removal that finds nothing is held as a deficit, where u < 0.
#include "plain_solver.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace seepline::validation {
namespace {

using Isotherm = PlainLayer::Isotherm;

// At a fineness of 1.
constexpr double cells_in_all = 100;
constexpr double steps_in_all = 150;
constexpr double fewest_steps = 12;  ///< in a period

/// A cell's unknowns are each species in the mobile zone, then each in the immobile one.
template <int Species, int Zones>
class Solver {
 public:
  Solver(const PlainCase& plain, std::size_t fineness) : plain_(plain), fineness_(fineness) {
    double thickness = 0;
    for (const PlainLayer& layer : plain.layers) thickness += layer.thickness;
    double top = 0;
    for (const PlainLayer& layer : plain.layers) {
      const std::size_t per_tenth =
          fineness * static_cast<std::size_t>(
                         std::max(2.0, std::round(cells_in_all / 10 * layer.thickness / thickness)));
      const double size = layer.thickness / static_cast<double>(10 * per_tenth);
      for (std::size_t i = 0; i < 10 * per_tenth; ++i) {
        if (i % per_tenth == 0) tenths_.push_back(cells_.size());
        cells_.push_back(initial_cell(layer, size, top + (static_cast<double>(i) + 0.5) * size));
      }
      top += layer.thickness;
      scales_[0] = std::max(scales_[0], layer.initial);
    }
    tenths_.push_back(cells_.size());
    for (const PlainPeriod& period : plain.periods)
      scales_ = {std::max(scales_[0], period.source[0]), std::max(scales_[1], period.source[1])};
    if (scales_[1] == 0) scales_[1] = scales_[0];
    result_.peaks.resize(plain.places.size() * Species);
    result_.crossings.assign(plain.places.size(), -1);
  }

  PlainResult run() {
    double start = 0;
    for (const PlainPeriod& period : plain_.periods) {
      begin(period);
      record(start);
      const auto steps =
          fineness_ *
          static_cast<std::size_t>(std::max(
              fewest_steps, steps_in_all * std::sqrt((period.end - start) / plain_.periods.back().end /
                                                     static_cast<double>(plain_.periods.size()))));
      // The steps grow from each jump.
      const auto time_at = [&](std::size_t k) {
        return std::lerp(start, period.end, std::pow(static_cast<double>(k) / static_cast<double>(steps), 2));
      };
      for (std::size_t k = 1; k <= steps; ++k) {
        const double length = time_at(k) - time_at(k - 1);
        step(length, k < 3 ? 0 : length / (time_at(k - 1) - time_at(k - 2)));
        record(time_at(k));
      }
      start = period.end;
    }
    return result_;
  }

 private:
  static constexpr int n = Species * Zones;
  using Vector = Eigen::Matrix<double, n, 1>;
  using Matrix = Eigen::Matrix<double, n, n>;

  struct Cell {
    const PlainLayer* layer;
    double size;
    double depth;
    double conductance = 0;                                   ///< from its centre to a face
    Vector u = Vector::Zero(), last_u = u, c = u, slope = u;  // the slope is dc/du
    Vector mass = u, last_mass = u, known_mass = u;           // per bulk volume, with the kinetic sites
    Vector sites = u, last_sites = u, known_sites = u;        // per mass of solid
    Vector right = u;
    Matrix upper = Matrix::Zero();
  };
  /// The flux through a face is above × c above + below × c below.
  struct Face {
    double above;
    double below;
  };

  static double share_of(const PlainLayer& layer, int zone) {
    return zone == 0 ? layer.mobile_fraction : 1 - layer.mobile_fraction;
  }
  static double power_of(const PlainLayer& layer, int s) {
    return layer.isotherm == Isotherm::freundlich ? std::min(layer.shape.at(s), 1.0) : 1;
  }

  Cell initial_cell(const PlainLayer& layer, double size, double depth) const {
    Cell cell{&layer, size, depth};
    for (int zone = 0; zone < Zones; ++zone)
      cell.u[zone * Species] = std::pow(layer.initial, power_of(layer, 0));
    Matrix unused;
    const Vector sorbed = isotherms(cell, unused);
    for (int i = 0; i < n; ++i)
      cell.mass[i] = share_of(layer, i / Species) * (layer.porosity * cell.c[i] + layer.density * sorbed[i]);
    cell.sites = (1 - layer.equilibrium_fraction) * sorbed;
    return cell;
  }

  /// Sets c and its slope from u. Returns s(c), and its slopes in u.
  Vector isotherms(Cell& cell, Matrix& slopes) const {
    const PlainLayer& layer = *cell.layer;
    Vector sorbed;
    slopes.setZero();
    for (int i = 0; i < n; ++i) {
      const int s = i % Species;
      const bool lacks = s == 0 && plain_.removal > 0 && cell.u[i] < 0;
      const double u = lacks ? 0 : cell.u[i];
      const double exponent = layer.isotherm == Isotherm::freundlich ? layer.shape.at(s) : 1;
      const double factor = exponent == 1 ? 1
                            : u == 0      ? 0
                                          : std::pow(std::abs(u), std::max(exponent, 1 / exponent) - 1);
      cell.c[i] = exponent < 1 ? u * factor : u;
      cell.slope[i] = lacks ? 0 : exponent < 1 ? factor / exponent : 1;
      sorbed[i] = layer.amount.at(s) * (exponent > 1 ? u * factor : u);
      slopes(i, i) = lacks ? 0 : layer.amount.at(s) * (exponent > 1 ? exponent * factor : 1);
    }
    for (int first = 0; first < n && layer.isotherm == Isotherm::langmuir; first += Species) {
      double crowding = 1;
      for (int s = 0; s < Species; ++s) crowding += layer.shape.at(s) * std::max(cell.c[first + s], 0.0);
      for (int s = 0; s < Species; ++s) {
        const int i = first + s;
        sorbed[i] *= layer.shape.at(s) / crowding;
        slopes(i, i) *= layer.shape.at(s) / crowding;
        for (int r = 0; r < Species; ++r)
          slopes(i, first + r) -= cell.c[first + r] > 0 ? sorbed[i] * layer.shape.at(r) / crowding : 0;
      }
    }
    return sorbed;
  }

  /// The cell's balance per bulk volume, leaving out transport: mass − known mass − length × what it gains.
  Vector local_balance(Cell& cell, double length, Matrix& slopes) const {
    const PlainLayer& layer = *cell.layer;
    const Vector sorbed = isotherms(cell, slopes);
    const double lag = 1 / (1 + length * layer.kinetic_rate);
    const double filling = (1 - lag) * (1 - layer.equilibrium_fraction);
    cell.sites = lag * cell.known_sites + filling * sorbed;
    Vector balance;
    for (int i = 0; i < n; ++i) {
      const double share = share_of(layer, i / Species);
      cell.mass[i] = share * (layer.porosity * cell.c[i] +
                              layer.density * (layer.equilibrium_fraction * sorbed[i] + cell.sites[i]));
      balance[i] = cell.mass[i] - cell.known_mass[i];
      slopes.row(i) *= share * layer.density * (layer.equilibrium_fraction + filling);
      slopes(i, i) += share > 0 ? share * layer.porosity * cell.slope[i] : 1;
    }
    for (int i = 0; i < n; i += Species) {
      const double water = length * share_of(layer, i / Species) * layer.porosity;
      const double saturation = plain_.half_saturation + std::max(cell.c[i], 0.0);
      const double rate = water * plain_.max_rate * cell.c[i] / saturation;
      const double slope =
          water * plain_.max_rate * plain_.half_saturation / (saturation * saturation) * cell.slope[i];
      balance[i] += rate + water * plain_.removal;
      slopes(i, i) += slope;
      if (plain_.removal > 0 && cell.u[i] < 0) {
        const double stiffness =
            share_of(layer, i / Species) * (layer.porosity + layer.density * layer.amount[0]);
        balance[i] += stiffness * cell.u[i];
        slopes(i, i) += stiffness;
      }
      if constexpr (Species > 1) {
        balance[i + 1] -= plain_.yield * rate;
        slopes(i + 1, i) -= plain_.yield * slope;
      }
    }
    for (int i = 0; i < n && Zones > 1; ++i) {
      const int other = (i + Species) % n;
      balance[i] += length * layer.exchange_rate * (cell.c[i] - cell.c[other]);
      slopes(i, i) += length * layer.exchange_rate * cell.slope[i];
      slopes(i, other) -= length * layer.exchange_rate * cell.slope[other];
    }
    return balance;
  }

  void begin(const PlainPeriod& period) {
    period_ = period;
    const double q = period.darcy_flux;
    for (Cell& cell : cells_)
      cell.conductance = 2 *
                         (cell.layer->mobile_fraction * cell.layer->porosity * cell.layer->diffusion +
                          cell.layer->dispersivity * q) /
                         cell.size;
    faces_ = {plain_.top_is_given ? Face{q + cells_[0].conductance, -cells_[0].conductance} : Face{q, 0}};
    for (std::size_t i = 1; i < cells_.size(); ++i) {
      const double above = cells_[i - 1].conductance;
      const double below = cells_[i].conductance;
      faces_.push_back({above * (q + below) / (above + below), below * (q - above) / (above + below)});
    }
    faces_.push_back({q, 0});
    history_.clear();
  }

  /// BDF2 for a step that is `ratio` times the last; backward Euler if that is 0.
  void step(double length, double ratio) {
    const double memory = ratio * ratio / (1 + 2 * ratio);
    for (Cell& cell : cells_) {
      cell.known_mass = cell.mass + memory * (cell.mass - cell.last_mass);
      cell.known_sites = cell.sites + memory * (cell.sites - cell.last_sites);
      cell.last_mass = cell.mass;
      cell.last_sites = cell.sites;
      const Vector guess = cell.u + ratio * (cell.u - cell.last_u);
      cell.last_u = cell.u;
      cell.u = (guess.array() * cell.u.array() > 0).select(guess, cell.u);
    }
    length *= (1 + ratio) / (1 + 2 * ratio);
    // A front or an edge may move by only one cell in a round.
    for (std::size_t round = 0; round < 100 + 2 * cells_.size(); ++round) {
      if (newton_round(length)) return;
    }
    throw std::runtime_error("the plain solver does not converge");
  }

  /// True, with no change, if the cells' values solve the step.
  bool newton_round(double length) {
    for (Cell& cell : cells_) cell.right = cell.size * local_balance(cell, length, cell.upper);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      Cell& cell = cells_[i];
      const Cell& next = cells_[std::min(i + 1, cells_.size() - 1)];
      const Face top = faces_[i];
      const Face bottom = faces_[i + 1];
      Matrix diagonal = cell.size * cell.upper;
      Matrix upper = Matrix::Zero();
      for (int s = 0; s < Species; ++s) {
        const double above = i == 0 ? period_.source.at(s) : cells_[i - 1].c[s];
        cell.right[s] +=
            length * ((bottom.above - top.below) * cell.c[s] + bottom.below * next.c[s] - top.above * above);
        diagonal(s, s) += length * (bottom.above - top.below) * cell.slope[s];
        upper(s, s) = length * bottom.below * next.slope[s];
        if (i == 0) continue;
        const double lower = -length * top.above * cells_[i - 1].slope[s];
        diagonal.row(s) -= lower * cells_[i - 1].upper.row(s);
        cell.right[s] -= lower * cells_[i - 1].right[s];
      }
      const Matrix inverse = diagonal.inverse();
      cell.upper = inverse * upper;
      cell.right = inverse * cell.right;
    }
    bool is_solved = true;
    const PlainLayer* layer = nullptr;
    Vector sizes;  // of u
    Vector floors;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      Cell& cell = cells_[i];
      if (i + 1 < cells_.size()) cell.right -= cell.upper * cells_[i + 1].right;
      for (int k = 0; k < n && layer != cell.layer; ++k) {
        const int s = k % Species;
        sizes[k] = std::pow(scales_.at(s), power_of(*cell.layer, s));
        floors[k] = std::min(1e-10 * sizes[k], s == 0 && plain_.limit ? 1e-5 * *plain_.limit : HUGE_VAL) +
                    1e-15 * sizes[k];
      }
      layer = cell.layer;
      is_solved &= (cell.right.array().abs() <= 1e-9 * cell.u.array().abs() + floors.array()).all();
      changes_.resize(cells_.size());
      changes_[i] = cell.right.cwiseMin(sizes / 4).cwiseMax(-sizes / 4);
    }
    for (std::size_t i = 0; i < cells_.size() && !is_solved; ++i) {
      // No round takes a value far across 0, where the slopes change.
      Vector& u = cells_[i].u;
      const Vector next = u - changes_[i];
      u = (next.array() * u.array() < 0).select(1e-6 * next, next);
    }
    return is_solved;
  }

  double at_face(std::size_t face, int s) const {
    if (face == cells_.size()) return cells_.back().c[s];
    const Cell& below = cells_[face];
    if (face == 0 && plain_.top_is_given) return period_.source.at(s);
    const double conductance = face == 0 ? period_.darcy_flux : cells_[face - 1].conductance;
    return (conductance * (face == 0 ? period_.source.at(s) : cells_[face - 1].c[s]) +
            below.conductance * below.c[s]) /
           (conductance + below.conductance);
  }

  /// Where the limit lies between two values, on a log scale if they allow it.
  double share_to_limit(double from, double to) const {
    const double limit = plain_.limit.value_or(0);
    return from > 0 && to > 0 ? std::log(limit / from) / std::log(to / from) : (limit - from) / (to - from);
  }

  void record(double time) {
    std::vector<double> values = {time};
    for (const std::size_t place : plain_.places) {
      for (int s = 0; s < Species; ++s) values.push_back(at_face(tenths_[place], s));
    }
    for (std::size_t i = 0; i < result_.peaks.size(); ++i) {
      // A face is not known at the moment of a jump, unless it is given.
      if (history_.empty() && !(plain_.top_is_given && plain_.places[i / Species] == 0))
        values[i + 1] = last_.empty() ? initial_at(i) : last_[i + 1];
      result_.peaks[i] = std::max(result_.peaks[i], values[i + 1]);
      double& crossing = result_.crossings[i / Species];
      if (i % Species == 0 && crossing < 0 && values[i + 1] > plain_.limit.value_or(HUGE_VAL))
        crossing =
            history_.empty() ? time : std::lerp(last_[0], time, share_to_limit(last_[i + 1], values[i + 1]));
    }
    history_.push_back(last_ = values);
    if (history_.size() > 3) history_.erase(history_.begin());
    for (; next_output_ < plain_.times.size() && plain_.times[next_output_] <= time && history_.size() == 3;
         ++next_output_) {
      for (std::size_t i = 1; i < values.size(); ++i)
        result_.concentrations.push_back(interpolate(plain_.times[next_output_], i));
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      for (int s = 0; s < Species; ++s) result_.largest.at(s) = std::max(result_.largest.at(s), cell.c[s]);
      if (cell.c[0] <= plain_.limit.value_or(HUGE_VAL)) continue;
      if (i + 1 == cells_.size()) result_.deepest = cell.depth + cell.size / 2;
      if (i + 1 < cells_.size() && cells_[i + 1].c[0] <= plain_.limit)
        result_.deepest = std::max(result_.deepest, std::lerp(cell.depth, cells_[i + 1].depth,
                                                              share_to_limit(cell.c[0], cells_[i + 1].c[0])));
    }
  }

  /// On an interface, the upper layer's.
  double initial_at(std::size_t output) const {
    return cells_[std::max<std::size_t>(tenths_[plain_.places[output / Species]], 1) - 1]
        .c[static_cast<int>(output % Species)];
  }

  double interpolate(double time, std::size_t column) const {
    double sum = 0;
    for (const std::vector<double>& own : history_) {
      double term = own[column];
      for (const std::vector<double>& other : history_)
        term *= &own == &other ? 1 : (time - other[0]) / (own[0] - other[0]);
      sum += term;
    }
    return sum;
  }

  const PlainCase& plain_;
  std::size_t fineness_;
  std::array<double, 2> scales_ = {};
  std::vector<Cell> cells_;
  std::vector<Face> faces_;
  std::vector<Vector> changes_;
  std::vector<std::size_t> tenths_;  ///< the face at each
  PlainPeriod period_{};
  std::vector<std::vector<double>> history_;  ///< the last steps of this period: the time, then each output
  std::vector<double> last_;
  std::size_t next_output_ = 0;
  PlainResult result_;
};

}  // namespace

PlainResult solve_plainly(const PlainCase& plain, std::size_t fineness) {
  const bool has_immobile =
      std::ranges::any_of(plain.layers, [](const PlainLayer& layer) { return layer.mobile_fraction < 1; });
  if (plain.species == 1)
    return has_immobile ? Solver<1, 2>(plain, fineness).run() : Solver<1, 1>(plain, fineness).run();
  return has_immobile ? Solver<2, 2>(plain, fineness).run() : Solver<2, 1>(plain, fineness).run();
}

}  // namespace seepline::validation
