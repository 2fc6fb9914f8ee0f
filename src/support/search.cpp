#include "support/search.hpp"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace seepline {

std::pair<double, double> find_maximum(const Signal& signal, double from, double to) {
  constexpr int bits = 22;
  const auto [share, negative] = boost::math::tools::brent_find_minima(
      [&](double x) { return -signal(std::lerp(from, to, x)); }, 0.0, 1.0, bits);
  return {std::lerp(from, to, share), -negative};
}

double find_crossing(const Signal& signal, double level, double from, double to) {
  const auto excess = [&](double time) { return signal(time) - level; };
  const double before = excess(from);
  const double after = excess(to);
  if (before >= 0 || from >= to) return from;
  if (after <= 0) return to;
  boost::uintmax_t rounds = 100;
  return boost::math::tools::toms748_solve(excess, from, to, before, after,
                                           boost::math::tools::eps_tolerance<double>(40), rounds)
      .second;
}

}  // namespace seepline
