/// One function for each built-in law, in the file of that name.
#pragma once

#include "seepline/registry.hpp"

namespace seepline::chemistry {

void add_decay(Registry& registry);
void add_zero_order(Registry& registry);
void add_monod(Registry& registry);
void add_formula(Registry& registry);

void add_linear(Registry& registry);
void add_freundlich(Registry& registry);
void add_langmuir(Registry& registry);
void add_competitive_langmuir(Registry& registry);
void add_exchange(Registry& registry);
void add_langmuir_freundlich(Registry& registry);

/// A first-order rate from `rate` or `half_life`; 0 for a species that neither names.
double first_order_rate(Keys& keys, bool required);

}  // namespace seepline::chemistry
