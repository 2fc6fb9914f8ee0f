#include "grid/transfer.hpp"

#include <numeric>

#include "support.hpp"

namespace {

template <class Profile>
std::vector<double> carried(const Mesh& from, const Mesh& to, const Profile& profile) {
  std::vector<double> densities;
  for (const double share : from.spans[0].shares) densities.push_back(profile(share));
  std::vector<double> masses(to.nodes);
  Transfer(from, to, 0).add_masses(densities, masses);
  return masses;
}

}  // namespace

TEST_CASE("merging undoes splitting, and never crosses an interface") {
  const Grid grid{{{0, 0.25, 1}, {0, 1}}};
  const Grid finer = split(grid, {1, 3, 2});
  CHECK(finer.edges == std::vector<std::vector<double>>{{0, 0.25, 0.5, 0.75, 1}, {0, 0.5, 1}});
  CHECK(merge(finer, {true, false, true, true, true, true}).edges == grid.edges);
}

TEST_CASE("a transfer keeps the mass of any profile, and the values of a polynomial") {
  const std::size_t degree = GENERATE(1, 4, 8);
  const Domain domain(example("landfill"));
  const Mesh from(domain, {{{0, 0.1, 0.3, 0.35, 0.7, 1}}}, degree);
  const Mesh to(domain, {{{0, 0.05, 0.1, 0.6, 0.7, 1}}}, degree);
  const auto step = [](double x) { return x < 0.33 ? 1.0 : 0.0; };
  double mass = 0;
  for (std::size_t i = 0; i < from.nodes; ++i)
    mass += from.spans[0].weights[i] * step(from.spans[0].shares[i]);
  const std::vector<double> masses = carried(from, to, step);
  CHECK(std::accumulate(masses.begin(), masses.end(), 0.0) == near(mass).epsilon(rounding));

  const auto polynomial = [&](double x) { return 1 + std::pow(x, degree); };
  const std::vector<double> smooth = carried(from, to, polynomial);
  for (std::size_t i = 0; i < to.nodes; ++i)
    CHECK(smooth[i] / to.spans[0].weights[i] == near(polynomial(to.spans[0].shares[i])).epsilon(1e-12));
}
