#include "solver/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "domain/properties.hpp"
#include "model/labels.hpp"
#include "solver/peak_tracker.hpp"
#include "support/kernels.hpp"
#include "support/subnormals.hpp"
#include "support/worst.hpp"
#include "time/stepper.hpp"
#include "transport/sampler.hpp"

namespace seepline::study {
namespace {

template <class Test>
bool any_reaction(const Case& problem, const Test& test) {
  return std::ranges::any_of(problem.layers, [&](const Layer& layer) {
    return std::ranges::any_of(reactions_in(problem, layer), [&](const Reaction* one) { return test(*one); });
  });
}

/// By a law, whose pace is not known beforehand.
bool may_be_produced(const Case& problem, std::size_t species) {
  return any_reaction(problem, [&](const Reaction& reaction) {
    return std::ranges::any_of(reaction.changes, [&](const Reaction::Change& change) {
      return change.species == species && reaction.law && (change.amount > 0 || reaction.reads_time);
    });
  });
}

std::unique_ptr<time::Stepper> make_stepper(space::System& system, double step_tolerance, bool fixed_steps) {
  const Case& problem = system.problem();
  if (fixed_steps) return time::make_backward_euler(system, problem.solver.time_step);
  // A formula in t can switch on while nothing else is happening, and a long step would miss it.
  const bool reads_time = any_reaction(problem, [](const Reaction& one) { return one.reads_time; });
  const double longest_step = reads_time ? end_time(problem) / 50 * std::pow(step_tolerance, 0.2) : 0;
  return problem.solver.integrator == Integrator::ida ? time::make_ida(system, longest_step)
                                                      : time::make_cvode(system, longest_step);
}

Watch make_watch(const Case& problem, const std::vector<Slab>& slabs, const std::vector<double>& depths) {
  std::vector<bool> produced;
  for (std::size_t s = 0; s < problem.species.size(); ++s) produced.push_back(may_be_produced(problem, s));
  std::vector<Watch::Item> items;
  for (const double depth : depths) {
    const bool is_end = depth == 0 || depth == depths.back();
    for (std::size_t s = 0; s < problem.species.size(); ++s) {
      const double own = initial_concentration(problem, slabs, depth, s);
      const double opening = opening_concentration(problem, slabs, depth, s);
      items.push_back({std::max(own, opening), problem.output.limit[s], produced[s] || is_end,
                       produced[s] && opening == own});
    }
  }
  return Watch(std::move(items));
}

class Runner {
 public:
  Runner(const Case& problem, const space::Resolution& resolution, const RunOptions& options)
      : case_(problem),
        resolution_(resolution),
        options_(options),
        slabs_(resolution.grid.slabs),
        species_(problem.species.size()),
        system_(problem, resolution),
        sampler_(system_),
        depths_(watched_depths(problem)),
        probes_(system_.mesh(), depths_),
        profile_probes_(system_.mesh(), options.profile_depths),
        watch_(make_watch(problem, slabs_, depths_)),
        plotted_times_(plotted(problem.output.times.size(), most_profiles)),
        plotted_depths_(plotted(depths_.size(), options.histories ? most_histories : 0)),
        values_(depths_.size() * species_),
        tails_(system_.mesh().elements * species_),
        output_tails_(tails_.size()) {}

  Run run() {
    run_.result = blank_result(case_, slabs_);

    state_ = system_.initial_state();
    record_start();
    try {
      integrate();
    } catch (const time::StepFailure& failure) {
      const std::string suspect = system_.suspect();
      throw SolveError(fmt::format(
          "the solution cannot be followed beyond time {}: {}", with_unit(reached_, case_.units.time),
          suspect.empty() || options_.fixed_steps ? failure.what() + ("\n" + suspect) : suspect));
    }
    run_.courses = watch_.courses();
    for (std::size_t i = 0; i < run_.courses.size(); ++i) {
      run_.result.largest[i % species_] =
          std::max(run_.result.largest[i % species_], run_.courses[i].peak.value);
    }
    set_least_scales(case_, run_.result);
    run_.tails = as_shares(tails_);
    run_.output_tails = as_shares(output_tails_);
    run_.result.unknowns = system_.size();
    run_.result.mass_balance_error = mass_balance_error(run_.result);
    std::ranges::for_each(run_.result.histories, thin);
    return std::move(run_);
  }

