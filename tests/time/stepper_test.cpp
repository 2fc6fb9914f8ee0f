#include "time/stepper.hpp"

#include <algorithm>

#include "support.hpp"

namespace {

/// Nine values that decay, of which one turns NaN after time 1.
class Spoiling final : public Ode {
 public:
  std::size_t size() const override { return values_.size(); }
  bool is_linear() const override { return true; }
  bool find_variables(double time, std::span<const double> state) override {
    time_ = time;
    std::ranges::copy(state, values_.begin());
    return true;
  }
  std::span<const double> variables() const override { return values_; }
  bool rates(std::span<const double> variables, std::span<double> rates) override {
    std::ranges::transform(variables, rates.begin(), std::negate());
    if (time_ > 1) rates[0] = std::nan("");
    return true;
  }
  std::span<const double> solve_newton(double gamma, std::span<double> right) override {
    for (double& value : right) value /= 1 + gamma;
    return right;
  }
  void error_weights(std::span<const double> /*state*/, std::span<double> weights) override {
    std::ranges::fill(weights, 1e8);
  }

 private:
  std::vector<double> values_ = std::vector<double>(9);
  double time_ = 0;
};

}  // namespace

TEST_CASE("no integrator accepts a step that holds a NaN") {
  for (const auto make : {time::make_cvode, time::make_ida}) {
    Spoiling ode;
    const auto stepper = make(ode, 0);
    stepper->start(std::vector<double>(ode.size(), 1), 0, 2);
    double reached = 0;
    try {
      for (int steps = 0; steps < 2000 && reached < 2; ++steps) {
        reached = stepper->step();
        REQUIRE(stepper->state()[0] == near(std::exp(-reached)).margin(1e-6));
      }
    } catch (const time::StepFailure&) {
      CHECK(reached > 0.9);
    }
    CHECK(reached <= 1);
  }
}

TEST_CASE("exponential steps are right within a step, and few") {
  Spoiling ode;
  const auto stepper = time::make_exponential(ode, HUGE_VAL);
  std::vector<double> state(ode.size(), 1);
  stepper->start(state, 0, 1);
  int steps = 0;
  for (double before = 0; before < 1; ++steps) {
    const double reached = stepper->step();
    CHECK(stepper->state()[0] == near(std::exp(-reached)).margin(1e-8));
    stepper->interpolate((before + reached) / 2, state);
    CHECK(state[0] == near(std::exp(-(before + reached) / 2)).margin(1e-8));
    before = reached;
  }
  CHECK(steps < 30);
  stepper->start(state, 1.5, 2);
  CHECK_THROWS_AS(stepper->step(), time::StepFailure);
}

TEST_CASE("a daily flux takes few steps, and gives what its total does") {
  // With no diffusion, only the water that has passed counts.
  const auto column = [](const std::string& flux, const std::string& time) {
    return parse_case(
        fmt::format("units: {{length: cm, time: d}}\nflow: {{darcy_flux: {}}}\n"
                    "layers: [{{thickness: 100, porosity: 0.3, dispersivity: 5}}]\ntop: {{type: inflow, "
                    "concentration: 1}}\n"
                    "bottom: {{type: outflow}}\noutput: {{times: [{}], depths: [20, 50, 100]}}",
                    flux, time));
  };
  constexpr int days = 300;
  std::string steps;
  double total = 0;
  for (int day = 0; day < days; ++day) {
    const double flux = 0.02 * (day * day % 11);
    steps += fmt::format("[{}, {}], ", day, flux);
    total += flux;
  }
  const Result daily = solved(column("{steps: [" + steps + "]}", std::to_string(days)));
  const Result steady = solve_exact(column("1", fmt::format("{}", total)));
  for (std::size_t depth = 0; depth < 3; ++depth)
    CHECK(daily.sample(0, depth, 0).concentration ==
          near(steady.sample(0, depth, 0).concentration).margin(1e-6));
  CHECK(daily.steps < 8 * days);
  CHECK(daily.mass_balance_error < 1e-12);
}
