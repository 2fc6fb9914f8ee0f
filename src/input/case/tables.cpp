#include "input/case/tables.hpp"

#include <algorithm>

#include "model/limits.hpp"

namespace seepline::input {

std::filesystem::path Tables::find(std::string name) const {
  if (!std::filesystem::exists(folder_ / name)) std::ranges::replace(name, '\\', '/');
  return folder_ / name;
}

Table Tables::read(const TableName& name) {
  if (!name.where.empty()) {
    TableName wider = name;
    wider.where.pop_back();
    return open(wider).where(name.where.back().first, name.where.back().second);
  }
  const std::filesystem::path file = find(name.file);
  const std::string bytes = read_bytes(file, limits::workbook_bytes);
  if (is_workbook(bytes)) return Table(read_sheet(file.string(), bytes, name.sheet));
  return Table(as_source(file.string(), bytes, limits::table_bytes));
}

const Table& Tables::open(const TableName& name) {
  const std::scoped_lock lock(mutex_);
  const auto found = tables_.find(name);
  return (found != tables_.end() ? found : tables_.emplace(name, read(name)).first)->second;
}

}  // namespace seepline::input
