#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <string>

namespace seepline::cli {
namespace {

using namespace std::chrono_literals;

std::atomic<bool> interrupted = false;  // a signal handler can reach nothing else

void note_signal(int /*signal*/) { interrupted = true; }

}  // namespace

Terminal::Terminal(bool quiet)
    : on_interrupt_(std::signal(SIGINT, note_signal)),
      on_terminate_(std::signal(SIGTERM, note_signal)),
      on_file_too_large_(std::signal(SIGXFSZ, SIG_IGN)),
      shows_bar_(!quiet && ::isatty(STDERR_FILENO) != 0),
      next_(std::chrono::steady_clock::now() + 1s) {}

Terminal::~Terminal() {
  clear();
  static_cast<void>(std::signal(SIGINT, on_interrupt_));
  static_cast<void>(std::signal(SIGTERM, on_terminate_));
  static_cast<void>(std::signal(SIGXFSZ, on_file_too_large_));
  interrupted = false;
}

void Terminal::check() {
  if (interrupted) throw Interrupted{};
}

void Terminal::progress(std::string_view stage, double done) {
  check();
  if (!shows_bar_ || std::chrono::steady_clock::now() < next_) return;
  next_ = std::chrono::steady_clock::now() + 100ms;
  is_shown_ = true;
  done = std::clamp(done, 0.0, 1.0);
  fmt::print(stderr, "\r{:<14}[{:<40}] {:3.0f} %", stage,
             std::string(static_cast<std::size_t>(40 * done), '#'), 100 * done);
}

void Terminal::clear() {
  if (is_shown_) static_cast<void>(std::fputs("\r\033[K", stderr));
  is_shown_ = false;
}

}  // namespace seepline::cli
