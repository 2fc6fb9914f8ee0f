/// The processor's floating-point modes: the library's own, and those of the program that calls it.
#pragma once

#include <cfenv>
#include <functional>
#include <utility>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace seepline {

/// While one of these lives, its thread has the default modes: no traps, and rounding to the nearest. The
/// library computes with infinities on purpose. Afterwards the caller has its own modes and flags back.
class OwnArithmetic {
 public:
  OwnArithmetic() : OwnArithmetic(FE_DFL_ENV) {}
  OwnArithmetic(const OwnArithmetic&) = delete;
  OwnArithmetic& operator=(const OwnArithmetic&) = delete;
  ~OwnArithmetic() { std::fesetenv(&callers_); }

  /// The same function, to be run in the caller's modes on any thread.
  template <class Result, class... Arguments>
  std::function<Result(Arguments...)> for_caller(std::function<Result(Arguments...)> callback) const {
    if (!callback) return nullptr;
    return [modes = callers_, callback = std::move(callback)](Arguments... arguments) {
      const OwnArithmetic theirs(&modes);
      return callback(arguments...);
    };
  }

 private:
  explicit OwnArithmetic(const std::fenv_t* modes) {
    std::fegetenv(&callers_);
    std::fesetenv(modes);
  }

  std::fenv_t callers_{};
};

/// Sets whether its thread takes numbers below 1e-308 as 0, for as long as it lives.
template <bool Flushes>
class Subnormals {
 public:
  Subnormals(const Subnormals&) = delete;
  Subnormals& operator=(const Subnormals&) = delete;
#if defined(__SSE2__)
  Subnormals() : saved_(_mm_getcsr()) { _mm_setcsr(Flushes ? saved_ | flush_bits : saved_ & ~flush_bits); }
  ~Subnormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_bits = 0x8040U;
  unsigned saved_;
#else
  Subnormals() {}
#endif
};

/// Ahead of a front, concentrations fall that low, and some processors then compute a hundred times slower.
using WithoutSubnormals = Subnormals<true>;
/// For users' laws, which get standard arithmetic.
using WithSubnormals = Subnormals<false>;

}  // namespace seepline
