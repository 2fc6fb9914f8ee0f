/// `summary.json`, which also lists the files that a run wrote, so that the next run knows which are its own.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "output/presentation.hpp"

namespace seepline::output {

File summary_of(const Case& the_case, const Result& quality, const Presentation& shown,
                const std::vector<File>& files);

/// The files that earlier runs left in this folder and that a run with these `files`, the last its summary,
/// may replace or remove. Another command's results stay unless their names are needed; the summary is made
/// to list them.
std::vector<std::string> take_over(const std::filesystem::path& folder, std::vector<File>& files);

}  // namespace seepline::output
