#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

class Linear {
 public:
  explicit Linear(Keys& keys) : kd_(keys.number("kd", "L/kg", not_negative)) {
    keys.explain("kd", "the distribution coefficient");
  }
  double linear() const { return kd_; }

 private:
  double kd_;
};

}  // namespace

void add_linear(Registry& registry) { registry.add_isotherm<Linear>("linear", "kd c"); }

}  // namespace seepline::chemistry
