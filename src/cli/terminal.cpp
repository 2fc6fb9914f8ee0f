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

std::atomic<int> received = 0;  // a signal handler can reach nothing else

void note_signal(int signal) { received = signal; }

}  // namespace

Terminal::Terminal(bool quiet)
    : shows_bar_(!quiet && ::isatty(STDERR_FILENO) != 0), next_(std::chrono::steady_clock::now() + 1s) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXFSZ}) {
    struct sigaction& earlier = earlier_[signal];
    ::sigaction(signal, nullptr, &earlier);
    if (earlier.sa_handler == SIG_IGN) continue;  // as under nohup, or in the background of a script
    struct sigaction own {};
    own.sa_handler = signal == SIGXFSZ ? SIG_IGN : note_signal;
    own.sa_flags = SA_RESTART;
    ::sigaction(signal, &own, nullptr);
  }
}

Terminal::~Terminal() {
  clear();
  for (const auto& [signal, earlier] : earlier_) ::sigaction(signal, &earlier, nullptr);
}

void Terminal::check() {
  if (received != 0) throw Interrupted{};
}

void Terminal::pass_on_signal() {
  if (const int signal = received.exchange(0); signal != 0) static_cast<void>(std::raise(signal));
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
