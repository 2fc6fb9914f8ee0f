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
