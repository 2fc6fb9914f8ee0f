/// Users' text and numbers, made safe for each format.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "seepline/case.hpp"
#include "seepline/result.hpp"

namespace seepline::output {

/// Empty without a time.
std::string date_of(const Calendar& calendar, std::optional<double> time);

/// For HTML and SVG.
std::string escaped(std::string_view text);
/// In characters, not bytes.
std::size_t width_of(std::string_view text);
/// Cut to `most` characters, with an ellipsis if that was needed.
std::string shortened(const std::string& text, std::size_t most);
/// `depth [m]`, and `porosity [-]` for a pure number.
std::string headed(const std::string& name, const std::string& unit);

/// A table for people, which is printed and put in the report alike.
struct Listing {
  std::string title;
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows = {};
  bool is_prose = false;  ///< flush left, rather than columns of numbers
  /// If each row ends in a verdict, which the report then marks by a sign and a frame as well as by colour.
  enum class Verdict { none, met, unknown, exceeded };
  std::vector<Verdict> verdicts = {};
};
Listing::Verdict verdict_on(const Peak& peak, const std::optional<double>& limit);
std::string to_text(const Listing& listing);

class Csv {
 public:
  Csv() = default;
  /// With a calendar, the last column is `date`: that of each row's `Time`.
  explicit Csv(std::optional<Calendar> calendar) : calendar_(calendar) {}

  struct Time {
    double value;
  };
  Csv& operator<<(Time time);
  /// Numbers carry 12 significant digits. One that is absent or not a number leaves its cell empty.
  Csv& operator<<(double number);
  Csv& operator<<(const std::optional<double>& number);
  /// Text that a spreadsheet would run as a formula gets an apostrophe before it.
  Csv& operator<<(std::string_view text);
  void header(const std::vector<std::string>& names);
  void end_row();

  std::string content;

 private:
  std::optional<Calendar> calendar_;
  std::string date_;
};

}  // namespace seepline::output
