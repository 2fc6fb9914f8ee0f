#include "chemistry/law_keys.hpp"

#include <algorithm>
#include <cmath>

namespace seepline::chemistry {
namespace {

/// An empty block, which notes each key that is asked of it.
class KeyLister final : public Keys {
 public:
  std::vector<Key> keys;

  bool has(const std::string& key) override {
    if (find(key) == keys.end()) keys.emplace_back(key, Form::text, "");
    return false;
  }
  double number(const std::string& key, const std::string& unit, Range range) override {
    note(Key{key, unit, range, ""}.species_map().required(""));
    return std::nan("");
  }
  std::optional<double> optional(const std::string& key, const std::string& unit, Range range) override {
    note(Key{key, unit, range, ""}.species_map());
    return std::nullopt;
  }
  double number_for(std::size_t /*species*/, const std::string& key, const std::string& unit,
                    Range range) override {
    return find(key) == keys.end() ? optional(key, unit, range).value_or(0) : 0;
  }
  std::string text(const std::string& key) override {
    note(Key{key, Form::text, ""}.required(""));
    return "";
  }
  std::vector<std::string> choices(const std::string& key, const std::vector<std::string>& allowed) override {
    note(Key{key, std::vector<std::string_view>(allowed.begin(), allowed.end()), ""}.list().otherwise("all"));
    return allowed;
  }
  std::vector<std::pair<std::string, double>> named_numbers(const std::string& key) override {
    note(Key{key, Form::numbers_by_name, ""});
    return {};
  }
  const std::vector<std::string>& species_names() const override { return species_; }
  Input species(const std::string& key) override {
    text(key);
    return {};
  }
  Input input(std::size_t /*species*/) override { return {}; }
  void reads_time() override {}
  void products() override {
    note(Key{"products", Form::numbers_by_name, "each product's yield, in the case's concentration unit"});
    note(Key{"daughters", Form::numbers_by_name, "the moles of each that form, per mole lost"});
  }
  void change(Input /*species*/, double /*amount*/) override {}
  void changes() override {
    note(Key{"change", Form::numbers_by_name, "what each unit of the rate does to each species"});
  }
  void refuse(const std::string& key, const std::string& /*cause*/, const std::string& /*remedy*/,
              std::size_t /*offset*/) override {
    has(key);
  }
  void explain(std::string_view key, std::string_view help) override {
    if (const auto found = find(key); found != keys.end()) found->help = help;
  }

 private:
  std::vector<Key>::iterator find(std::string_view key) { return std::ranges::find(keys, key, &Key::name); }
  void note(Key key) {
    const auto found = find(key.name);
    found == keys.end() ? keys.emplace_back(std::move(key)) : * found = std::move(key);
  }

  std::vector<std::string> species_ = {"solute"};
};

template <class Product>
std::vector<LawKeys> types_of(const std::vector<Registry::Entry<Product>>& entries) {
  std::vector<LawKeys> types;
  for (const auto& entry : entries) {
    KeyLister lister;
    Product product;
    entry.build(lister, product);
    types.push_back({entry.type, entry.summary, std::move(lister.keys)});
  }
  return types;
}

}  // namespace

std::vector<LawKeys> reaction_types(const Registry& registry) { return types_of(registry.reactions()); }
std::vector<LawKeys> isotherm_types(const Registry& registry) { return types_of(registry.isotherms()); }

}  // namespace seepline::chemistry
