#include "model/keys.hpp"

#include <algorithm>
#include <stdexcept>

namespace seepline {

Key::Key(std::string_view key, std::string_view measured_in, Range allowed, std::string_view about)
    : name(key), unit(measured_in), range(allowed), help(about) {}

Key::Key(std::string_view key, Form written_as, std::string_view about)
    : name(key), help(about), form(written_as) {}

Key::Key(std::string_view key, std::span<const std::string_view> names, std::string_view about)
    : name(key), help(about), form(Form::choice), choices(names.begin(), names.end()) {}

Key::Key(std::string_view key, const KeyTable& keys, std::string_view about)
    : name(key), help(about), form(Form::block), table(std::make_shared<KeyTable>(keys)) {}

bool Key::is_for(std::string_view type) const {
  return types.empty() || std::ranges::find(types, type) != types.end();
}

void Key::take_form(const Member& like) {
  std::visit(Overloaded{[&](std::string*) { form = Form::text; }, [&](int*) { form = Form::whole; },
                        [&](std::vector<double>*) { form = Form::axis; },
                        [&](std::vector<Reaction>*) { form = Form::reactions; },
                        [&](BySpecies<Sorption>*) { form = Form::sorption; }, [](const auto&) {}},
             like);
  std::visit(Overloaded{[&]<class T>(BySpecies<T>*) { by_species = true; },
                        [&](std::optional<BySpecies<double>>*) { by_species = true; }, [](const auto&) {}},
             like);
  if (std::holds_alternative<Series*>(like) || std::holds_alternative<std::optional<Series>*>(like) ||
      std::holds_alternative<BySpecies<Series>*>(like))
    axis = "time";
}

KeyTable::KeyTable(std::vector<Key> rows, std::shared_ptr<void> defaults, const std::type_info& owner)
    : keys(std::move(rows)), blank(std::move(defaults)) {
  for (const Key& key : keys) {
    if (key.owner != nullptr && *key.owner != owner)
      throw std::logic_error("the key " + key.name + " is in another struct's table");
  }
}

const Key& KeyTable::row(std::string_view name, std::string_view type) const {
  const auto found =
      std::ranges::find_if(keys, [&](const Key& key) { return key.name == name && key.is_for(type); });
  if (found == keys.end()) throw std::logic_error("the key " + std::string(name) + " has no row");
  return *found;
}

std::string_view KeyTable::type_of(const void* owner) const {
  const Key& first = keys.front();
  if (first.name != "type" || !first.member) return "";
  const Choice choice = std::get<Choice>(first.member(const_cast<void*>(owner)));
  return first.choices.at(choice.get(choice.member));
}

void for_each_value(const KeyTable& table, const void* owner, const std::string& path,
                    const std::function<void(const KeyedValue&)>& visit) {
  const std::string_view type = table.type_of(owner);
  for (const Key& key : table.keys) {
    if (!key.member) continue;
    const KeyedValue value{key, key.member(const_cast<void*>(owner)), table, path, key.is_for(type)};
    const Parts* parts = std::get_if<Parts>(&value.member);
    if (parts == nullptr) visit(value);
    for (std::size_t i = 0; parts != nullptr && i < parts->present.size(); ++i) {
      // An item of a list goes by its name if it has one, and else by its position.
      const Key& first = key.table->keys.front();
      const std::string item = !key.is_list ? ""
                               : first.name == "name"
                                   ? "." + *std::get<std::string*>(first.member(parts->present[i]))
                                   : "." + std::to_string(i + 1);
      for_each_value(*key.table, parts->present[i], value.path() + item, visit);
    }
  }
}

}  // namespace seepline
