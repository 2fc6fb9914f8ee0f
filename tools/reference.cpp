/// reference write ROOT   rewrites the schema, and each table that stands between `<!-- keys: BLOCK -->` and
/// `<!-- end -->` reference check ROOT   fails if that would change anything
#include "reference.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>

namespace {

namespace fs = std::filesystem;

std::string read(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

std::string with_tables(std::string page) {
  const std::string opening = "\n<!-- keys: ";
  for (std::size_t at = page.find(opening); at != std::string::npos; at = page.find(opening, at + 1)) {
    const std::size_t name = at + opening.size();
    const std::size_t from = page.find('\n', name) + 1;
    const std::size_t to = page.find("<!-- end -->", from);
    if (to == std::string::npos) throw std::runtime_error("a table of keys has no <!-- end -->");
    page.replace(from, to - from,
                 "\n" + seepline::tools::key_table(page.substr(name, page.find(' ', name) - name)) + "\n");
  }
  return page;
}

}  // namespace

int main(int argc, char** argv) {
  const std::string command = argc == 3 ? argv[1] : "";
  if (command != "write" && command != "check") {
    fmt::print(stderr, "usage: reference write|check ROOT\n");
    return 2;
  }
  const fs::path root = argv[2];
  std::map<fs::path, std::string> files = {
      {root / "schema/case.schema.json", seepline::tools::json_schema()}};
  for (const fs::path& page : fs::directory_iterator(root / "docs")) {
    if (page.extension() == ".md") files[page] = with_tables(read(page));
  }
  int status = 0;
  for (const auto& [file, text] : files) {
    if (text == read(file) || (command == "write" && std::ofstream(file) << text << std::flush)) continue;
    fmt::print(stderr, "{} is out of date: run scripts/reference\n", file.string());
    status = 1;
  }
  return status;
}
