/// The tables that a case names, each read once however often the case is.
#pragma once

#include <compare>
#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "input/tables/table.hpp"
#include "input/text/node.hpp"

namespace seepline::input {

struct TableName {
  std::string file;
  std::string sheet = {};
  /// Each column by its position, with the values that a row may have in it.
  std::vector<std::pair<std::size_t, std::vector<std::string>>> where = {};

  friend auto operator<=>(const TableName&, const TableName&) = default;
};

class Tables {
 public:
  /// `held` are tables in no file, which go by their sources' names.
  Tables(std::filesystem::path folder, const std::vector<Source>& held);
  /// Takes in a table that stands at this path in the case, and returns its name. Throws `Unreadable`.
  std::string hold(const std::string& path, const Node& columns, const Source& source);
  bool is_held(const std::string& name) const { return held_.contains(name); }
  bool is_file(const std::string& name) const { return !is_held(name) && !inlined_.contains(name); }
  std::filesystem::path find(std::string name) const;
  /// Throws `InputError` for a fault of the file, and `Unreadable` for one of `where`.
  const Table& open(const TableName& name);
  /// Of each file that has been read, by its path.
  std::map<std::string, std::string> checksums();

 private:
  Table read(const TableName& name);

  std::filesystem::path folder_;
  std::recursive_mutex mutex_;
  std::map<std::string, Source> held_;
  std::map<std::string, Source> inlined_;
  std::map<TableName, Table> tables_;
};

}  // namespace seepline::input
