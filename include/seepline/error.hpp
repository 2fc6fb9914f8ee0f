/// What goes wrong: in a case, or while solving it.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace seepline {

/// Something wrong or suspicious in a case.
struct Problem {
  std::string path;  ///< of the value, as in `layers.clay.porosity`
  std::string cause;
  std::string remedy;
  std::string file = {};
  int line = 0;  ///< from 1; 0 where the value is in no file
  int column = 0;
  std::string excerpt = {};  ///< the line itself

  /// `file:line:column: error: cause`, then the line with a caret, then the remedy.
  std::string describe(const std::string& severity = "error") const;
  /// `path: cause`, or in a table `file:line: cause`.
  std::string in_brief() const;
};

/// The case cannot be run as it is written.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Problem> problems);
  InputError(std::string path, std::string cause, std::string remedy);
  const std::vector<Problem>& problems() const { return problems_; }

 private:
  std::vector<Problem> problems_;
};

/// The case is well formed, but its solution could not be carried to the last output time.
class SolveError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace seepline
