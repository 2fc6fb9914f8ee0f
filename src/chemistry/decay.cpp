#include <algorithm>
#include <numbers>

#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class Decay {
 public:
  explicit Decay(Keys& keys) {
    const double rate = first_order_rate(keys, true);
    const std::vector<std::string> phases = keys.choices("phases", {"dissolved", "sorbed"});
    rate_.dissolved = std::ranges::count(phases, "dissolved") > 0 ? rate : 0;
    rate_.sorbed = std::ranges::count(phases, "sorbed") > 0 ? rate : 0;
    keys.explain("rate", "λ");
    keys.explain("half_life", "in place of rate");
    keys.explain("phases", "those that decay");
    keys.products();
  }
  LinearRate linear() const { return rate_; }

 private:
  LinearRate rate_;
};

}  // namespace

double first_order_rate(Keys& keys, bool required) {
  const std::optional<double> rate = keys.optional("rate", "1/time", not_negative);
  const std::optional<double> half_life = keys.optional("half_life", "time", positive);
  if (rate && half_life)
    keys.refuse("half_life", "both rate and half_life are given", "Keep one of them.", 0);
  if (required && !keys.has("rate") && !keys.has("half_life")) {
    keys.refuse("rate", "decay needs a rate or a half_life", "Add one, as in 'half_life: 25 a'.", 0);
  }
  return half_life ? std::numbers::ln2 / *half_life : rate.value_or(0);
}

void add_decay(Registry& registry) { registry.add_reaction<Decay>("decay", "first order, with chains"); }

}  // namespace seepline::chemistry
