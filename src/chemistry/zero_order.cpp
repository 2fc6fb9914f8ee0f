#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class ZeroOrder {
 public:
  explicit ZeroOrder(Keys& keys) : production_(keys.number("rate", "concentration/time", any_number)) {
    keys.explain(
        "rate",
        "per volume of water; a positive one produces, and a negative one removes until nothing is left");
  }

  /// Production is linear. Removal is not, because it stops when the solute runs out.
  std::optional<LinearRate> linear() const {
    if (production_ < 0) return std::nullopt;
    return LinearRate{.constant = -production_};
  }

  template <class T>
  T rate(const Conditions<T>& at) const {
    return at.c > 0 ? -production_ : 0;
  }

 private:
  double production_;
};

}  // namespace

void add_zero_order(Registry& registry) {
  registry.add_reaction<ZeroOrder>("zero_order", "steady production, or removal that stops at zero");
}

}  // namespace seepline::chemistry
