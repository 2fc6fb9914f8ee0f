#include "chemistry/built_in.hpp"

namespace seepline::chemistry {
namespace {

/// Species that share one set of sites: s_i = capacity_i affinity_i c_i / (1 + Σ_j affinity_j c_j).
class CompetitiveLangmuir {
 public:
  explicit CompetitiveLangmuir(Keys& keys)
      : capacity_(keys.number("capacity", "concentration*L/kg", not_negative)),
        affinity_(keys.number("affinity", "1/concentration", not_negative)) {
    keys.explain("capacity", "the sorbed amount when this species fills the sites");
    keys.explain("affinity", "s = capacity × affinity × c / (1 + Σ affinity × c), summed over the species");
    for (std::size_t s = 0; s < keys.species_names().size(); ++s) {
      const double affinity = keys.number_for(s, "affinity", "1/concentration", not_negative);
      if (affinity > 0) rivals_.push_back({keys.input(s), affinity});
    }
  }

  std::optional<double> linear() const {
    return capacity_ * affinity_ == 0 ? std::optional(0.0) : std::nullopt;
  }

  template <class T>
  T sorbed(const Conditions<T>& at) const {
    T crowding = 1;
    for (const Rival& rival : rivals_) crowding += rival.affinity * at[rival.species];
    return capacity_ * affinity_ * at.c / crowding;
  }

 private:
  struct Rival {
    Input species;
    double affinity;
  };
  double capacity_;
  double affinity_;
  std::vector<Rival> rivals_;
};

}  // namespace

void add_competitive_langmuir(Registry& registry) {
  registry.add_isotherm<CompetitiveLangmuir>("competitive_langmuir", "Langmuir sites that the species share");
}

}  // namespace seepline::chemistry
