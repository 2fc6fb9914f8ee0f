#include "cli/commands.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <thread>

#include "cli/terminal.hpp"
#include "input/case/document.hpp"
#include "output/describe.hpp"
#include "output/folder.hpp"
#include "output/present.hpp"
#include "output/shards.hpp"

namespace seepline::cli {
namespace {

namespace fs = std::filesystem;

/// A cluster's scheduler may allow fewer than the machine has.
int usable_cores() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

fs::path results_folder(const Request& request) {
  if (!request.folder.empty()) return request.folder;
  const fs::path file = request.file;
  const std::string extension = input::lower_case(file.extension().string());
  return (extension == ".yaml" || extension == ".yml" ? file.stem() : file.filename()).string() + "-results";
}

class Job {
 public:
  Job(const Request& request, const input::Document& document)
      : request_(request),
        document_(document),
        case_(document.problem()),
        folder_(results_folder(request)),
        terminal_(request.quiet),
        options_{!request.no_report, request.threads > 0 ? request.threads : usable_cores(),
                 [this](std::string_view stage, double done) { terminal_.progress(stage, done); }} {
    output::check_writable(folder_);
  }

  Status solve() {
    const Result result = (request_.command == "exact" ? solve_exact
                           : request_.verify           ? solve_and_verify
                                                       : seepline::solve)(case_, options_);
    output::Presentation shown = output::present(case_, result, options_.curves);
    if (request_.command == "exact") shown.command = "solve exact";
    return finish(case_, result, std::move(shown), case_.warnings.size());
  }

  Status compare() {
    study::Comparison comparison = study::compare(case_, document_.compare(), options_);
    comparison.exact.seconds = elapsed();
    return finish(case_, comparison.exact, output::present(case_, comparison, options_.curves),
                  case_.warnings.size());
  }

  Status fit() {
    study::Fit fit = study::fit(document_.fit(), options_);
    fit.quality.seconds = elapsed();
    output::Presentation shown = output::present(fit, options_.curves);
    shown.tables.push_back({"fitted.yaml", document_.fitted_yaml(fit.values(), folder_)});
    return finish(fit.problem, fit.quality, std::move(shown), 0);
  }

  Status sweep() {
    const SweepPlan& plan = document_.sweep();
    const std::vector<study::SweepRun> runs =
        request_.merge ? output::merge_shards(folder_, document_.fingerprint(), study::run_count(plan))
                       : study::sweep(case_, plan, request_.shard.value_or(study::Shard{}), options_);
    Result quality = output::quality_of(case_, runs);
    quality.seconds = elapsed();
    if (request_.shard) {
      folder_ = output::shard_folder(folder_, *request_.shard);
      options_.curves = false;
      output::Presentation shown{
          "solve sweep --shard",
          {fmt::format("{} runs are done. Once every shard is, --merge joins them.", runs.size())}};
      shown.tables = {output::shard_file(runs, document_.fingerprint())};
      return finish(case_, quality, std::move(shown), 0);
    }
    const Status status = finish(case_, quality, output::present(case_, plan, runs, options_.curves), 0);
    return std::ranges::count(runs, "", &study::SweepRun::failure) == 0 ? failed : status;
  }

 private:
  double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  }

  /// The first `printed` warnings have been shown already, with their places.
  Status finish(const Case& problem, const Result& quality, output::Presentation shown, std::size_t printed) {
    terminal_.progress("writing", 1);
    const std::string summary = output::terminal_summary(problem, shown);
    std::vector<output::File> files = output::files_of(problem, quality, std::move(shown), options_.curves);
    std::vector<fs::path> inputs = document_.files();
    inputs.emplace_back(request_.file);
    Terminal::check();
    output::save(folder_, std::move(files), inputs);
    terminal_.clear();
    if (!request_.quiet) {
      fmt::print("{}Results are in {}{}\n", summary, (folder_ / "").string(),
                 options_.curves ? "; open report.html there." : "");
      static_cast<void>(std::fflush(stdout));
    }
    for (std::size_t i = printed; i < quality.warnings.size(); ++i)
      fmt::print(stderr, "warning: {}\n", quality.warnings[i]);
    return quality.tolerance_met || quality.grid_is_fixed ? done : tolerance_missed;
  }

  const Request& request_;
  const input::Document& document_;
  const Case& case_;
  fs::path folder_;
  Terminal terminal_;
  Options options_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

Status check(const Request& request, const Case& problem) {
  if (request.quiet) return done;
  if (!problem.title.empty()) fmt::print("{}\n\n", problem.title);
  for (const output::Listing& listing : output::describe(problem))
    fmt::print("{}\n", output::to_text(listing));
  fmt::print("{} is a valid case.\n", request.file);
  return done;
}

}  // namespace

Status carry_out(const Request& request, const Registry& registry) {
  const std::string& command = request.command;
  const input::Document document(request.file, request.overrides, registry,
                                 command == "fit"     ? input::Study::fit
                                 : command == "sweep" ? input::Study::sweep
                                                      : input::Study::none);
  for (const Problem& doubt : document.problem().warnings)
    fmt::print(stderr, "{}", doubt.describe("warning"));
  if (command == "check") return check(request, document.problem());
  try {
    Job job(request, document);
    return command == "compare" ? job.compare()
           : command == "fit"   ? job.fit()
           : command == "sweep" ? job.sweep()
                                : job.solve();
  } catch (const InputError& error) {
    throw document.locate(error);
  }
}

}  // namespace seepline::cli
