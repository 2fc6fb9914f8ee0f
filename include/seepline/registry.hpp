/// Where reactions and isotherms get the names that cases call them by.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "seepline/chemistry.hpp"

namespace seepline {
namespace detail {

template <class Model>
concept HasRate = requires(const Model& model, Conditions<double> at) {
  model.rate(at);
};
template <class Model>
concept HasSorbed = requires(const Model& model, Conditions<double> at) {
  model.sorbed(at);
};

template <class Model>
class LawOf final : public Law {
 public:
  explicit LawOf(Model model) : model_(std::move(model)) {}
  double operator()(const Conditions<double>& at) const override { return evaluate(at); }
  Dual operator()(const Conditions<Dual>& at) const override { return evaluate(at); }
  std::unique_ptr<Law> clone() const override { return std::make_unique<LawOf>(model_); }
  const Model& model() const { return model_; }

 private:
  template <class T>
  T evaluate(const Conditions<T>& at) const {
    if constexpr (HasRate<Model>) {
      return model_.rate(at);
    } else {
      return model_.sorbed(at);
    }
  }
  Model model_;
};

/// Fills in the linear form where the model offers one for these keys, and the general law otherwise.
template <class Model, class Linear>
void build(Keys& keys, Linear& linear, std::shared_ptr<const Law>& law) {
  Model model(keys);
  if constexpr (requires { model.linear(); }) {
    if (const std::optional<Linear> form = model.linear()) {
      linear = *form;
      return;
    }
  } else {
    static_assert(HasRate<Model> || HasSorbed<Model>, "a law needs rate(), sorbed() or linear()");
  }
  if constexpr (HasRate<Model> || HasSorbed<Model>) law = std::make_shared<LawOf<Model>>(std::move(model));
}

}  // namespace detail

/// The reactions and isotherms that a case may name as its `type`.
class Registry {
 public:
  template <class Product>
  struct Entry {
    std::string type;
    std::string summary;
    std::function<void(Keys&, Product&)> build;
    bool gives_way = false;  ///< to a program's own law of this name
  };

  /// Starts with the built-in ones.
  Registry();

  /// `Model` is built from `Keys&`. It has `template <class T> T rate(const Conditions<T>&) const`, per
  /// volume of water; or `linear()`, giving a `LinearRate`; or both, with `linear()` giving an optional one.
  template <class Model>
  void add_reaction(const std::string& type, const std::string& summary) {
    add(reactions_, {type, summary, [](Keys& keys, Reaction& reaction) {
                       detail::build<Model>(keys, reaction.linear, reaction.law);
                     }});
  }

  /// The same with `sorbed`, which must rise with `c` from 0, and with `linear()` giving kd.
  template <class Model>
  void add_isotherm(const std::string& type, const std::string& summary) {
    add(isotherms_, {type, summary, [](Keys& keys, Sorption& sorption) {
                       detail::build<Model>(keys, sorption.kd, sorption.law);
                     }});
  }

  const std::vector<Entry<Reaction>>& reactions() const { return reactions_; }
  const std::vector<Entry<Sorption>>& isotherms() const { return isotherms_; }

 private:
  /// Throws std::invalid_argument if the type is taken.
  template <class Product>
  static void add(std::vector<Entry<Product>>& entries, Entry<Product> entry);

  std::vector<Entry<Reaction>> reactions_;
  std::vector<Entry<Sorption>> isotherms_;
};

}  // namespace seepline
