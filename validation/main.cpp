/// validate                       checks every reference, and prints the results page
/// validate random COUNT [FIRST]  solves that many random cases both ways, from the seed FIRST
/// validate case SEED             prints one of them
#include <algorithm>
#include <thread>

#include "page.hpp"
#include "random_case.hpp"
#include "study/parallel.hpp"

namespace {

using namespace seepline;
using namespace seepline::validation;

int print_page() {
  Page page{
      "# Validation results\n\n`scripts/validate` writes this page, and `scripts/test` runs the same "
      "checks.\n"};
  for (const auto add : {add_published, add_closed_forms, add_sections, add_column_study}) add(page);
  fmt::print("{}", page.text);
  return page.failures > 0 ? 1 : 0;
}

int run_random(std::size_t count, std::size_t first) {
  std::vector<Verdict> verdicts(count);
  study::for_each_in_parallel(count, "", {.threads = static_cast<int>(std::thread::hardware_concurrency())},
                              [&](std::size_t i, const Options& /*options*/) {
                                try {
                                  verdicts[i] = judge(random_case(first + i));
                                } catch (const SolveError& error) {
                                  throw SolveError(fmt::format("case {}: {}", first + i, error.what()));
                                }
                              });
  std::size_t met = 0;
  std::size_t false_claims = 0;
  double over_tolerance = 0;
  double over_estimate = 0;
  double over_large_estimate = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Verdict& one = verdicts[i];
    const bool is_within = one.error <= one.tolerance + one.exact_estimate;
    if (!one.claims_tolerance || !is_within || one.error > std::max(3 * one.estimate, one.tolerance / 30)) {
      fmt::print("case {}: tolerance {:g}, estimate {:.1e}, error {:.1e}\n", first + i, one.tolerance,
                 one.estimate, one.error);
    }
    met += one.claims_tolerance && one.error <= one.tolerance ? 1 : 0;
    false_claims += one.claims_tolerance && !is_within ? 1 : 0;
    if (one.exact_estimate > one.tolerance) {
      fmt::print("case {}: the exact solution is good only to {:.1e}, so it proves nothing\n", first + i,
                 one.exact_estimate);
      continue;
    }
    over_tolerance = worst_of(over_tolerance, one.error / one.tolerance);
    // An error that the exact solution cannot resolve says nothing of the estimate.
    if (one.error > 10 * one.exact_estimate)
      over_estimate = worst_of(over_estimate, one.error / one.estimate);
    if (one.error > one.tolerance / 10)
      over_large_estimate = worst_of(over_large_estimate, one.error / one.estimate);
  }
  std::ranges::sort(verdicts, {}, &Verdict::seconds);
  fmt::print("{} of {} met their tolerance, and {} claimed one that they missed\n", met, count, false_claims);
  fmt::print(
      "worst error / tolerance: {:.2f}\nworst error / estimate: {:.2f}, and {:.2f} where the error is over a "
      "tenth of the tolerance\n",
      over_tolerance, over_estimate, over_large_estimate);
  fmt::print("worst mass balance: {:.1e}\nworst estimate of the exact solution: {:.1e}\n",
             std::ranges::max(verdicts, {}, &Verdict::mass_balance_error).mass_balance_error,
             std::ranges::max(verdicts, {}, &Verdict::exact_estimate).exact_estimate);
  fmt::print("seconds on one thread: median {:.3f}, longest {:.1f}\n", verdicts[count / 2].seconds,
             verdicts.back().seconds);
  return false_claims > 0 ? 1 : 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.empty()) return print_page();
    if (words[0] == "random" && (words.size() == 2 || words.size() == 3))
      return run_random(std::max(std::stoul(words[1]), 1UL), words.size() == 3 ? std::stoul(words[2]) : 1);
    if (words.size() != 2 || words[0] != "case")
      throw std::invalid_argument("usage: validate [random COUNT [FIRST] | case SEED]");
    fmt::print("{}", random_case(std::stoul(words[1])));
    return 0;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    return 2;
  }
}
