#include "output/shards.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

namespace seepline::output {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;
using study::SweepRun;
constexpr int format_version = 1;
constexpr const char* file_name = "shard.json";

[[noreturn]] void refuse(const fs::path& path, const std::string& cause, const std::string& remedy) {
  throw InputError({Problem{"", cause, remedy, path.string()}});
}

SweepRun read_run(const Json& json) {
  SweepRun run{json.at("run"),
               json.at("values"),
               json.at("failure"),
               {},
               json.at("curve"),
               json.at("error_estimate"),
               json.at("mass_balance_error"),
               json.at("tolerance_met"),
               json.at("steps"),
               json.at("warnings")};
  for (const Json& peak : json.at("peaks")) {
    run.peaks.push_back(
        {peak.at(0), peak.at(1), peak.at(2),
         peak.at(3).is_null() ? std::nullopt : std::optional<double>(peak.at(3).get<double>()), peak.at(4)});
  }
  return run;
}

}  // namespace

fs::path shard_folder(const fs::path& results, study::Shard shard) {
  return results / fmt::format("shard-{}-of-{}", shard.index, shard.count);
}

File shard_file(const std::vector<SweepRun>& runs, const std::string& fingerprint) {
  Json shard = {{"format", format_version}, {"inputs", fingerprint}, {"runs", Json::array()}};
  for (const SweepRun& run : runs) {
    Json peaks = Json::array();
    for (const Peak& peak : run.peaks) {
      peaks.push_back({peak.value, peak.time, peak.still_rising,
                       peak.first_exceeded ? Json(*peak.first_exceeded) : Json(), peak.is_resolved});
    }
    shard["runs"].push_back({{"run", run.number},
                             {"values", run.values},
                             {"failure", run.failure},
                             {"peaks", peaks},
                             {"curve", run.curve},
                             {"error_estimate", run.error_estimate},
                             {"mass_balance_error", run.mass_balance_error},
                             {"tolerance_met", run.tolerance_met},
                             {"steps", run.steps},
                             {"warnings", run.warnings}});
  }
  return {file_name, shard.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n"};
}

std::vector<SweepRun> merge_shards(const fs::path& results, const std::string& fingerprint,
                                   std::size_t count) {
  std::vector<SweepRun> runs(count);
  std::error_code error;
  std::size_t shards = 0;
  for (const fs::directory_entry& folder : fs::directory_iterator(results, error)) {
    const std::string name = folder.path().filename().string();
    const fs::path file = folder.path() / file_name;
    if (!name.starts_with("shard-") || !fs::exists(file, error)) continue;
    shards = std::max<std::size_t>(shards, std::strtoul(name.c_str() + name.rfind('-') + 1, nullptr, 10));
    try {
      std::ifstream stream(file);
      const Json shard = Json::parse(stream);
      if (shard.at("format") != format_version)
        refuse(file, "this shard is in a newer format", "Merge it with the release that wrote it.");
      if (shard.at("inputs") != fingerprint) {
        refuse(file, "this shard is from another case, other tables or other --set values",
               "Run it again, or remove it.");
      }
      for (const Json& json : shard.at("runs"))
        runs.at(json.at("run").get<std::size_t>() - 1) = read_run(json);
    } catch (const Json::exception&) {
      refuse(file, "this shard is damaged", "Run it again.");
    }
  }
  if (shards == 0) refuse(results, "there are no shards here", "Run them with --shard I/N and the same -o.");
  std::set<std::size_t> missing;
  for (std::size_t i = 0; i < count; ++i) {
    if (runs[i].number == 0) missing.insert(i % shards + 1);
  }
  if (!missing.empty())
    refuse(results, fmt::format("of {} shards, these are missing: {}", shards, fmt::join(missing, ", ")),
           "Run them, then merge again.");
  return runs;
}

}  // namespace seepline::output
