#include <algorithm>
#include <stdexcept>

#include "chemistry/built_in.hpp"

namespace seepline {

Registry::Registry() {
  chemistry::add_decay(*this);
  chemistry::add_zero_order(*this);
  chemistry::add_monod(*this);
  chemistry::add_formula(*this);
  chemistry::add_linear(*this);
  chemistry::add_freundlich(*this);
  chemistry::add_langmuir(*this);
  chemistry::add_competitive_langmuir(*this);
  // A program that was written for the first release may have given a later law's name to one of its own.
  const std::size_t released = isotherms_.size();
  chemistry::add_exchange(*this);
  chemistry::add_langmuir_freundlich(*this);
  for (std::size_t i = released; i < isotherms_.size(); ++i) isotherms_[i].gives_way = true;
}

template <class Product>
void Registry::add(std::vector<Entry<Product>>& entries, Entry<Product> entry) {
  std::erase_if(entries, [&](const Entry<Product>& one) { return one.gives_way && one.type == entry.type; });
  if (std::ranges::find(entries, entry.type, &Entry<Product>::type) != entries.end()) {
    throw std::invalid_argument("the type '" + entry.type + "' is registered already");
  }
  entries.push_back(std::move(entry));
}

template void Registry::add(std::vector<Entry<Reaction>>&, Entry<Reaction>);
template void Registry::add(std::vector<Entry<Sorption>>&, Entry<Sorption>);

}  // namespace seepline
