#include "model/exchange.hpp"

#include <fmt/format.h>

#include <cmath>

#include "chemistry/built_in.hpp"

namespace seepline {

Exchange::Exchange(Keys& keys) {
  constexpr Range charges{0, highest_charge};
  constexpr Range selectivities{-20, 20};
  const double capacity = keys.number("capacity", "eq/kg", not_negative);
  const double own_charge = keys.number("charge", "", charges);
  const bool has_log_k = keys.optional("log_k", "", selectivities).has_value();
  keys.explain("capacity", "the cation exchange capacity; a mole counts as a mole of charge");
  keys.explain("charge", "z; a species with none takes no part");
  keys.explain("log_k", "β = 10^log_k × c × x^z, with c in mol/L and Σ β = 1; s = capacity × β / z");
  if (!(own_charge > 0 && capacity > 0)) return;
  if (own_charge != std::floor(own_charge))
    keys.refuse("charge", "a charge is a whole number", "Give 1, 2 or 3.", 0);
  if (!has_log_k)
    keys.warn("log_k", "an ion with a charge is left out, so its log_k is 0",
              "Give it a value, even if that is 0.");
  for (std::size_t s = 0; s < keys.species_names().size(); ++s) {
    const double charge = keys.number_for(s, "charge", "", charges);
    if (!(charge > 0)) continue;
    const double molarity = keys.molarity(s, charge);
    if (molarity == 0) {
      keys.refuse("type", fmt::format("exchange needs {} in moles", keys.species_names()[s]),
                  "Give units.concentration in mmol/L or meq/L, or in mg/L with each ion's molar_mass.", 0);
    }
    if (keys.number_for(s, "capacity", "eq/kg", not_negative) != capacity)
      keys.refuse("capacity", "the ions share one capacity", "Give one value.", 0);
    const std::size_t position = keys.input(s).position;
    ions.resize(std::max(ions.size(), position + 1));
    ions[position] = {static_cast<std::size_t>(charge),
                      molarity * std::pow(10, keys.number_for(s, "log_k", "", selectivities)),
                      capacity / (charge * molarity)};
  }
}

void chemistry::add_exchange(Registry& registry) {
  registry.add_isotherm<Exchange>("exchange",
                                  "cation exchange after Gaines and Thomas, with no activity correction");
}

}  // namespace seepline
