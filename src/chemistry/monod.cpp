#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class Monod {
 public:
  explicit Monod(Keys& keys)
      : max_rate_(keys.number("max_rate", "concentration/time", not_negative)),
        half_saturation_(keys.number("half_saturation", "concentration", positive)) {
    keys.explain("max_rate", "per volume of water");
    keys.explain("half_saturation", "at which the rate is half of that");
    if (max_rate_ > 0 && half_saturation_ == 0) {
      keys.refuse("half_saturation", "a species with a max_rate is left out", "Give it a value too.", 0);
    }
    keys.products();
  }

  std::optional<LinearRate> linear() const {
    return max_rate_ == 0 ? std::optional(LinearRate{}) : std::nullopt;
  }

  template <class T>
  T rate(const Conditions<T>& at) const {
    return max_rate_ * at.c / (half_saturation_ + at.c);
  }

 private:
  double max_rate_;
  double half_saturation_;
};

}  // namespace

void add_monod(Registry& registry) {
  registry.add_reaction<Monod>("monod", "max_rate c / (half_saturation + c)");
}

}  // namespace seepline::chemistry
