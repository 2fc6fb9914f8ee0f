/// What a command has to show, before it becomes files and lines on a terminal.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "output/text.hpp"
#include "seepline/case_file.hpp"
#include "seepline/result.hpp"

namespace seepline::output {

struct File {
  std::string name;
  std::string content;
};

struct Chapter {
  std::string title;
  std::vector<File> figures = {};  ///< SVG
  std::vector<Listing> listings = {};
};

struct Presentation {
  std::string command;
  std::vector<std::string> answer = {};  ///< the sentences that come first
  std::vector<Listing> listings = {};    ///< that fit on one screen with them
  std::vector<Chapter> chapters = {};    ///< for the report alone
  std::vector<File> tables = {};
  std::vector<std::pair<std::string, double>> figures_of_merit = {};  ///< for the summary
  bool describes_cases = false;  ///< in its own chapters, so the report adds no sketch and no inputs
  Listing opening = {};          ///< the table with which the report starts
  std::vector<std::string> said_by_opening = {};  ///< those of `answer` that the report therefore leaves out
  std::vector<Provenance> sources = {};           ///< none for a case that a program has made
};

/// The tables, the summary and, if wanted, the report. `quality` gives the errors and warnings.
std::vector<File> files_of(const Case& the_case, const Result& quality, Presentation shown, bool with_report);
std::string terminal_summary(const Case& the_case, const Presentation& shown);

/// Sentences on the error estimate and the mass balance.
std::vector<std::string> describe_quality(const Result& result);

}  // namespace seepline::output
