#include <cfenv>
#include <limits>

#include "support.hpp"
#include "support/kernels.hpp"

namespace {

bool keeps_subnormals() {
  const volatile double least = std::numeric_limits<double>::min();
  return least / 4 > 0;
}

struct NeedsSubnormals {
  explicit NeedsSubnormals(Keys& /*keys*/) {}
  template <class T>
  T rate(const Conditions<T>& at) const {
    if (!keeps_subnormals()) throw std::logic_error("they are flushed");
    return 0.01 * at.c;
  }
};

}  // namespace

TEST_CASE("callbacks and laws keep subnormal numbers") {
  int calls = 0;
  const Options options{true, 1, [&](std::string_view, double) {
                          ++calls;
                          if (!keeps_subnormals()) throw std::logic_error("they are flushed");
                        }};
  Registry registry;
  registry.add_reaction<NeedsSubnormals>("mine", "");
  CHECK_NOTHROW(solve(
      load_case(SEEPLINE_ROOT "/inputs/landfill.yaml", {"reactions=[{type: mine}]"}, registry), options));
  CHECK_NOTHROW(solve_exact(example("landfill"), options));
  CHECK(calls > 0);
}

#ifdef __GLIBC__
TEST_CASE("a program that traps floating-point errors can use the library") {
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(traps);
  const int enabled = fegetexcept();  // some processors have no traps
  bool are_kept = true;
  const Options options{true, 2, [&](std::string_view, double) { are_kept &= fegetexcept() == enabled; }};
  const Scratch scratch;
  for (const char* name : {"landfill", "phenol", "section"})
    write_results(example(name), solve(example(name), options), scratch.path);
  const CaseFile file(SEEPLINE_ROOT "/inputs/sweep.yaml", {"sweep.samples=4"}, {}, CaseFile::Use::sweep);
  study::sweep(file.the_case(), file.sweep_plan(), options);
  const int raised = std::fetestexcept(traps);
  CHECK(fedisableexcept(traps) == enabled);
  CHECK(are_kept);
  CHECK(raised == 0);
}
#endif

TEST_CASE("a largest magnitude does not pass over a NaN") {
  std::vector<double> values(20, -2);
  CHECK(largest_magnitude(values.size(), values.data()) == 2);
  values[3] = std::nan("");
  CHECK(largest_magnitude(values.size(), values.data()) == HUGE_VAL);
}
