#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

#include "chemistry/built_in.hpp"
#include "chemistry/formula_text.hpp"

namespace seepline::chemistry {
namespace {

/// How a formula spells a species: `cis-1,2-DCE` is `cis_1_2_DCE`, and `1,4-dioxane` is `_1_4_dioxane`.
std::string identifier(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char letter) { return letter > 127 || std::isalnum(letter) == 0; }, '_');
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) != 0 ? "_" + name : name;
}

/// muParser's own min, max and sign pass over a NaN.
template <int Side>
double pick(const double* values, int count) {
  double picked = values[0];
  for (int i = 1; i < count; ++i)
    picked = std::isnan(values[i]) || Side * values[i] > Side * picked ? values[i] : picked;
  return picked;
}
double sign_of(double value) { return value > 0 ? 1 : value < 0 ? -1 : value; }

/// Brackets nest no deeper, which keeps the reader's own recursion short.
constexpr long most_brackets = 1000;

/// The rate as the user wrote it. Without `change`, it is the rate at which each of `species` is removed.
class Formula {
 public:
  explicit Formula(Keys& keys)
      : text_(close_up_calls(keys.text("rate"))), parameters_(keys.named_numbers("parameters")) {
    keys.explain("rate", "of removal, per volume of water");
    keys.explain("parameters", "named numbers, each in any unit");
    keys.changes();
    if (text_.empty()) return;
    try {
      if (bind_names(keys) && check_syntax(keys)) spell_out(keys);
    } catch (const mu::ParserError& error) {
      keys.refuse("rate", "the formula cannot be read: " + error.GetMsg(),
                  "Use + - * / ^, brackets, and functions such as exp, ln, sqrt, min and max.",
                  std::min(static_cast<std::size_t>(std::max(error.GetPos(), 0)), text_.size()));
    }
  }

  /// A parser points at its variables, so a copy makes its own when first used.
  Formula(const Formula& other)
      : text_(other.text_),
        parameters_(other.parameters_),
        variables_(other.variables_),
        picks_(other.picks_),
        reads_content_(other.reads_content_) {}
  Formula& operator=(const Formula&) = delete;
  ~Formula() = default;

  double rate(const Conditions<double>& at) const {
    load(at, [](double value) { return value; });
    return evaluate();
  }

  /// muParser computes in doubles only, so the slope is a difference quotient, which never reaches below 0.
  Dual rate(const Conditions<Dual>& at) const {
    load(at, [](Dual value) { return value.value; });
    Dual result = evaluate();
    for (const Variable& variable : variables_) {
      const Dual input = at[variable.input];
      if (input.slope == 0) continue;
      const double step = 1e-7 * (input.value + at.trace);
      variable.value = input.value + step;
      result.slope += input.slope * (evaluate() - result.value) / step;
      variable.value = input.value;
    }
    return result;
  }

 private:
  struct Variable {
    std::string name;
    Input input;
    mutable double value = 1;
  };

  bool bind_names(Keys& keys) {
    std::vector<std::string> names(keys.species_names().size());
    std::ranges::transform(keys.species_names(), names.begin(), identifier);
    const std::size_t species_count = names.size();
    for (const auto& [name, value] : parameters_) names.push_back(name);

    mu::Parser probe;
    probe.SetExpr(text_);
    const bool has_own = species_count == 1 || !keys.has("change");
    bool known = true;
    const mu::varmap_type used = probe.GetUsedVar();
    for (const auto& [name, address] : used) {
      const auto index = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
      const auto meanings = std::ranges::count(names, name) + (name == "t" || name == "z" ? 1 : 0);
      if (meanings > 1) {
        keys.refuse("rate", fmt::format("'{}' has two meanings in this formula", name),
                    "Rename the species or the parameter; t and z are the time and the depth.",
                    position_of(name));
        known = false;
      } else if (index < species_count) {
        variables_.push_back({name, keys.input(index)});
      } else if (name == "t") {
        keys.reads_time();
      } else if (meanings == 0 && name == "c" && has_own) {
        variables_.push_back({name, Input{}});
      } else if (meanings == 0 && name == "theta") {
        reads_content_ = true;
      } else if (meanings == 0) {
        keys.refuse("rate", fmt::format("unknown name '{}' in the formula", name),
                    fmt::format("Add it to parameters, or use one of: {}, {}t, z, theta.",
                                fmt::join(names, ", "), has_own ? "c, " : ""),
                    position_of(name));
        known = false;
      }
    }
    for (const auto& [name, value] : parameters_) {
      if (!known || used.contains(name)) continue;
      keys.refuse("parameters", fmt::format("the formula does not use '{}'", name), "Use it or remove it.",
                  0);
    }
    return known;
  }

