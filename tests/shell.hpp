/// Runs the programs as a user does, and reads back what they wrote.
#pragma once

#include <sys/wait.h>

#include "support.hpp"

namespace seepline::test {

/// A folder that holds the landfill as case.yaml. `solve` and the examples are on the path.
class Shell : public Scratch {
 public:
  Shell() { REQUIRE(run("solve new landfill > case.yaml") == 0); }
  /// The exit status, or minus the signal that ended the command. Its output goes to the files `out` and
  /// `err`.
  int run(const std::string& command) {
    const int status =
        std::system(fmt::format("cd '{0}' && PATH='{1}':'{1}/examples':$PATH && exec > out 2> err && {2}",
                                path.string(), SEEPLINE_BUILD, command)
                        .c_str());
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  }
  bool holds(const std::string& name) const { return std::filesystem::exists(path / name); }
  std::string header(const std::string& name) const { return read(name).substr(0, read(name).find('\n')); }
  /// The cells under a header, which is given without its unit, of a table with no quoted cells.
  std::vector<std::string> cells(const std::string& name, const std::string& heading) const {
    std::vector<std::string> found;
    std::istringstream lines(read(name));
    std::size_t wanted = std::string::npos;
    for (std::string line; std::getline(lines, line);) {
      const bool is_header = wanted == std::string::npos;
      std::istringstream row(line + ",");
      std::size_t i = 0;
      for (std::string cell; std::getline(row, cell, ','); ++i) {
        if (is_header && cell.substr(0, cell.find(" [")) == heading) wanted = i;
        if (!is_header && i == wanted) found.push_back(cell);
      }
      REQUIRE(wanted != std::string::npos);
    }
    return found;
  }
  std::vector<double> numbers(const std::string& name, const std::string& heading) const {
    std::vector<double> found;
    for (const std::string& cell : cells(name, heading)) found.push_back(std::stod(cell));
    return found;
  }
};

}  // namespace seepline::test
