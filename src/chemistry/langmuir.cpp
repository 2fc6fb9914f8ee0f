#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class Langmuir {
 public:
  explicit Langmuir(Keys& keys)
      : capacity_(keys.number("capacity", "concentration*L/kg", not_negative)),
        affinity_(keys.number("affinity", "1/concentration", not_negative)) {
    keys.explain("capacity", "the sorbed amount when the sites are full");
    keys.explain("affinity", "the sites are half full at 1 / affinity");
  }

  std::optional<double> linear() const {
    return capacity_ * affinity_ == 0 ? std::optional(0.0) : std::nullopt;
  }

  template <class T>
  T sorbed(const Conditions<T>& at) const {
    return capacity_ * affinity_ * at.c / (1 + affinity_ * at.c);
  }

 private:
  double capacity_;
  double affinity_;
};

}  // namespace

void add_langmuir(Registry& registry) {
  registry.add_isotherm<Langmuir>("langmuir", "capacity affinity c / (1 + affinity c)");
}

}  // namespace seepline::chemistry
