/// The processor's floating-point mode during a solve.
#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace seepline {

/// Ahead of a front, concentrations fall below 1e-308, where some processors compute a hundred times slower.
/// While one of these lives, its thread takes such numbers as 0.
class WithoutSubnormals {
 public:
  WithoutSubnormals(const WithoutSubnormals&) = delete;
  WithoutSubnormals& operator=(const WithoutSubnormals&) = delete;
#if defined(__SSE2__)
  WithoutSubnormals() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | 0x8040U); }
  ~WithoutSubnormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_;
#else
  WithoutSubnormals() {}
#endif
};

}  // namespace seepline
