/// A slab is short of full by R(t), and a prism or cube by R² or R³. The uptake is the transform of
/// −d(Rⁿ)/dt. Before `split`, R is 1 − 2√(t/π) to within e^(−1/t); after it, a few eigenmodes are as good.
#include "exact/block_uptake.hpp"

#include <cmath>
#include <map>
#include <numbers>

namespace seepline::exact {
namespace {

using std::numbers::pi;
constexpr double split = 0.028;

/// ∫₀¹ u^(a−1) e^(−xu) du, by its series or else by the continued fraction of the incomplete gamma function.
Complex early_integral(double a, Complex x) {
  if (std::norm(x) < 9) {
    Complex sum = 0;
    for (int n = 32; n >= 0; --n) sum = (1.0 + x * sum) / (a + n);
    return exponential(-x) * sum;
  }
  Complex fraction = 0;
  for (int n = 12 + static_cast<int>(250 / magnitude(x)); n > 0; --n) {
    fraction = n * (a - n) * inverse(x + (2 * n + 1 - a) + fraction);
  }
  return std::tgamma(a) * std::pow(x, -a) - exponential(-x) * inverse(x + (1 - a) + fraction);
}

}  // namespace

BlockUptake::BlockUptake(int sets) : sets_(sets) {
  constexpr double unit = pi * pi / 4;
  std::map<int, double> shares = {{0, 1}};  // by the rate, in those units
  for (int set = 0; set < sets; ++set) {
    std::map<int, double> product;
    for (const auto& [rate, share] : shares) {
      for (int odd = 1; (rate + odd * odd) * unit * split < 38; odd += 2) {
        product[rate + odd * odd] += share * 2 / (odd * odd * unit);
      }
    }
    shares = product;
  }
  for (const auto& [rate, share] : shares)
    modes_.push_back({rate * unit, share * rate * unit * std::exp(-rate * unit * split)});
}

Complex BlockUptake::operator()(Complex rate) const {
  if (sets_ == 1) {
    const Complex root = std::sqrt(rate);
    const Complex less = exp_minus_one(-2.0 * root);
    return -less * inverse((2.0 + less) * root);
  }
  Complex late = 0;
  for (const Mode& mode : modes_) late += mode.weight * inverse(rate + mode.rate);
  Complex sum = late * exponential(-split * rate);
  double factor = -1;
  for (int power = 1; power <= sets_; ++power) {
    factor *= -2 * std::sqrt(split / pi) * (sets_ + 1 - power) / power;
    sum += factor * (power / 2.0) * early_integral(power / 2.0, split * rate);
  }
  return sum;
}

}  // namespace seepline::exact
