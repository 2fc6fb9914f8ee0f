/// Automatic differentiation, for the rate laws and isotherms that users write.
#pragma once

#include <cmath>
#include <compare>

namespace seepline {

/// A number and its derivative. A rate law written on a generic scalar gets its Jacobian from this.
/// Call the functions below unqualified, after `using std::exp;` and the like, so that doubles work too.
struct Dual {
  double value;
  double slope;

  Dual(double number = 0, double derivative = 0) : value(number), slope(derivative) {}

  friend Dual operator-(Dual a) { return {-a.value, -a.slope}; }
  friend Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.slope + b.slope}; }
  friend Dual operator-(Dual a, Dual b) { return {a.value - b.value, a.slope - b.slope}; }
  friend Dual operator*(Dual a, Dual b) { return {a.value * b.value, a.slope * b.value + a.value * b.slope}; }
  friend Dual operator/(Dual a, Dual b) {
    const double quotient = a.value / b.value;
    return {quotient, (a.slope - quotient * b.slope) / b.value};
  }
  Dual& operator+=(Dual b) { return *this = *this + b; }
  Dual& operator-=(Dual b) { return *this = *this - b; }
  Dual& operator*=(Dual b) { return *this = *this * b; }
  Dual& operator/=(Dual b) { return *this = *this / b; }
  friend bool operator==(Dual a, Dual b) { return a.value == b.value; }
  friend std::partial_ordering operator<=>(Dual a, Dual b) { return a.value <=> b.value; }

  friend Dual abs(Dual a) { return a.value < 0 ? -a : a; }
  friend Dual exp(Dual a) { return a.through(std::exp(a.value), std::exp(a.value)); }
  friend Dual log(Dual a) { return a.through(std::log(a.value), 1 / a.value); }
  friend Dual sqrt(Dual a) { return a.through(std::sqrt(a.value), 0.5 / std::sqrt(a.value)); }
  friend Dual tanh(Dual a) { return a.through(std::tanh(a.value), std::pow(std::cosh(a.value), -2)); }
  friend Dual pow(Dual a, double exponent) {
    const double power = std::pow(a.value, exponent);
    return a.through(power, exponent * (a.value != 0 ? power / a.value : std::pow(0.0, exponent - 1)));
  }
  friend Dual pow(Dual a, Dual exponent) { return exp(exponent * log(a)); }

 private:
  /// The chain rule. A constant stays one even where the function's own derivative is infinite.
  Dual through(double result, double derivative) const {
    return {result, slope == 0 ? 0 : slope * derivative};
  }
};

}  // namespace seepline
