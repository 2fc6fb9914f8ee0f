// A `solve` with one more reaction: growth that the substrate itself inhibits at high concentrations.
#include <seepline/seepline.hpp>

class Haldane {
 public:
  explicit Haldane(seepline::Keys& keys)
      : max_rate_(keys.number("max_rate", "concentration/time", seepline::not_negative)),
        half_saturation_(keys.number("half_saturation", "concentration", seepline::positive)),
        inhibition_(keys.number("inhibition", "concentration", seepline::positive)) {
    keys.products();
  }

  // Removal per volume of water and time. T is a double, or a number that carries its derivative.
  template <class T>
  T rate(const seepline::Conditions<T>& at) const {
    return max_rate_ * at.c / (half_saturation_ + at.c + at.c * at.c / inhibition_);
  }

 private:
  double max_rate_;
  double half_saturation_;
  double inhibition_;
};

int main(int argc, char** argv) {
  seepline::Registry registry;
  registry.add_reaction<Haldane>("haldane", "Monod with substrate inhibition");
  return seepline::run_command_line(argc, argv, registry);
}
