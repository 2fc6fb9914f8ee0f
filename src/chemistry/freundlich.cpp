#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class Freundlich {
 public:
  explicit Freundlich(Keys& keys)
      : kf_(keys.number("kf", "L/kg", not_negative)),
        exponent_(keys.number("exponent", "", positive)),
        reference_(keys.optional("reference", "concentration", positive).value_or(1)) {
    keys.explain("kf", "s / c at the reference concentration");
    keys.explain("exponent", "1 is linear");
    keys.explain("reference", "if left out, 1 in the case's unit");
    if (kf_ > 0 && exponent_ == 0) {
      keys.refuse("exponent", "a species with a kf is left out", "Give it an exponent too; 1 is linear.", 0);
    }
  }

  std::optional<double> linear() const {
    return exponent_ == 1 || kf_ == 0 ? std::optional(kf_) : std::nullopt;
  }

  template <class T>
  T sorbed(const Conditions<T>& at) const {
    using std::pow;
    return kf_ * reference_ * pow(at.c / reference_, exponent_);
  }

 private:
  double kf_;
  double exponent_;
  double reference_;
};

}  // namespace

void add_freundlich(Registry& registry) {
  registry.add_isotherm<Freundlich>("freundlich", "kf reference (c / reference)^exponent");
}

}  // namespace seepline::chemistry
