#include "transport/newton_matrix.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/kernels.hpp"

namespace seepline::transport {

NewtonMatrix::NewtonMatrix(const Mesh& mesh, const std::vector<LocalModel>& models,
                           const AdvectionDispersion& transport, const Storage& storage,
                           const std::array<BoundaryNode, 2>& ends)
    : mesh_(mesh),
      models_(models),
      transport_(transport),
      storage_(storage),
      ends_(ends),
      group_of_(ends[0].losses.size()),
      position_of_(group_of_.size()),
      change_(storage.capacities().size()),
      packed_(mesh.nodes * group_of_.size()),
      given_(2 * group_of_.size()) {
  for (std::size_t slab = 0; slab < models.size(); ++slab) {
    eliminations_.emplace_back(models[slab], mesh.spans[slab].weights, group_of_.size());
  }
  form_groups();
}

void NewtonMatrix::form_groups() {
  const std::size_t count = group_of_.size();
  std::vector<std::vector<bool>> needs(count, std::vector<bool>(count));
  for (std::size_t s = 0; s < count; ++s) needs[s][s] = true;
  for (const Elimination& slab : eliminations_) {
    for (const Elimination::Entry& entry : slab.remainder()) needs[entry.row][entry.column] = true;
  }
  for (std::size_t via = 0; via < count; ++via) {
    for (std::vector<bool>& row : needs) {
      for (std::size_t s = 0; s < count && row[via]; ++s) row[s] = row[s] || needs[via][s];
    }
  }
  // A species needs all that its parents need, and more, unless they need it too.
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::size_t s) { return std::count(needs[s].begin(), needs[s].end(), true); });
  for (const std::size_t s : order) {
    auto group =
        std::ranges::find_if(groups_, [&](const Group& one) { return needs[one.species[0]] == needs[s]; });
    if (group == groups_.end()) group = groups_.insert(group, Group{});
    group_of_[s] = group - groups_.begin();
    position_of_[s] = group->species.size();
    group->species.push_back(s);
  }
  for (Group& group : groups_) {
    group.factors = group.transport =
        BandMatrix(mesh_.elements, mesh_.degree(), group.species.size(), !transport_.is_linear());
  }
}

void NewtonMatrix::assemble_transport(std::span<const double> variables) {
  for (Group& group : groups_) {
    group.transport.clear();
    for (const std::size_t s : group.species) {
      transport_.add_jacobian(s, &variables[s * mesh_.nodes], group.transport, position_of_[s],
                              group.species.size());
    }
  }
}

void NewtonMatrix::factor(double gamma) {
  gamma_ = gamma;
  for (Group& group : groups_) group.factors.assign(group.transport, -gamma);
  for (std::size_t slab = 0; slab < eliminations_.size(); ++slab) {
    eliminations_[slab].factor(gamma, storage_.capacities());
    const Mesh::Span& span = mesh_.spans[slab];
    for (const Elimination::Entry& entry : eliminations_[slab].remainder()) {
      if (group_of_[entry.row] != group_of_[entry.column]) continue;
      Group& group = groups_[group_of_[entry.row]];
      const double* values = eliminations_[slab].values(entry);
      for (std::size_t i = 0; i < span.weights.size(); ++i) {
        const std::size_t first = (span.first_node + i) * group.species.size();
        group.factors(first + position_of_[entry.row], first + position_of_[entry.column]) += values[i];
      }
    }
  }
  for (Group& group : groups_) {
    BandMatrix& band = group.factors;
    for (const std::size_t s : group.species) {
      const auto unknown = [&](std::size_t node) { return node * group.species.size() + position_of_[s]; };
      const double* capacities = &storage_.capacities()[s * mesh_.nodes];
      for (std::size_t node = 0; node < mesh_.nodes; ++node)
        band(unknown(node), unknown(node)) += capacities[node];
      for (const BoundaryNode& end : ends_) {
        const std::size_t row = unknown(end.node);
        band(row, row) += gamma * end.losses[s];
        for (std::size_t j = band.first(row); j <= band.last(row) && end.is_given(); ++j)
          band(row, j) = j == row ? 1 : 0;
      }
    }
    band.factor();
  }
}

