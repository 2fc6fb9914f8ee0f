#include "transport/elimination.hpp"

#include <algorithm>

#include "support/kernels.hpp"

namespace seepline::transport {

Elimination::Entry Elimination::entry(std::size_t row, std::size_t column) {
  return {row, column, starts_.try_emplace({row, column}, starts_.size() * weights_.size()).first->second};
}

Elimination::Elimination(const LocalModel& model, const std::vector<double>& weights, std::size_t species)
    : model_(model), weights_(weights) {
  for (const Term& term : model.terms) {
    for (const std::size_t input : term.inputs) {
      for (const Term::Effect& effect : term.effects)
        term_entries_.push_back(entry(effect.target, input).start);
      if (term.kind == Term::Kind::isotherm) term_entries_.push_back(entry(term.inputs[0], input).start);
    }
  }
  for (std::size_t store = model.stores.size(); store-- > species;) {
    Pivot pivot{entry(store, store)};
    for (std::size_t other = 0; other < store; ++other) {
      if (starts_.contains({other, store})) pivot.column.push_back(entry(other, store));
      if (starts_.contains({store, other})) pivot.row.push_back(entry(store, other));
    }
    for (const Entry& lower : pivot.column) {
      for (const Entry& upper : pivot.row) pivot.targets.push_back(entry(lower.row, upper.column).start);
    }
    pivots_.push_back(std::move(pivot));
  }
  for (const auto& [place, start] : starts_) {
    if (place.first < species && place.second < species)
      remainder_.push_back({place.first, place.second, start});
  }
  values_.resize(starts_.size() * weights.size());
}

void Elimination::factor(double gamma, const std::vector<double>& capacities) {
  const std::size_t n = weights_.size();
  std::ranges::fill(values_, 0.0);
  auto next = term_entries_.begin();
  for (const Term& term : model_.terms) {
    for (std::size_t k = 0; k < term.inputs.size(); ++k) {
      const auto add = [&](double factor) {
        add_product(n, factor, term.volumes, &term.slopes[k * n], &values_[*next++]);
      };
      for (const Term::Effect& effect : term.effects) add(-gamma * effect.factor * term.pace_now);
      if (term.kind == Term::Kind::isotherm) add(term.stored);
    }
  }
  for (const Pivot& pivot : pivots_) {
    double* inverse = &values_[pivot.diagonal.start];
    const double* capacity = &capacities[model_.stores[pivot.diagonal.row].offset];
    for (std::size_t i = 0; i < n; ++i) inverse[i] = 1 / (inverse[i] + capacity[i]);
    auto target = pivot.targets.begin();
    for (const Entry& lower : pivot.column) {
      multiply(n, inverse, &values_[lower.start]);
      for (const Entry& upper : pivot.row)
        add_product(n, -1, values(lower), values(upper), &values_[*target++]);
    }
  }
}

void Elimination::reduce(std::span<double> right) const {
  for (const Pivot& pivot : pivots_) {
    for (const Entry& lower : pivot.column) {
      add_product(weights_.size(), -1, values(lower), &right[model_.stores[lower.column].offset],
                  &right[model_.stores[lower.row].offset]);
    }
  }
}

void Elimination::substitute(std::span<double> right) const {
  for (std::size_t i = pivots_.size(); i-- > 0;) {
    const Pivot& pivot = pivots_[i];
    double* own = &right[model_.stores[pivot.diagonal.row].offset];
    for (const Entry& upper : pivot.row) {
      add_product(weights_.size(), -1, values(upper), &right[model_.stores[upper.column].offset], own);
    }
    multiply(weights_.size(), values(pivot.diagonal), own);
  }
}

}  // namespace seepline::transport
