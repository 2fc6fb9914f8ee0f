#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class LangmuirFreundlich {
 public:
  explicit LangmuirFreundlich(Keys& keys)
      : capacity_(keys.number("capacity", "concentration*L/kg", not_negative)),
        affinity_(keys.number("affinity", "1/concentration", not_negative)),
        exponent_(keys.number("exponent", "", positive)) {
    keys.explain("capacity", "the sorbed amount when the sites are full");
    keys.explain("affinity", "the sites are half full at 1 / affinity");
    keys.explain("exponent", "1 is Langmuir's isotherm");
    if (capacity_ > 0 && exponent_ == 0)
      keys.refuse("exponent", "a species with a capacity is left out", "Give it an exponent too.", 0);
  }

  std::optional<double> linear() const {
    return capacity_ * affinity_ == 0 ? std::optional(0.0) : std::nullopt;
  }

  template <class T>
  T sorbed(const Conditions<T>& at) const {
    using std::pow;
    const T filled_over_free = pow(affinity_ * at.c, exponent_);
    return capacity_ * filled_over_free / (1 + filled_over_free);
  }

 private:
  double capacity_;
  double affinity_;
  double exponent_;
};

}  // namespace

void add_langmuir_freundlich(Registry& registry) {
  registry.add_isotherm<LangmuirFreundlich>("langmuir_freundlich",
                                            "Sips's capacity x / (1 + x), with x = (affinity c)^exponent");
}

}  // namespace seepline::chemistry
