/// A key of a case file, declared once. The reader, the range checks, the paths, the description, the JSON
/// Schema and the reference in docs/ all follow from these rows. case_keys.cpp and study_keys.cpp hold them.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <typeinfo>
#include <variant>
#include <vector>

#include "seepline/case.hpp"

namespace seepline {

struct KeyTable;

/// An enumeration, by the position of its name.
struct Choice {
  void* member;
  std::size_t (*get)(const void*);
  void (*set)(void*, std::size_t);
};

/// A struct with keys of its own, an optional one, or a list of them.
struct Parts {
  std::vector<void*> present;
  std::function<void*()> add;  ///< makes room for one, and returns it
};

/// Where one key's value is kept. The type says how it is read, checked and described.
using Member = std::variant<std::string*, double*, int*, std::optional<double>*, Series*,
                            std::optional<Series>*, BySpecies<double>*, BySpecies<std::optional<double>>*,
                            std::optional<BySpecies<double>>*, BySpecies<Series>*, std::vector<double>*,
                            Choice, Parts, BySpecies<Sorption>*, std::vector<Reaction>*>;

/// How a value is written.
enum class Form {
  text,
  number,
  whole,
  choice,
  axis,
  points,
  block,
  numbers_by_name,
  values_by_name,
  blocks_by_path,
  sorption,
  reactions
};

struct Key {
  /// `unit` is a pattern such as `length2/time`. The member's type says whether the value may vary in time or
  /// by species, and its initial value is the default.
  template <class Owner, class T>
  Key(std::string_view key, T Owner::*kept, std::string_view measured_in, Range allowed,
      std::string_view about)
      : Key(key, measured_in, allowed, about) {
    keep_in<Owner>([kept](void* in) -> Member { return &(static_cast<Owner*>(in)->*kept); },
                   static_cast<T*>(nullptr));
  }
  template <class Owner, class T>
  Key(std::string_view key, T Owner::*kept, std::string_view about) : Key(key, kept, "", any_number, about) {}

  template <class Owner, class Enum>
  Key(std::string_view key, Enum Owner::*kept, std::span<const std::string_view> names,
      std::string_view about)
      : Key(key, names, about) {
    owner = &typeid(Owner);
    member = [kept](void* in) {
      return Choice{
          &(static_cast<Owner*>(in)->*kept),
          [](const void* value) { return static_cast<std::size_t>(*static_cast<const Enum*>(value)); },
          [](void* value, std::size_t index) { *static_cast<Enum*>(value) = static_cast<Enum>(index); }};
    };
  }
  template <class Owner, class T>
  Key(std::string_view key, T Owner::*kept, const KeyTable& keys, std::string_view about)
      : Key(key, keys, about) {
    owner = &typeid(Owner);
    member = [kept](void* in) { return parts_of(static_cast<Owner*>(in)->*kept); };
    is_list = requires(T list) { list.emplace_back(); };
  }

  // A key with no member is one that its block's reader turns into something else.
  Key(std::string_view key, std::string_view measured_in, Range allowed, std::string_view about);
  Key(std::string_view key, Form written_as, std::string_view about);
  Key(std::string_view key, std::span<const std::string_view> names, std::string_view about);
  Key(std::string_view key, const KeyTable& keys, std::string_view about);

