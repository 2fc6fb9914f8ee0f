/// The part of a sweep that one job of a cluster leaves for the merge.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "output/presentation.hpp"
#include "seepline/study.hpp"

namespace seepline::output {

/// Each shard has a folder of its own within the results, so that jobs never write to the same one.
std::filesystem::path shard_folder(const std::filesystem::path& results, study::Shard shard);

/// `fingerprint` stands for the inputs, so that shards of different cases cannot be merged.
File shard_file(const std::vector<study::SweepRun>& runs, const std::string& fingerprint);

struct Merged {
  std::vector<study::SweepRun> runs;
  std::vector<std::string> warnings;  ///< of shards that another version wrote
};
/// All `count` runs in order. Throws `InputError` if a shard is missing, damaged or from other inputs.
Merged merge_shards(const std::filesystem::path& results, const std::string& fingerprint, std::size_t count);

}  // namespace seepline::output