 private:
  void integrate() {
    const std::unique_ptr<time::Stepper> stepper =
        make_stepper(system_, resolution_.step_tolerance, options_.fixed_steps);
    const double quiet = resolution_.wait;
    const double step_work = static_cast<double>(system_.size() + 100) * (system_.is_linear() ? 1 : 10);
    double last_jump = 0;
    for (const Period& period : periods_of(case_)) {
      const double duration = period.end - period.start;
      if (period.starts_with_jump) last_jump = period.start;
      system_.begin(period);
      watch_.begin(period.start, quiet - (period.start - last_jump), resolution_.step_tolerance);
      observe(0, state_, 0, false);
      offer_given_ends();
      stepper->start(state_, duration);
      int stalled = 0;
      const std::size_t last_step = run_.result.steps + 1'000'000;
      for (double time = 0; time < duration;) {
        const double before = std::exchange(time, stepper->step());
        stalled = time - before > 1e-13 * time ? 0 : stalled + 1;
        if (stalled > 50) throw time::StepFailure("its steps have shrunk to nothing");
        if (run_.result.steps > last_step && !options_.fixed_steps)
          throw time::StepFailure(
              "it has taken a million steps. Check the units of the smallest and largest values.");
        if (stalled == 0) system_.forget_failure();
        reached_ = period.start + time;
        record_outputs(*stepper, time, time >= duration);
        observe(time, stepper->state(), stepper->order(), time >= duration);
        if (run_.result.steps++ % 4 == 0) note_sizes(reached_ - last_jump >= quiet ? &tails_ : nullptr);
        for (std::size_t s = 0; s < species_ && run_.result.steps % 32 == 0; ++s)
          note_stored(s, sampler_.budget(stepper->state(), s).stored, run_.result);
        run_.work += step_work;
        if (options_.on_progress && (run_.result.steps % 16 == 0 || step_work > 1e5)) {
          options_.on_progress(reached_ / end_time(case_), run_.work);
        }
      }
      note_sizes(nullptr);
      std::ranges::copy(stepper->state(), state_.begin());
    }
  }

  void find_variables(double time, std::span<const double> state) {
    if (!system_.find_variables(time, state)) throw time::StepFailure("an isotherm cannot be inverted");
  }

