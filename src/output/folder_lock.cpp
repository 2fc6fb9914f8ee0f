#include "output/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <system_error>
#include <thread>

namespace seepline::output {

FolderLock::FolderLock(const std::filesystem::path& folder) : path_(folder / ".seepline.lock") {
  using namespace std::chrono_literals;
  // A run holds the lock only while it writes.
  const auto patience = std::chrono::steady_clock::now() + 60s;
  for (;; std::this_thread::sleep_for(5ms)) {
    std::filesystem::create_directories(folder);  // a run that failed may have removed it
    constexpr int flags = O_RDWR | O_NOFOLLOW | O_CLOEXEC;
    file_ = ::open(path_.c_str(), flags | O_CREAT | O_EXCL, 0666);
    was_abandoned_ = file_ < 0 && errno == EEXIST;
    if (was_abandoned_) file_ = ::open(path_.c_str(), flags);
    if (file_ < 0 && errno != ENOENT) throw std::system_error(errno, std::generic_category());
    if (file_ >= 0) {
      const bool is_locked = ::flock(file_, LOCK_EX | LOCK_NB) == 0;
      if (!is_locked && errno != EWOULDBLOCK && errno != EINTR) {
        was_abandoned_ = false;  // there is no telling
        return;
      }
      // The run before may have removed the file in the meantime.
      struct stat held {};
      struct stat named {};
      if (is_locked && ::fstat(file_, &held) == 0 && ::stat(path_.c_str(), &named) == 0 &&
          held.st_ino == named.st_ino)
        return;
      ::close(file_);
    }
    if (std::chrono::steady_clock::now() > patience)
      throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy));
  }
}

FolderLock::~FolderLock() {
  ::unlink(path_.c_str());
  ::close(file_);
}

}  // namespace seepline::output
