/// What one of `solve`'s commands gives, in memory. Nothing is formatted or drawn until it is asked for.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

#include "seepline/case_file.hpp"

namespace seepline {

class Outcome {
 public:
  enum class Command { solve, exact, verify, compare, fit, sweep, seek };

  /// The case is opened again if it was not for that command's study. Throws `InputError`, with its places in
  /// the file, or `SolveError`.
  Outcome(Command command, const CaseFile& file, const Options& options = {});

  /// With the values that a fit or a seek found.
  const Case& the_case() const;
  /// Of a fit or a sweep, it has only the errors and the warnings.
  const Result& result() const;
  /// False for a seek that no value satisfies, and for a sweep in which every run failed.
  bool has_answer() const;

  /// What the command prints.
  std::string text() const;
  /// The contents of its files, by their names. A report needs `Options::curves`.
  std::map<std::string, std::string> files(bool with_report) const;
  /// Writes them as the command does. Returns a warning if it had to recover from a torn write. Throws
  /// std::runtime_error.
  std::string save(const std::filesystem::path& folder, bool with_report = true) const;

  struct Parts;  ///< private to the library
  const Parts& parts() const { return *parts_; }

 private:
  std::shared_ptr<const Parts> parts_;
};

}  // namespace seepline