void NewtonMatrix::solve_group(const Group& group, std::span<double> right) {
  const std::size_t count = group.species.size();
  const std::size_t own = group_of_[group.species[0]];
  for (std::size_t slab = 0; slab < eliminations_.size() && groups_.size() > 1; ++slab) {
    const std::vector<Store>& stores = models_[slab].stores;
    for (const Elimination::Entry& entry : eliminations_[slab].remainder()) {
      if (group_of_[entry.row] != own || group_of_[entry.column] == own) continue;
      add_product(mesh_.spans[slab].weights.size(), -1, eliminations_[slab].values(entry),
                  &right[stores[entry.column].offset], &right[stores[entry.row].offset]);
    }
  }
  double* x = count == 1 ? &right[group.species[0] * mesh_.nodes] : packed_.data();
  const auto for_each_unknown = [&](const auto& copy) {
    for (std::size_t k = 0; k < count && count > 1; ++k) {
      for (std::size_t node = 0; node < mesh_.nodes; ++node)
        copy(right[group.species[k] * mesh_.nodes + node], x[node * count + k]);
    }
  };
  const auto for_each_given = [&](const auto& visit) {
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t k = 0; k < count && ends_.at(side).is_given(); ++k) {
        visit(ends_.at(side).node * count + k, given_[2 * group.species[k] + side]);
      }
    }
  };
  for_each_unknown([](double from, double& to) { to = from; });
  for_each_given([&](std::size_t row, double& state) { state = std::exchange(x[row], 0); });
  group.factors.solve(x);
  for_each_given([&](std::size_t row, double& state) {
    const BandMatrix& band = group.transport;
    for (std::size_t j = band.first(row); j <= band.last(row); ++j) state += gamma_ * band(row, j) * x[j];
  });
  for_each_unknown([](double& to, double from) { to = from; });
}

/// The budget's rows are exact, so every Newton step conserves mass whether or not it has converged.
void NewtonMatrix::solve_budget(std::span<double> budget) {
  for (std::size_t slab = 0; slab < models_.size(); ++slab) {
    const std::size_t n = mesh_.spans[slab].weights.size();
    for (const Term& term : models_[slab].terms) {
      if (term.budget.empty()) continue;
      double sum = 0;
      for (std::size_t k = 0; k < term.inputs.size(); ++k) {
        std::copy_n(&term.slopes[k * n], n, packed_.begin());
        multiply(n, term.volumes, packed_.data());
        sum += dot(n, packed_.data(), &change_[models_[slab].stores[term.inputs[k]].offset]);
      }
      for (const Term::Effect& counted : term.budget)
        budget[counted.target] += gamma_ * counted.factor * term.pace_now * sum;
    }
  }
  for (const BoundaryNode& end : ends_) {
    for (std::size_t s = 0; s < group_of_.size(); ++s) {
      budget[s * budget_terms + end.budget_term] -=
          gamma_ * end.losses[s] * change_[s * mesh_.nodes + end.node];
    }
  }
}

std::span<const double> NewtonMatrix::solve(std::span<double> right) {
  std::copy_n(right.begin(), change_.size(), change_.begin());
  for (const Elimination& slab : eliminations_) slab.reduce(change_);
  for (const Group& group : groups_) solve_group(group, change_);
  for (const Elimination& slab : eliminations_) slab.substitute(change_);
  storage_.differential(change_, right);
  for (std::size_t i = 0; i < given_.size(); ++i) {
    if (ends_.at(i % 2).is_given()) right[i / 2 * mesh_.nodes + ends_.at(i % 2).node] = given_[i];
  }
  solve_budget(right.subspan(change_.size()));
  return change_;
}

}  // namespace seepline::transport
