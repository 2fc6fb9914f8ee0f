/// Progress and interruption, on the terminal that started the program.
#pragma once

#include <chrono>
#include <csignal>
#include <map>
#include <string_view>

namespace seepline::cli {

/// The user has pressed Ctrl-C, or the process has been asked to end.
struct Interrupted {};

/// While it lives, such a signal is only noted, so that work can stop where it leaves nothing half written.
class Terminal {
 public:
  explicit Terminal(bool quiet);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  /// Throws `Interrupted` if a signal has come.
  static void check();
  /// Once all is cleaned up and no `Terminal` lives: ends the process by any signal that came, as a shell
  /// expects. It returns if none did, or if the program has a handler of its own.
  static void pass_on_signal();
  /// As `check`, and shows a bar on a terminal once the work has taken a second.
  void progress(std::string_view stage, double done);
  void clear();

 private:
  std::map<int, struct sigaction> earlier_;
  bool shows_bar_;
  bool is_shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace seepline::cli
