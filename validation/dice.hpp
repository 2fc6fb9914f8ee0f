/// Seeded draws that are the same on every machine.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <random>
#include <string>

namespace seepline::validation {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  bool chance(double share) { return between(0, 1) < share; }
  std::size_t pick(std::size_t count) { return engine_() % count; }
  double decades(double low, double high) {
    return std::stod(fmt::format("{:.3g}", low * std::pow(high / low, between(0, 1))));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace seepline::validation
