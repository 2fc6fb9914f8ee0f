/// A CXTFIT file, block by block.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "input/import/cxtfit.hpp"
#include "model/limits.hpp"

namespace seepline::input::cxtfit {
namespace {

class CaseReader {
 public:
  explicit CaseReader(Records& file) : file_(file) {}

  Input read() {
    read_model();
    if (is_inverse()) read_search();
    file_.next(2);
    add_parameters(input_.has_two_phases() ? std::vector{"v", "D", "R", "beta", "omega", "mu1", "mu2"}
                                           : std::vector{"v", "D", "R", "mu1"},
                   is_inverse());
    read_inlet();
    read_initial();
    read_production();
    is_inverse() ? read_data() : read_grid();
    return std::move(input_);
  }

 private:
  bool is_inverse() const { return input_.inverse == 1; }

  void read_model() {
    input_.title = file_.next(1).line("the title");
    const std::string more = file_.next().line("the second title");
    input_.title += input_.title.empty() || more.empty() ? more : "; " + more;
    input_.inverse = file_.next(1).whole("INVERSE", -1, 1);
    input_.mode = file_.whole("MODE", 1, 8);
    if (input_.mode > 2)
      input_.mode.refuse("the stream-tube (stochastic) models, 3 to 8, are not imported",
                         "MODE 1 and 2 are. 'solve sweep' can draw v, D and R at random.");
    input_.reduction = file_.whole("NREDU", 0, 3);
    input_.concentration_kind = file_.next(1).whole("MODC", 1, 6);
    input_.length = input_.has_two_phases() || input_.reduction > 1 ? file_.number("ZL") : Field{1, "ZL"};
    if (input_.length <= 0)
      input_.length.refuse(spelt(input_.length) + " is out of range", "It must be above 0.");
  }

