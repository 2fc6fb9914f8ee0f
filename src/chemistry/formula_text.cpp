#include "chemistry/formula_text.hpp"

#include <algorithm>
#include <cctype>

namespace seepline::chemistry {
namespace {

constexpr std::string_view blanks = " \t\n";
/// A chain repeats its inner operands, so nested chains would double the text again and again.
constexpr std::size_t longest_rewritten = 20'000;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_in_name(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

bool is_whole_number(std::string_view text) {
  const std::size_t first = text.find_first_not_of(blanks);
  return first != std::string::npos &&
         std::ranges::all_of(text.substr(first, text.find_last_not_of(blanks) + 1 - first), is_digit);
}

/// Descends by precedence, as far as the comparisons. The arithmetic between them is copied.
class Rewriter {
 public:
  explicit Rewriter(std::string_view text) : text_(text) {}

  Rewritten run() {
    done_.text = list("");
    return std::move(done_);
  }

 private:
  std::string_view take(std::initializer_list<std::string_view> signs) {
    for (const std::string_view sign : signs) {
      if (!text_.substr(at_).starts_with(sign)) continue;
      at_ += sign.size();
      return sign;
    }
    return {};
  }

  /// Up to a closing bracket: the arguments of `function`, with any `? :` in them.
  std::string list(std::string_view function) {
    std::vector<std::size_t> commas = {at_ - 1};  // with the brackets at both ends
    std::string text = logic();
    for (std::string_view sign; !(sign = take({",", "?", ":"})).empty();) {
      if (sign == ",") commas.push_back(at_ - 1);
      text += std::string(sign) + logic();
    }
    commas.push_back(at_);
    if (!function.empty()) check_commas(commas, function);
    return text;
  }

  std::string logic() {
    std::string operand = chain();
    std::string text;
    for (std::string_view sign; !(sign = take({"&&", "||"})).empty(); operand = chain())
      text += "((" + operand + ")!=0)" + std::string(sign);
    return text.empty() ? operand : text + "((" + operand + ")!=0)";
  }

  std::string chain() {
    std::string last = arithmetic();
    std::string text = last;
    bool is_order = true;  // rather than a test of equality
    bool is_chain = false;
    std::string_view sign;
    for (int count = 0; !(sign = take({"<=", ">=", "==", "!=", "<", ">"})).empty(); ++count) {
      const std::size_t place = at_ - sign.size();
      is_order &= sign[0] == '<' || sign[0] == '>';
      if (count > 0 && !is_order) {
        done_.remarks.push_back({false, place, "this compares the 0 or 1 of the comparison before it",
                                 "Join comparisons with &&, or add brackets."});
      } else if (count > 0 && text.size() + last.size() > longest_rewritten) {
        done_.remarks.push_back({true, place, "this chain of comparisons is too long", "Join them with &&."});
      } else if (count > 0) {
        text += "&&" + last;
        is_chain = true;
      }
      last = arithmetic();
      text += std::string(sign) + last;
    }
    return is_chain ? "(" + text + ")" : text;
  }

  std::string arithmetic() {
    std::string text;
    while (at_ < text_.size() && std::string_view(",?:&|<>=!)").find(text_[at_]) == std::string::npos) {
      text += text_[at_++];
      if (text.back() != '(') continue;
      std::size_t start = at_ - 1;
      while (start > 0 && is_in_name(text_[start - 1])) --start;
      const std::string_view function = text_.substr(start, at_ - 1 - start);
      done_.picks |= function == "min" || function == "max" || function == "sign";
      if (function == "log")
        done_.remarks.push_back({false, start,
                                 "log is the natural logarithm here, and a spreadsheet's is log10",
                                 "Write ln or log10."});
      text += list(function);
      text += take({")"});
    }
    return text;
  }

  /// `min(A, 0,5)`. With two arguments a decimal comma would leave just one, so only `min(0,5 * A)` is in
  /// doubt.
  void check_commas(const std::vector<std::size_t>& commas, std::string_view function) {
    if (commas.size() < 4 && !(function == "min" && text_.substr(commas[0]).starts_with("(0,"))) return;
    const bool has_spaced = std::any_of(commas.begin() + 1, commas.end() - 1,
                                        [&](std::size_t at) { return text_.substr(at + 1, 1) == " "; });
    for (std::size_t i = 1; i + 1 < commas.size(); ++i) {
      const std::size_t at = commas[i];
      std::size_t start = at;
      while (start > 0 && (is_in_name(text_[start - 1]) || text_[start - 1] == '.')) --start;
      if (!is_whole_number(text_.substr(start, at - start)) || at + 1 == text_.size() ||
          !is_digit(text_[at + 1]))
        continue;
      if (text_.substr(std::min(text_.find_first_not_of("0123456789", at + 1), text_.size()), 1) == ".")
        continue;
      const bool are_bare = is_whole_number(text_.substr(commas[i - 1] + 1, at - commas[i - 1] - 1)) &&
                            is_whole_number(text_.substr(at + 1, commas[i + 1] - at - 1));
      done_.remarks.push_back(
          {commas.size() > 3 && (has_spaced || are_bare), at,
           "this comma parts two arguments, but looks like a decimal comma",
           "Write decimals with a point, and put a space after each comma that parts arguments."});
    }
  }

  std::string_view text_;
  std::size_t at_ = 0;
  Rewritten done_;
};

}  // namespace

std::string close_up_calls(std::string text) {
  for (std::size_t open = text.find('('); open != std::string::npos; open = text.find('(', open + 1)) {
    const std::size_t before = open == 0 ? std::string::npos : text.find_last_not_of(blanks, open - 1);
    if (before != std::string::npos && is_in_name(text[before])) std::swap(text[before + 1], text[open]);
  }
  return text;
}

Rewritten rewrite(std::string_view text) { return Rewriter(text).run(); }

}  // namespace seepline::chemistry
