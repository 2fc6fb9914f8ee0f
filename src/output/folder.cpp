#include "output/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "output/folder_lock.hpp"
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
  explicit Drafts(fs::path folder) : folder_(std::move(folder)) {}
  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;
  ~Drafts() {
    std::error_code ignored;
    for (const std::string& name : names_) fs::remove(draft(name), ignored);
  }

  void write(const File& file) {
    names_.push_back(file.name);
    if (const std::error_code error = write_new(draft(file.name), file.content))
      fail(folder_ / file.name, error);
  }
  /// The last file is the summary. It is empty while the others move, so that a run that is killed midway
  /// leaves no summary that vouches for a mixture. The earlier files go first, since ext4 makes a rename over
  /// one wait for the disk.
  void move_into_place(const std::vector<std::string>& earlier) {
    std::error_code ignored;
    fs::remove(folder_ / names_.back(), ignored);
    if (const std::error_code error = write_new(folder_ / names_.back(), ""))
      fail(folder_ / names_.back(), error);
    for (const std::string& name : earlier) {
      if (name != names_.back()) fs::remove(folder_ / name, ignored);
    }
    rename_all();
  }
  void rename_all() {
    for (const std::string& name : names_) fs::rename(draft(name), folder_ / name);
    names_.clear();
  }

 private:
  fs::path draft(const std::string& name) const {
    return folder_ / fmt::format(".{}.{}.draft", name, ::getpid());
  }

  fs::path folder_;
  std::vector<std::string> names_;
};

void remove_abandoned_drafts(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& file : fs::directory_iterator(folder, ignored)) {
    const fs::path name = file.path().filename();
    if (name.string().starts_with('.') && name.extension() == ".draft" &&
        is_result_name(name.stem().stem().string().substr(1)))
      fs::remove(file, ignored);
  }
}

/// With no summary to say whose they are, files with the names of results are moved to a new folder within.
fs::path set_aside(const fs::path& folder, const std::vector<std::string>& names) {
  fs::path aside = folder / "set-aside";
  for (int count = 2; !fs::create_directory(aside); ++count)
    aside = folder / fmt::format("set-aside-{}", count);
  for (const std::string& name : names) fs::rename(folder / name, aside / name);
  return aside;
}

std::string replace_results(const fs::path& folder, std::vector<File>& files,
                            const std::vector<fs::path>& inputs) {
  const FolderLock lock(folder);
  if (lock.was_abandoned()) remove_abandoned_drafts(folder);
  auto [earlier, is_torn] = take_over(folder, files);
  std::error_code error;
  std::erase_if(earlier, [&](const std::string& name) {
    return fs::is_directory(folder / name, error) || std::ranges::any_of(inputs, [&](const fs::path& input) {
             return input.filename() == name && fs::equivalent(input, folder / name, error);
           });
  });
  for (const File& file : files) {
    if (std::ranges::count(earlier, file.name) > 0 ||
        !fs::exists(fs::symlink_status(folder / file.name, error)))
      continue;
    throw std::runtime_error(fmt::format(
        "{} is in the way: it is an input, or no earlier run wrote it. Nothing was written; move it, or name "
        "another folder with -o.",
        (folder / file.name).string()));
  }
  Drafts drafts(folder);
  for (const File& file : files) drafts.write(file);
  std::string remark;
  if (is_torn) {
    remark = fmt::format("the summary of an earlier run was not whole, so that run's files were moved to {}",
                         set_aside(folder, earlier).string());
    earlier.clear();
  }
  drafts.move_into_place(earlier);
  return remark;
}

}  // namespace

void check_writable(const fs::path& folder) {
  std::error_code error;
  fs::path nearest = fs::absolute(folder, error);
  while (!fs::exists(nearest, error) && nearest.has_relative_path()) nearest = nearest.parent_path();
  if (!fs::is_directory(nearest, error)) fail(folder, std::make_error_code(std::errc::not_a_directory));
  if (::access(nearest.c_str(), W_OK | X_OK) != 0) fail(folder, last_error());
}

void add_files(const fs::path& folder, const std::vector<File>& files) {
  std::error_code error;
  for (const File& file : files) {
    const fs::path path = folder / file.name;
    if (!fs::exists(fs::symlink_status(path, error))) continue;
    std::ifstream there(path, std::ios::binary);
    if (!fs::is_regular_file(path) || std::string(std::istreambuf_iterator<char>(there), {}) != file.content)
      throw std::runtime_error(fmt::format(
          "{} is in the way. Nothing was written; move it, or name another folder with -o.", path.string()));
  }
  fs::create_directories(folder, error);
  if (error) fail(folder, error);
  Drafts drafts(folder);
  for (const File& file : files) drafts.write(file);
  drafts.rename_all();
}

std::string save(const fs::path& folder, std::vector<File> files, const std::vector<fs::path>& inputs) {
  std::error_code error;
  const bool is_new = fs::create_directories(folder, error);
  if (error) fail(folder, error);
  try {
    return replace_results(folder, files, inputs);
  } catch (const std::exception& failure) {
    if (is_new) fs::remove(folder, error);  // only if it is empty
    const auto* cause = dynamic_cast<const std::system_error*>(&failure);
    if (cause != nullptr && dynamic_cast<const fs::filesystem_error*>(cause) == nullptr)
      fail(folder, cause->code());
    throw;
  }
}

}  // namespace seepline::output
