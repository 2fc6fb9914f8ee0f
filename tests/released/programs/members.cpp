// Fills the released structs by position, so it fails if a member is added anywhere but at the end.
#include <seepline/seepline.hpp>

int main() {
  using namespace seepline;
  const Layer clay{"clay", 4,  0.4,          0.01, 0, 1.0,          0, {}, 1.0, std::nullopt, std::nullopt, 0,
                   {0, 1}, {}, std::nullopt, 0,    1, std::nullopt, 0};
  const Boundary source{Boundary::Type::finite_mass, 1000.0, 0.0, 0.0, 7.5, 0.27, 0.0};
  const Boundary aquifer{Boundary::Type::aquifer, 0.0, 0.0, 0.0, 0.0, 0, 0.0, 3, 0.3, 6, 200, 0.0};
  const Case landfill{"",
                      {"m", "a", "mg/L", "", 1.0},
                      {"solute"},
                      0.03,
                      {clay},
                      source,
                      aquifer,
                      {},
                      0.0,
                      {{400}, {4}, {}, 125.0},
                      {1e-6, Integrator::cvode, Scheme::automatic, 0, 0},
                      std::nullopt,
                      {},
                      {}};
  const Result result = solve_and_verify(landfill, {false, 1, nullptr});
  const Peak published{135.9, 70, false, std::nullopt, true};
  const Peak& peak = result.peak(0);
  return std::abs(peak.value - published.value) < 0.05 && std::abs(peak.time - published.time) < 0.5 &&
                 peak.first_exceeded
             ? 0
             : 1;
}