  void read_search() {
    input_.iterations = file_.next(2).whole("MIT", 0, 1'000'000'000);
    has_bounds_ = file_.whole("ILMT", 0, 1).is_on();
    fits_inlet_ = file_.whole("MASS", 0, 1).is_on();
    if (!input_.has_two_phases()) return;
    input_.nonequilibrium_kind = file_.next(1).whole("MNEQ", 0, 3);
    input_.decay_kind = file_.whole("MDEG", 0, 3);
    if (input_.nonequilibrium_kind != 3 && (input_.nonequilibrium_kind != 0 || input_.decay_kind < 2)) return;
    const Field share = input_.mobile_water = file_.next(1).number("PHIM");
    if (share <= 0 || share > 1)
      share.refuse(spelt(share) + " is out of range", "It must be above 0, and at most 1.");
  }

  /// A row of values and then, if they may be fitted, one of flags and two of bounds.
  void add_parameters(const std::vector<const char*>& names, bool has_flags) {
    const std::size_t known = input_.parameters.size();
    for (const char* name : names) input_.parameters.push_back({file_.number(name)});
    file_.end_row();
    const auto read_row = [&](Field Parameter::*member) {
      file_.next();
      for (Parameter& one : std::span(input_.parameters).subspan(known))
        one.*member = member == &Parameter::is_fitted ? file_.whole(one.start.name, 0, 1)
                                                      : file_.number(one.start.name);
      file_.end_row();
    };
    if (has_flags) read_row(&Parameter::is_fitted);
    if (!has_flags || !has_bounds_) return;
    read_row(&Parameter::low);
    read_row(&Parameter::high);
  }

  std::vector<Knot> read_steps(const char* count_name, const char* value_name, const char* place_name,
                               bool is_profile) {
    const std::size_t count = file_.next().whole(count_name, 1, limits::layers).count();
    std::vector<Knot> steps;
    while (steps.size() < count) {
      const Field value = file_.next().number(value_name);
      const Field place = file_.number(place_name);
      file_.end_row();
      if (steps.empty() ? place < 0 || (is_profile && place > 0) : place <= steps.back().at)
        place.refuse("this step is out of order",
                     "The first begins at 0, and each other after the one before.");
      steps.push_back({place, value});
    }
    if (steps[0].at > 0) steps.insert(steps.begin(), {0, steps[0].value.becomes(0)});
    return steps;
  }

  void read_exponential(Course& course) {
    course.kind = Course::Kind::exponential;
    course.level = file_.next().number("the constant");
    course.amplitude = file_.number("the exponential's factor");
    course.rate = file_.number("the exponential's rate");
  }

  void read_inlet() {
    Course& inlet = input_.inlet;
    const Field mode = inlet.mode = file_.next(2).whole("MODB", 0, 6);
    if (mode == 6)
      mode.refuse("an inlet function that is compiled into CXTFIT (6) is not imported",
                  "Use 0 here, and give the imported case's top a table.");
    if (mode == 4) inlet.steps = read_steps("NPULSE", "PULSE", "TPULSE", false);
    if (mode == 5) read_exponential(inlet);
    if (mode == 0 || mode > 3) return;
    file_.next();
    add_parameters(mode == 1   ? std::vector{"mass"}
                   : mode == 2 ? std::vector{"c0"}
                               : std::vector{"c0", "duration"},
                   fits_inlet_);
  }

  void read_initial() {
    Course& initial = input_.initial;
    const Field mode = initial.mode = file_.next(2).whole("MODI", 0, 4);
    if (mode == 1) initial.steps = {{0, file_.next().number("CINI")}};
    if (mode == 2) initial.steps = read_steps("NINI", "CINI", "ZINI", true);
    if (mode == 3) read_exponential(initial);
    if (mode != 4) return;
    initial.kind = Course::Kind::spike;
    initial.mass = file_.next().number("the spike's mass");
    initial.place = file_.number("the spike's depth");
    initial.steps = {{0, file_.number("CINI")}};
    if (initial.place < 0) initial.place.refuse("this lies above the top", "Give 0 or more.");
  }

  void read_production() {
    Course& first = input_.production;
    Course& second = input_.immobile_production;
    const Field mode = first.mode = file_.next(2).whole("MODP", 0, 3);
    bool differs = mode == 1;
    if (mode == 1) first.steps = {{0, file_.next().number("GAMMA1")}};
    if (mode == 2) {
      differs = file_.next().whole("MPRO", 0, 1).is_on();
      first.steps = read_steps("NPRO1", "GAMMA1", "ZPRO1", true);
    }
    if (mode == 3) {
      // With two phases, a line that holds MPRO alone may come first.
      Records ahead = file_;
      const std::string_view line = trimmed(ahead.next().peek());
      if (line == "0" || line == "1") differs = file_.next().whole("MPRO", 0, 1).is_on();
      read_exponential(first);
    }
    if (!input_.has_two_phases()) return;
    second = first;
    if (differs && mode == 1) second.steps = {{0, file_.next().number("GAMMA2")}};
    if (differs && mode == 2) second.steps = read_steps("NPRO2", "GAMMA2", "ZPRO2", true);
    if (differs && mode == 3) read_exponential(second);
  }

  void read_data() {
    const Field layout = file_.next(2).whole("INPUTM", 0, 3);
    const Field common = layout == 1 || layout == 2 ? file_.next().number(layout == 1 ? "Z" : "T") : Field{};
    const char* measured = "C, or the closing row of zeros";
    for (file_.next(1);; file_.next()) {
      const Field depth = layout == 3   ? file_.fixed("Z, or the closing row of zeros", 1)
                          : layout == 1 ? common
                                        : file_.number("Z, or the closing row of zeros");
      const Field time = layout == 3   ? file_.fixed("T", 2)
                         : layout == 2 ? common
                                       : file_.number("T, or the closing row of zeros");
      const Field value = layout == 3                 ? file_.fixed(measured, 0)
                          : input_.iterations.is_on() ? file_.number(measured)
                                                      : Field{};
      file_.end_row();
      if (!input_.values.empty() && value == 0 && (layout == 1 || depth == 0) && (layout == 2 || time == 0))
        return;
      for (Field place : {depth, time}) {
        place.name = place.offset == depth.offset ? "Z" : "T";
        if (place < 0) place.refuse(spelt(place) + " is out of range", "It must be 0 or more.");
      }
      if (input_.values.size() == limits::imported_points)
        time.refuse(fmt::format("the data are over the limit of {} rows", limits::imported_points),
                    "Use fewer.");
      input_.depths.push_back(depth);
      input_.times.push_back(time);
      input_.values.push_back(value);
    }
  }

  void read_grid() {
    input_.depth_axis = {file_.next(2).whole("NZ", 1, limits::axis_points), file_.number("DZ"),
                         file_.number("ZI")};
    input_.time_axis = {file_.whole("NT", 1, limits::axis_points), file_.number("DT"), file_.number("TI")};
    file_.number("MPRINT");
  }

  Records& file_;
  Input input_;
  bool has_bounds_ = false;
  bool fits_inlet_ = false;
};

}  // namespace

std::vector<Input> read(const Source& source) {
  Records file(source);
  const Field count = file.next().whole("NCASE", 1, limits::imported_cases);
  std::vector<Input> inputs;
  while (inputs.size() < count.count()) inputs.push_back(CaseReader(file).read());
  // A few stray lines often follow the last case, and no case is as short as this.
  constexpr long most_stray_lines = 15;
  inputs.back().unread =
      count.becomes(std::ranges::count(trimmed(file.rest()), '\n') > most_stray_lines ? 1 : 0);
  return inputs;
}

}  // namespace seepline::input::cxtfit
