/// From the Laplace domain back to time, by the Fourier series along the Bromwich line.
///
/// The series converges slowly because of the jump at the start. A smooth taper on its last terms confines
/// that jump's effect to the earliest times, so one set of terms serves a window of later ones, spanning a
/// factor of four. A sharp front needs more terms before the taper; they are added until the taper's band
/// holds nothing.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "exact/transform.hpp"

namespace seepline::exact {

/// One cause, as a sum of shifted steps and ramps.
struct Drive {
  struct Event {
    double start;
    double jump;
    double slope = 0;  ///< from `start` to `end`
    double end = 0;
  };
  Excitation unit;  ///< the heights of the supplies in a unit step at time 0
  std::vector<Event> events;
  double size = 1;  ///< the most that they add up to
};

/// What relates the size of a flux to that of a concentration.
struct FluxGauge {
  double darcy = 0;  ///< |q|, which carries a front
  double stiffest =
      0;  ///< the largest bulk dispersion over thickness, which turns rounding into noise in a flux
};

class Inversion {
 public:
  /// Concentrations are made good to `accuracy` of their scale, of which each member of the family has one.
  /// A scale is raised to the largest concentration that its species shows. `tick` is called in long work.
  Inversion(Transform& transform, const Layout& layout, std::vector<Drive> drives, std::vector<double> scales,
            FluxGauge gauge, double end, double accuracy, std::function<void()> tick);

  /// The values from `first` on, as they are just before any jump at `time`.
  void evaluate(double time, std::span<double> values, std::size_t first = 0);
  /// By member of the family: the largest error so far, in concentration.
  const std::vector<double>& errors() const { return errors_; }
  std::size_t terms() const { return terms_; }

 private:
  /// Real and imaginary parts apart, so that sums over the terms vectorise.
  struct Terms {
    std::vector<double> real;
    std::vector<double> imaginary;
    void assign(std::size_t count);
    void set_product(const Terms& terms, const std::vector<double>& factors);
  };
  struct Window {
    double latest = 0;
    double damping = 0;
    double frequency = 0;
    std::size_t count = 0;
    std::vector<Terms> values;                ///< of each output
    std::vector<std::vector<double>> doubts;  ///< bounds on the errors in each term, by member of the family
    std::vector<double> echoes;               ///< the error in each concentration from the series' period
    std::vector<double> taper;
    std::vector<double> band;
    std::map<std::pair<std::size_t, std::size_t>, Terms>
        blocks;  ///< sums over runs of events, as of their start

    Complex s(std::size_t term) const { return {damping, frequency * static_cast<double>(term)}; }
  };

  const Excitation& unit_step(std::size_t drive, Complex s);
  int level_of(double lag) const;
  Window& window(std::size_t drive, int level);
  void extend(std::size_t drive, Window& window, std::size_t count);
  void add_event(const Window& window, const Drive::Event& event, double time, Terms& sum);
  void add_events(Window& window, std::span<const Drive::Event> events, std::size_t from, std::size_t to,
                  double time, Terms& sum);
  /// The size of an output's complex sum over the taper's band, which cannot vanish by an accident of phase.
  double band_of(const Terms& terms) const;
  /// Adds one window's share, with as many terms as that needs. `weigh` sums its events into `weights_`.
  void add_window(std::size_t drive, Window& window, const std::function<void()>& weigh,
                  std::span<double> values, std::size_t first);

  Transform& transform_;
  std::size_t outputs_;
  std::size_t concentrations_;
  std::size_t first_flux_;  ///< the first place whose flux must be resolved too
  FluxGauge gauge_;
  std::vector<Drive> drives_;
  std::vector<double> scales_;
  double end_;
  double accuracy_;
  double exponent_;     ///< of the error from the series' periodic copies
  double taper_width_;  ///< in terms
  std::size_t fewest_;
  double mean_share_;  ///< turns the first term into something less than the mean over the window
  std::function<void()> tick_;
  std::map<std::pair<std::size_t, int>, Window> windows_;
  Excitation step_;
  Terms weights_;
  Terms powers_;
  Terms tapered_;
  Terms banded_;
  std::vector<double> errors_;
  std::vector<double> own_errors_;  ///< of each concentration in this evaluation
  std::vector<double> window_errors_;
  std::vector<double> doubts_;
  std::size_t terms_ = 0;
};

}  // namespace seepline::exact
