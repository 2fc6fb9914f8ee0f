/// validate                       checks every reference, and prints the results page
/// validate random COUNT [FIRST]  solves that many random cases both ways, from the seed FIRST
/// validate case SEED             prints one of them
/// validate nonlinear COUNT [FIRST [FOLDER]]  the same against the plain solver, whose results FOLDER keeps
/// validate nonlinear-case SEED
#include <algorithm>
#include <thread>

#include "nonlinear_case.hpp"
#include "page.hpp"
#include "random_case.hpp"
#include "random_soil.hpp"
#include "study/parallel.hpp"

namespace {

using namespace seepline;
using namespace seepline::validation;

int print_page() {
  Page page{
      "# Validation results\n\n`scripts/validate` writes this page, and `scripts/test` runs the same "
      "checks.\n"};
  for (const auto add : {add_published, add_closed_forms, add_flow_forms, add_sections, add_column_study})
    add(page);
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

int run_nonlinear(std::size_t count, std::size_t first, const std::string& cache) {
  std::vector<NonlinearVerdict> verdicts(count);
  study::for_each_in_parallel(count, "", {.threads = static_cast<int>(std::thread::hardware_concurrency())},
                              [&](std::size_t i, const Options& /*options*/) {
                                NonlinearVerdict& one = verdicts[i];
                                try {
                                  one = judge_nonlinear(first + i, cache);
                                } catch (const std::runtime_error& error) {
                                  return fmt::print("case {}: {}\n", first + i, error.what());
                                }
                                if (one.claims_tolerance && one.error <= one.tolerance / 2 &&
                                    one.limit_error <= 0.005 && one.seconds < 2)
                                  return;
                                fmt::print(
                                    "case {}: tolerance {:g} {}, estimate {:.1e}, error {:.1e}, doubt "
                                    "{:.1e}, error at the limit {:.1e}, {:.1f} s\n",
                                    first + i, one.tolerance, one.claims_tolerance ? "met" : "MISSED",
                                    one.estimate, one.error, one.doubt, one.limit_error, one.seconds);
                                static_cast<void>(std::fflush(stdout));
                              });
  const auto count_of = [&](const auto& test) { return std::ranges::count_if(verdicts, test); };
  const auto worst = [&](const auto& of) { return std::invoke(of, std::ranges::max(verdicts, {}, of)); };
  const auto false_claims = count_of(&NonlinearVerdict::is_false_claim);
  fmt::print(
      "{} of {} met their tolerance, and {} claimed a tolerance or a verdict that they missed\n",
      count_of([](const NonlinearVerdict& one) { return one.claims_tolerance && !one.is_false_claim(); }),
      count, false_claims);
  fmt::print("{} have a limit, and in {} the plain solver's doubt is within the tolerance everywhere\n",
             count_of(&NonlinearVerdict::has_limit),
             count_of([](const NonlinearVerdict& one) { return one.doubt < one.tolerance; }));
  fmt::print(
      "beyond that doubt, worst error / tolerance: {:.2f}, and worst error at a limit: {:.2f} %\nworst mass "
      "balance: {:.1e}\n",
      worst([](const NonlinearVerdict& one) { return one.claims_tolerance ? one.error / one.tolerance : 0; }),
      100 * worst(&NonlinearVerdict::limit_error), worst(&NonlinearVerdict::mass_balance_error));
  std::ranges::sort(verdicts, {}, &NonlinearVerdict::seconds);
  fmt::print("seconds on one thread: median {:.3f}, 90 % {:.2f}, longest {:.1f}\n",
             verdicts[count / 2].seconds, verdicts[count * 9 / 10].seconds, verdicts.back().seconds);
  return false_claims > 0 ? 1 : 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.empty()) return print_page();
    if (words[0] == "random" && (words.size() == 2 || words.size() == 3))
      return run_random(std::max(std::stoul(words[1]), 1UL), words.size() == 3 ? std::stoul(words[2]) : 1);
    if (words[0] == "nonlinear" && words.size() >= 2 && words.size() <= 4)
      return run_nonlinear(std::max(std::stoul(words[1]), 1UL), words.size() > 2 ? std::stoul(words[2]) : 1,
                           words.size() > 3 ? words[3] : "");
    if (words[0] == "soils" && words.size() == 4)
      return run_soils(std::max(std::stoul(words[1]), 1UL), std::stoul(words[2]), std::stoi(words[3])) ? 0
                                                                                                       : 1;
    if (words.size() != 2 || (words[0] != "case" && words[0] != "nonlinear-case" && words[0] != "soil-case"))
      throw std::invalid_argument(
          "usage: validate [random COUNT [FIRST] | case SEED | nonlinear COUNT [FIRST [FOLDER]] | "
          "nonlinear-case SEED | soils COUNT FIRST CELLS | soil-case SEED]");
    fmt::print("{}", words[0] == "case"        ? random_case(std::stoul(words[1]))
                     : words[0] == "soil-case" ? random_soil(std::stoul(words[1]))
                                               : nonlinear_case(std::stoul(words[1])).yaml);
    return 0;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    return 2;
  }
}
