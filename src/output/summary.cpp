#include "output/summary.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>

#include "seepline/seepline.hpp"

namespace seepline {

std::string version() { return SEEPLINE_VERSION; }

namespace output {
namespace {

using Json = nlohmann::ordered_json;
constexpr const char* summary_name = "summary.json";

/// JSON writes an infinity or a NaN as null, which many readers take to be less than any tolerance.
double finite_error(double error) {
  return std::isfinite(error) ? error : std::numeric_limits<double>::max();
}

}  // namespace

File summary_of(const Case& the_case, const Result& quality, const Presentation& shown,
                const std::vector<File>& files) {
  Json summary = {{"program", "seepline"},
                  {"version", version()},
                  {"command", shown.command},
                  {"title", the_case.title},
                  {"method", quality.method},
                  {"tolerance", quality.tolerance},
                  {"error_estimate", finite_error(quality.error_estimate)},
                  {"tolerance_met", quality.tolerance_met},
                  {"mass_balance_error", finite_error(quality.mass_balance_error)},
                  {"unknowns", quality.unknowns},
                  {"steps", quality.steps},
                  {"seconds", quality.seconds}};
  if (quality.true_error) summary["true_error"] = finite_error(*quality.true_error);
  for (const auto& [name, value] : shown.figures_of_merit) {
    summary[name] =
        value == std::floor(value) && std::abs(value) < 1e15 ? Json(static_cast<long>(value)) : Json(value);
  }
  summary["warnings"] = quality.warnings;
  for (const File& file : files) summary["files"].push_back(file.name);
  return {summary_name, summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"};
}

std::vector<std::string> take_over(const std::filesystem::path& folder, std::vector<File>& files) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(folder / summary_name, error)) return {};
  std::ifstream stream(folder / summary_name);
  Json earlier = Json::parse(stream, nullptr, false);
  if (!earlier.is_object() || earlier["program"] != "seepline") return {};
  Json writers = earlier["kept"].is_object() ? earlier["kept"] : Json::object();
  for (const Json& name : earlier["files"]) {
    if (name.is_string()) writers[name.get<std::string>()] = earlier["command"];
  }
  Json summary = Json::parse(files.back().content);
  const auto kind = [](const Json& command) { return command == "solve exact" ? Json("solve") : command; };
  std::vector<std::string> names = {summary_name};
  for (const auto& writer : writers.items()) {
    const std::string& name = writer.key();
    if (name.find_first_of("/\\") != std::string::npos) continue;
    if (kind(writer.value()) == kind(summary["command"]) ||
        std::ranges::find(files, name, &File::name) != files.end()) {
      names.push_back(name);
    } else if (std::filesystem::exists(folder / name, error)) {
      summary["kept"][name] = writer.value();
    }
  }
  files.back().content = summary.dump(2) + "\n";
  return names;
}

}  // namespace output
}  // namespace seepline
