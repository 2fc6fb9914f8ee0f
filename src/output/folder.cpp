#include "output/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <system_error>

#include "output/summary.hpp"

namespace seepline::output {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, std::error_code error) {
  throw std::runtime_error(
      fmt::format("cannot write {}: {}. Earlier results are unchanged; -o names another folder.",
                  path.string(), error.message()));
}

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code write_new(const fs::path& path, std::string_view content) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (file < 0) return last_error();
  std::error_code error;
  while (!content.empty() && !error) {
    const ssize_t written = ::write(file, content.data(), content.size());
    if (written < 0 && errno != EINTR) error = last_error();
    content.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return ::close(file) != 0 && !error ? last_error() : error;
}

/// Files that are written beside their places, and removed unless they were moved there.
class Drafts {
 public:
  explicit Drafts(fs::path folder) : folder_(std::move(folder)) {
    std::error_code error;
    is_new_ = fs::create_directories(folder_, error);
    if (error) fail(folder_, error);
  }
  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;
  ~Drafts() {
    std::error_code ignored;
    for (const std::string& name : names_) fs::remove(draft(name), ignored);
    if (is_new_ && !names_.empty()) fs::remove(folder_, ignored);
  }

  void write(const File& file) {
    names_.push_back(file.name);
    if (const std::error_code error = write_new(draft(file.name), file.content))
      fail(folder_ / file.name, error);
  }
  void move_into_place() {
    for (const std::string& name : names_) fs::rename(draft(name), folder_ / name);
    names_.clear();
  }

 private:
  fs::path draft(const std::string& name) const {
    return folder_ / fmt::format(".{}.{}.draft", name, ::getpid());
  }

  fs::path folder_;
  bool is_new_ = false;
  std::vector<std::string> names_;
};

}  // namespace

void check_writable(const fs::path& folder) {
  std::error_code error;
  fs::path nearest = fs::absolute(folder, error);
  while (!fs::exists(nearest, error) && nearest.has_relative_path()) nearest = nearest.parent_path();
  if (!fs::is_directory(nearest, error)) fail(folder, std::make_error_code(std::errc::not_a_directory));
  if (::access(nearest.c_str(), W_OK | X_OK) != 0) fail(folder, last_error());
}

void save(const fs::path& folder, std::vector<File> files, const std::vector<fs::path>& inputs) {
  std::vector<std::string> earlier = take_over(folder, files);
  std::error_code error;
  std::erase_if(earlier, [&](const std::string& name) {
    return fs::is_directory(folder / name, error) || std::ranges::any_of(inputs, [&](const fs::path& input) {
             return input.filename() == name && fs::equivalent(input, folder / name, error);
           });
  });
  for (const File& file : files) {
    if (std::erase(earlier, file.name) > 0 || !fs::exists(fs::symlink_status(folder / file.name, error)))
      continue;
    throw std::runtime_error(fmt::format(
        "{} is in the way: it is an input, or no earlier run wrote it. Nothing was written; move it, or name "
        "another folder with -o.",
        (folder / file.name).string()));
  }
  Drafts drafts(folder);
  for (const File& file : files) drafts.write(file);
  drafts.move_into_place();
  for (const std::string& stale : earlier) fs::remove(folder / stale, error);
}

}  // namespace seepline::output