  void observe(double time, std::span<const double> state, int order, bool ends_period) {
    find_variables(time, state);
    probes_.concentrations(system_, values_);
    watch_.add(time, values_, order, ends_period);
    for (std::size_t i = 0; i < run_.result.histories.size(); ++i) {
      Curve& curve = run_.result.histories[i];
      if (curve.x.size() == curve.x.capacity() && curve.x.size() > 10'000) thin(curve);
      curve.x.push_back(system_.period().start + time);
      curve.concentration.push_back(values_[plotted_depths_[i / species_] * species_ + curve.species]);
    }
  }

  void offer_given_ends() {
    for (const std::size_t probe : {std::size_t{0}, probes_.size() - 1}) {
      const int end = probes_.place(probe).end;
      for (std::size_t s = 0; s < species_ && end >= 0 && system_.ends().at(end).is_given(); ++s) {
        watch_.offer(probe * species_ + s, system_.period().start, values_[probe * species_ + s]);
      }
    }
  }

  void note_sizes(std::vector<double>* tails) {
    const space::Mesh& mesh = system_.mesh();
    for (std::size_t s = 0; s < species_; ++s) {
      const double* c = &system_.variables()[s * mesh.nodes];
      const double largest = space::largest_magnitude(mesh.nodes, c);
      system_.note_reached(s, largest);
      if (tails == nullptr && reached_ < system_.period().end) continue;
      run_.result.largest[s] = std::max(run_.result.largest[s], largest);
      for (std::size_t element = 0; element < mesh.elements && tails != nullptr && mesh.degree() > 1;
           ++element) {
        double& tail = (*tails)[element * species_ + s];
        tail = worst_of(tail, mesh.element.tail(c + element * mesh.degree()));
      }
    }
  }

  std::vector<double> as_shares(const std::vector<double>& tails) const {
    std::vector<double> shares(tails.size() / species_);
    for (std::size_t i = 0; i < tails.size(); ++i) {
      if (tails[i] > 0)
        shares[i / species_] = std::max(shares[i / species_], tails[i] / run_.result.largest[i % species_]);
    }
    return shares;
  }

  void record_start() {
    Result& result = run_.result;
    for (const std::size_t depth : plotted_depths_) {
      for (std::size_t s = 0; s < species_; ++s) result.histories.push_back({s, depths_[depth]});
    }
    for (std::size_t s = 0; s < species_; ++s) result.largest[s] = largest_given(case_, slabs_, s);
    if (case_.output.times[0] > 0) return;
    set_initial_outputs(case_, slabs_, options_.profile_depths, result);
    for (std::size_t s = 0; s < species_; ++s) {
      result.budgets[s].stored = result.budgets[s].initial = system_.initial_masses()[s][0];
    }
    next_output_ = 1;
  }

  void record_outputs(time::Stepper& stepper, double time, bool ends_period) {
    Result& result = run_.result;
    const Period& period = system_.period();
    for (; next_output_ < result.times.size(); ++next_output_) {
      const double output = result.times[next_output_];
      if (ends_period ? !period.has_reached(output) : output - period.start > time) return;
      const double local = std::min(output - period.start, time);
      stepper.interpolate(local, state_);
      find_variables(local, state_);
      const auto samples =
          std::span(result.samples).subspan(next_output_ * result.peaks.size(), result.peaks.size());
      const std::vector<double> end_fluxes = sampler_.samples(probes_, samples);
      for (std::size_t s = 0; s < species_; ++s) {
        result.budgets[next_output_ * species_ + s] = sampler_.budget(state_, s);
        result.flux_scales[s] = std::max(result.flux_scales[s], end_fluxes[s]);
      }
      note_sizes(&output_tails_);
      if (profile_probes_.size() > 0 && std::ranges::binary_search(plotted_times_, next_output_))
        record_profiles(output);
    }
  }

  void record_profiles(double time) {
    std::vector<double> values(profile_probes_.size() * species_);
    profile_probes_.concentrations(system_, values);
    for (std::size_t s = 0; s < species_; ++s) {
      Curve& curve = run_.result.profiles.emplace_back(Curve{s, time, options_.profile_depths});
      for (std::size_t i = s; i < values.size(); i += species_) curve.concentration.push_back(values[i]);
    }
  }

  const Case& case_;
  const space::Resolution& resolution_;
  const RunOptions& options_;
  const std::vector<Slab>& slabs_;
  std::size_t species_;
  space::System system_;
  space::Sampler sampler_;
  std::vector<double> depths_;
  space::Probes probes_;
  space::Probes profile_probes_;
  Watch watch_;
  std::vector<std::size_t> plotted_times_;
  std::vector<std::size_t> plotted_depths_;
  std::vector<double> values_;
  std::vector<double> tails_;  ///< by element, then species
  std::vector<double> output_tails_;
  std::vector<double> state_;
  std::size_t next_output_ = 0;
  double reached_ = 0;
  Run run_;
};

}  // namespace

Run run_once(const Case& problem, const space::Resolution& resolution, const RunOptions& options) {
  const WithoutSubnormals fast;
  return Runner(problem, resolution, options).run();
}

std::vector<double> likely_scales(const Case& problem) {
  const std::vector<Slab> slabs = cut_into_slabs(problem);
  const double until = end_time(problem);
  std::vector<double> scales;
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    double capacity = reservoir_volume(problem.top, s);
    for (const Layer& layer : problem.layers) capacity += linear_capacity(layer, s) * layer.thickness;
    double scale = largest_given(problem, slabs, s);
    for (const Boundary* end : {&problem.top, &problem.bottom}) {
      const double supply =
          end->flux[s].largest_magnitude(until) + end->height[s] * end->increase[s].highest(until);
      scale = std::max({scale, 0.1 * end->concentration[s].highest(until), 1e-4 * supply * until / capacity});
    }
    for (const Layer& layer : problem.layers) {
      for (const Reaction* reaction : reactions_in(problem, layer)) {
        if (reaction->inputs[0] == s) scale = std::max(scale, -1e-4 * reaction->linear.constant * until);
      }
    }
    scales.push_back(scale);
  }
  // A product has no scale until it forms. It is raised as the run goes on.
  const double largest = std::ranges::max(scales);
  for (double& scale : scales) scale = scale > 0 ? scale : largest > 0 ? 1e-4 * largest : 1e-6;
  return scales;
}

}  // namespace seepline::study
