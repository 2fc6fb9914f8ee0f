/// Small .xlsx files, made from the XML of their parts.
#pragma once

#include <boost/crc.hpp>
#include <cstdint>
#include <map>
#include <string>

namespace seepline::test {

using WorkbookParts = std::map<std::string, std::string>;

/// With no compression. `claimed_size` stands for each part's own, unless it is 0.
inline std::string zipped(const WorkbookParts& parts, std::uint32_t claimed_size = 0) {
  const auto bytes = [](std::size_t value, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += static_cast<char>(value >> (8 * i));
    return text;
  };
  std::string body;
  std::string list;
  for (const auto& [name, content] : parts) {
    boost::crc_32_type crc;
    crc.process_bytes(content.data(), content.size());
    const std::string entry = bytes(20, 2) + bytes(0, 4) + bytes(0x210000, 4) + bytes(crc.checksum(), 4) +
                              bytes(content.size(), 4) +
                              bytes(claimed_size > 0 ? claimed_size : content.size(), 4) +
                              bytes(name.size(), 2) + bytes(0, 2);
    list.append("PK\x01\x02")
        .append(bytes(20, 2))
        .append(entry)
        .append(10, '\0')
        .append(bytes(body.size(), 4))
        .append(name);
    body.append("PK\x03\x04").append(entry).append(name).append(content);
  }
  return body + list + "PK\x05\x06" + bytes(0, 4) + bytes(parts.size(), 2) + bytes(parts.size(), 2) +
         bytes(list.size(), 4) + bytes(body.size(), 4) + bytes(0, 2);
}

/// Styles 1 to 5 are a date, h:mm, a percentage, and the user's own formats for a date and for days.
inline constexpr const char* usual_styles =
    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-407]dd\\.mm\\.yyyy\\ hh:mm'/>"
    "<numFmt numFmtId='165' formatCode='0.0 \"days\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf "
    "numFmtId='14'/>"
    "<xf numFmtId='20'/><xf numFmtId='9'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>";

/// A hidden sheet, and then one called Data.
inline WorkbookParts workbook_parts(const std::string& sheet, const std::string& strings = "",
                                    const std::string& properties = "") {
  const auto link = [](const std::string& id, const std::string& type, const std::string& target) {
    return "<Relationship Id='" + id + "' Type='relationships/" + type + "' Target='" + target + "'/>";
  };
  return {
      {"_rels/.rels",
       "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
      {"xl/workbook.xml", "<workbook><workbookPr " + properties +
                              "/><sheets><sheet name='Old' state='hidden' r:id='b'/>"
                              "<sheet name='Data' r:id='a'/></sheets></workbook>"},
      {"xl/_rels/workbook.xml.rels", "<Relationships>" + link("a", "worksheet", "/xl/worksheets/sheet1.xml") +
                                         link("b", "worksheet", "worksheets/sheet2.xml") +
                                         link("c", "sharedStrings", "sharedStrings.xml") +
                                         link("d", "styles", "styles.xml") + "</Relationships>"},
      {"xl/worksheets/sheet1.xml", sheet},
      {"xl/worksheets/sheet2.xml", "<worksheet><sheetData/></worksheet>"},
      {"xl/sharedStrings.xml", "<sst>" + strings + "</sst>"},
      {"xl/styles.xml", usual_styles}};
}

}  // namespace seepline::test
