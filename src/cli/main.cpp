#include <cstdlib>

#include "seepline/seepline.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // A heap that grows a few pages at a time makes two threads wait on each other for a tenth of a small
  // solve.
  constexpr int stride = 4 << 20;
  for (const int option : {M_TOP_PAD, M_MMAP_THRESHOLD, M_TRIM_THRESHOLD}) mallopt(option, stride);
#endif
  return seepline::run_command_line(argc, argv);
}