  bool check_syntax(Keys& keys) const {
    parser().Eval();
    if (std::ranges::count(text_, '(') > most_brackets) {
      keys.refuse("rate", fmt::format("the formula has over {} brackets", most_brackets),
                  "Split it into several reactions.", 0);
      return false;
    }
    if (parser().GetNumResults() > 1) {
      keys.refuse("rate", "the formula has a comma outside any function", "Write decimals with a point.",
                  text_.find(','));
      return false;
    }
    for (std::size_t i = text_.find('='); i != std::string::npos; i = text_.find('=', i + 1)) {
      if (text_[i + 1] == '=' || (i > 0 && std::string_view("=<>!").find(text_[i - 1]) != std::string::npos))
        continue;
      keys.refuse("rate", "a formula cannot assign", "Give the right-hand side alone; == compares.", i);
      return false;
    }
    return true;
  }

  void spell_out(Keys& keys) {
    Rewritten rewritten = rewrite(text_);
    for (const Remark& remark : rewritten.remarks) {
      remark.is_error ? keys.refuse("rate", remark.cause, remark.remedy, remark.offset)
                      : keys.warn("rate", remark.cause, remark.remedy);
    }
    text_ = std::move(rewritten.text);
    picks_ = rewritten.picks;
    parser().SetExpr(text_);
    parser().Eval();
  }

  std::size_t position_of(const std::string& name) const {
    const auto is_letter = [&](std::size_t i) {
      return i < text_.size() && (std::isalnum(static_cast<unsigned char>(text_[i])) != 0 || text_[i] == '_');
    };
    std::size_t at = text_.find(name);
    while (at != std::string::npos && ((at > 0 && is_letter(at - 1)) || is_letter(at + name.size()))) {
      at = text_.find(name, at + 1);
    }
    return at == std::string::npos ? 0 : at;
  }

  mu::Parser& parser() const {
    if (parser_) return *parser_;
    parser_ = std::make_unique<mu::Parser>();
    parser_->DefineFun("min", pick<-1>);
    parser_->DefineFun("max", pick<1>);
    parser_->DefineFun("sign", sign_of);
    for (const auto& [name, value] : parameters_) parser_->DefineConst(name, value);
    for (const Variable& variable : variables_) parser_->DefineVar(variable.name, &variable.value);
    if (!parser_->GetConst().contains("t")) parser_->DefineVar("t", &time_);
    if (!parser_->GetConst().contains("z")) parser_->DefineVar("z", &depth_);
    if (reads_content_) parser_->DefineVar("theta", &content_);
    parser_->SetExpr(text_);
    return *parser_;
  }

  template <class T, class Number>
  void load(const Conditions<T>& at, Number number) const {
    for (const Variable& variable : variables_) variable.value = number(at[variable.input]);
    time_ = at.time;
    depth_ = at.depth;
    content_ = at.water_content;
  }

  /// `min(1, A / B)` is 0 / 0 until any solute has arrived, so there it is taken at traces of both.
  double evaluate() const {
    const double value = evaluate_as_it_is();
    if (!std::isnan(value) || !picks_) return value;
    constexpr double trace = 1e-100;
    for (const Variable& variable : variables_) variable.value = variable.value == 0 ? trace : variable.value;
    const double limit = evaluate_as_it_is();
    for (const Variable& variable : variables_) variable.value = variable.value == trace ? 0 : variable.value;
    return limit;
  }

  double evaluate_as_it_is() const {
    try {
      return parser().Eval();
    } catch (const mu::ParserError&) {
      return std::numeric_limits<double>::quiet_NaN();  // the solver reports it with its place and time
    }
  }

  std::string text_;
  std::vector<std::pair<std::string, double>> parameters_;
  std::vector<Variable> variables_;
  bool picks_ = false;
  bool reads_content_ = false;
  mutable std::unique_ptr<mu::Parser> parser_;
  mutable double time_ = 0;
  mutable double depth_ = 0;
  mutable double content_ = 1;
};

}  // namespace

void add_formula(Registry& registry) {
  registry.add_reaction<Formula>("formula",
                                 "any expression of the species, t, z and the water content theta");
}

}  // namespace seepline::chemistry
