/// A workbook keeps dates, times and percentages as plain numbers. Only a cell's format tells them apart.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace seepline::input {

class CellFormats {
 public:
  /// From the root of the styles, which may be empty.
  CellFormats(pugi::xml_node styles, bool counts_from_1904);

  /// The number as a table would hold it: whole, as an ISO date, as h:mm:ss, or with a percent sign.
  std::string text_of(std::string_view number, std::size_t style) const;

  enum class Kind { number, percent, date, clock, clock_with_seconds };

 private:
  struct Format {
    Kind kind = Kind::number;
    std::string before = {};  ///< a `<` that the format shows
    std::string after = {};   ///< and a unit
  };
  static Format format_of(std::string_view code);

  std::vector<Format> formats_;  ///< by style
  bool counts_from_1904_;
};

}  // namespace seepline::input