  /// The example is shown to a user who leaves the key out.
  Key&& required(std::string_view such_as) && { return with(example, such_as); }
  /// The default in words, where the member's initial value does not tell it.
  Key&& otherwise(std::string_view words) && { return with(default_words, words); }
  /// Only for these values of the block's `type`.
  Key&& for_types(std::vector<std::string_view> names) && { return with(types, std::move(names)); }
  Key&& in_section() && { return with(needs_section, true); }
  /// A series that supplies solute, rather than multiplying the concentration, so that the case stays linear.
  Key&& supply() && { return with(is_supply, true); }
  Key&& series_over(std::string_view time_or_length) && { return with(axis, time_or_length); }
  Key&& species_map() && { return with(by_species, true); }
  /// A species that a map leaves out gets this default, which is seldom meant, so there is a warning.
  Key&& warns_of_default(double value) && { return with(left_out_as, value); }
  /// One value, or a list of them.
  Key&& list() && { return with(is_list, true); }
  Key&& written_as(Form other) && { return with(form, other); }
  /// One of these words may stand for the value.
  Key&& or_words(std::span<const std::string_view> names) && {
    return with(choices, std::vector<std::string>(names.begin(), names.end()));
  }
  /// A number may stand for the block.
  Key&& or_number(std::string_view measured_in) && { return with(unit, measured_in); }
  /// The reference does not repeat this block's keys.
  Key&& listed_elsewhere() && { return with(is_listed_elsewhere, true); }
  /// A block whose keys are kept in the same struct as those around it.
  Key&& in_place() && {
    return with(member, [](void* in) { return Parts{{in}, [in] { return in; }}; });
  }

  bool is_required() const { return example.has_value(); }
  bool is_for(std::string_view type) const;

  std::string name;
  std::string unit;
  Range range;
  std::string help;
  Form form = Form::number;
  std::optional<std::string> example;
  std::string default_words;
  std::string axis;  ///< `time` or `length` if the value may be a series
  bool by_species = false;
  std::optional<double> left_out_as;
  bool is_list = false;
  bool is_supply = false;
  bool needs_section = false;
  bool is_listed_elsewhere = false;
  std::vector<std::string_view> types;
  std::vector<std::string> choices;
  std::shared_ptr<const KeyTable> table;
  std::function<Member(void* owner)> member;
  const std::type_info* owner = nullptr;

 private:
  template <class Field, class Value>
  Key&& with(Field& field, Value value) {
    field = std::move(value);
    return std::move(*this);
  }
  template <class Owner>
  void keep_in(std::function<Member(void*)> access, const Member& like) {
    owner = &typeid(Owner);
    member = std::move(access);
    take_form(like);
  }
  void take_form(const Member& like);

  template <class T>
  static Parts parts_of(T& plain) {
    return {{&plain}, [&plain] { return &plain; }};
  }
  template <class T>
  static Parts parts_of(std::optional<T>& maybe) {
    return {maybe ? std::vector<void*>{&*maybe} : std::vector<void*>{},
            [&maybe] { return &maybe.emplace(); }};
  }
  template <class T>
  static Parts parts_of(std::vector<T>& list) {
    Parts parts{{}, [&list] { return &list.emplace_back(); }};
    for (T& item : list) parts.present.push_back(&item);
    return parts;
  }
};

/// The keys of one block.
struct KeyTable {
  /// Throws std::logic_error if a row has a member of another struct than `owner`.
  KeyTable(std::vector<Key> rows, std::shared_ptr<void> defaults, const std::type_info& owner);

  /// Throws std::logic_error for a key that has no row.
  const Key& row(std::string_view name, std::string_view type = "") const;
  /// The name of an owner's `type`; empty if the block has none.
  std::string_view type_of(const void* owner) const;

  std::vector<Key> keys;
  std::shared_ptr<void> blank;  ///< an owner with every default
};

/// For keys that are members of `Owner`, or of nothing.
template <class Owner = std::monostate>
KeyTable keys_of(std::vector<Key> rows) {
  return {std::move(rows), std::make_shared<Owner>(), typeid(Owner)};
}

struct KeyedValue {
  const Key& key;
  Member member;  ///< not to be changed
  const KeyTable& table;
  const std::string& owner_path;
  bool applies;  ///< to its block's type

  std::string path() const { return owner_path.empty() ? key.name : owner_path + "." + key.name; }
};
/// Visits every value that has a member, and those of the blocks within.
void for_each_value(const KeyTable& table, const void* owner, const std::string& path,
                    const std::function<void(const KeyedValue&)>& visit);

/// Makes one visitor of several.
template <class... Visitors>
struct Overloaded : Visitors... {
  using Visitors::operator()...;
};
template <class... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

}  // namespace seepline
