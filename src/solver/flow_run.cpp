#include "solver/flow_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/labels.hpp"
#include "results/start.hpp"
#include "solver/bend_gauge.hpp"
#include "solver/flow_system.hpp"
#include "solver/recorder.hpp"
#include "solver/water_recorder.hpp"
#include "support/kernels.hpp"
#include "time/dae_stepper.hpp"
#include "time/stepper.hpp"

namespace seepline::solver {
namespace {

constexpr std::size_t steps_between_bends = 3;
constexpr std::size_t steps_between_reports = 16;
/// In the units of `Run::work`: a node's water, and each of its solute's stores if they are linear or not.
constexpr double water_cost = 15;
constexpr double linear_cost = 10;
constexpr double nonlinear_cost = 30;

// A run gives up after this many steps in one period, or this many in a row that hardly move its time.
constexpr std::size_t most_steps = 300'000;
constexpr int most_stalled_steps = 200;
constexpr double stalled_step = 1e-11;

class FlowRunner {
 public:
  FlowRunner(const Domain& domain, const Resolution& resolution, const RunOptions& options)
      : domain_(domain),
        options_(options),
        closeness_(resolution.closeness),
        stage_(domain, resolution.grid, resolution,
               [&](const Mesh& mesh) { return std::make_unique<flow::ComputedFlow>(domain, mesh); }),
        water_(static_cast<flow::ComputedFlow&>(*stage_.water)),
        solute_(domain.water_only ? nullptr : &stage_.system),
        system_(domain, water_, solute_, resolution.closeness),
        stepper_(time::make_ida(system_, longest_step(domain, resolution.closeness.step_tolerance))),
        recorder_(domain, options),
        water_recorder_(domain, stage_.mesh, water_, options.histories),
        gauge_(domain, stage_.mesh, water_.richards(), solute_),
        state_(system_.initial_state()) {
    step_work_ = water_cost * static_cast<double>(stage_.mesh.nodes);
    if (solute_ != nullptr)
      step_work_ +=
          (solute_->is_linear() ? linear_cost : nonlinear_cost) * static_cast<double>(solute_->size());
  }

  Run run() {
    try {
      if (domain_.output.times[0] == 0) record_start();
      for (const Period& period : domain_.periods) cross(period);
    } catch (const time::StepFailure& failure) {
      throw SolveError(fmt::format("the solution cannot be followed beyond time {}: {}",
                                   with_unit(reached_, domain_.units.time),
                                   system_.failure().empty() ? failure.what() : system_.failure()));
    }
    recorder_.finish(run_);
    run_.result.water = water_recorder_.finish();
    if (const auto doubt = water_recorder_.doubt_about_runoff()) run_.result.warnings.push_back(*doubt);
    run_.result.steps = steps_;
    run_.result.unknowns = system_.size();
    run_.bends = gauge_.finish();
    return std::move(run_);
  }

 private:
  void record_start() {
    const std::span<const WaterSample> water = water_recorder_.record_output(system_.water_part(state_));
    if (solute_ != nullptr) recorder_.record_start(stage_, water);
    ++next_output_;
  }

  /// The next output in the period, or else its end, counted from its start.
  double next_stop(const Period& period) const {
    const std::vector<double>& times = domain_.output.times;
    const bool is_inside =
        next_output_ < times.size() && times[next_output_] < period.end * (1 - time_rounding);
    return (is_inside ? times[next_output_] : period.end) - period.start;
  }

  void cross(const Period& period) {
    system_.begin(period);
    if (period.starts_with_jump) {
      if (!system_.take_up_jump(state_)) throw time::StepFailure("its start cannot be solved");
      water_.richards().accept();
    }
    if (solute_ != nullptr) {
      find_variables(0, state_);
      recorder_.begin_period(stage_, 0, closeness_.step_tolerance);
    }
    stepper_->start(state_, next_stop(period));
    const double duration = period.end - period.start;
    const std::size_t last_step = steps_ + most_steps;
    int stalled = 0;
    for (double time = 0; time < duration;) {
      const double stop = next_stop(period);
      const double before = std::exchange(time, stepper_->step(stop));
      water_.richards().accept();
      stalled = time - before > stalled_step * duration ? 0 : stalled + 1;
      if (stalled > most_stalled_steps || steps_ > last_step)
        throw time::StepFailure("its steps have shrunk to nothing");
      reached_ = period.start + time;
      record_step(time, time >= duration);
      const std::vector<double>& times = domain_.output.times;
      while (time >= stop && next_output_ < times.size() &&
             times[next_output_] <= reached_ * (1 + 2 * time_rounding))
        record_output();
    }
    std::ranges::copy(stepper_->state(), state_.begin());
  }

  void find_variables(double time, std::span<const double> state) {
    if (!solute_->find_variables(time, system_.solute_part(state)))
      throw time::StepFailure("an isotherm cannot be inverted");
  }

  void record_step(double time, bool ends_period) {
    water_recorder_.record_step(reached_, system_.water_part(stepper_->state()));
    if (solute_ != nullptr) {
      find_variables(solute_->time() - solute_->period().start, stepper_->state());
      recorder_.record_step(stage_, time, stepper_->order(),
                            ends_period ? PeakTracker::Ending::period : PeakTracker::Ending::none);
      recorder_.note_penetration(stage_);
      for (std::size_t s = 0; s < domain_.species.size(); ++s) {
        const double largest = solute_->largest_concentration(s);
        solute_->note_reached(s, largest);
        recorder_.note_largest(s, largest);
      }
      if (steps_ % steps_between_reports == 0)
        recorder_.note_stored(stage_, system_.solute_part(stepper_->state()));
    }
    if (steps_++ % steps_between_bends == 0) gauge_.note_step();
    run_.work += step_work_;
    if (options_.on_progress && steps_ % steps_between_reports == 0)
      options_.on_progress(reached_ / domain_.end_time, run_.work);
  }

  void record_output() {
    const std::span<const WaterSample> water =
        water_recorder_.record_output(system_.water_part(stepper_->state()));
    if (solute_ != nullptr) recorder_.record_output(stage_, system_.solute_part(stepper_->state()), water);
    gauge_.note_output();
    ++next_output_;
  }

  const Domain& domain_;
  const RunOptions& options_;
  const transport::Closeness& closeness_;
  Stage stage_;
  flow::ComputedFlow& water_;
  transport::System* solute_;
  FlowSystem system_;
  std::unique_ptr<time::DaeStepper> stepper_;
  Recorder recorder_;
  WaterRecorder water_recorder_;
  BendGauge gauge_;
  std::vector<double> state_;
  double step_work_ = 0;
  double reached_ = 0;
  std::size_t steps_ = 0;
  std::size_t next_output_ = 0;
  Run run_;
};

}  // namespace

Run run_with_flow(const Domain& domain, const Resolution& resolution, const RunOptions& options) {
  return FlowRunner(domain, resolution, options).run();
}

}  // namespace seepline::solver
