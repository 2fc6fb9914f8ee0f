/// CXTFIT's parameters as the variables of a case, with the ties and the bounds that a fit puts on them.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "input/import/cxtfit.hpp"
#include "seepline/chemistry.hpp"

namespace seepline::input::cxtfit {

inline constexpr Range beta_range{1e-4, 0.9999};

class Variables {
 public:
  Variables(const Input& input, Draft& draft);

  /// The value at the start.
  const Field& operator[](std::string_view name) { return parameter(name).start; }
  bool are_fitted() const;

  void write();
  /// The fit's `parameters`.
  void write_bounds(double last_time);

 private:
  Parameter& parameter(std::string_view name);
  bool acts(const char* name);
  void tie_parameters();
  Range beta_limits();
  Range bounds_of(const Parameter& own, double last_time);

  const Input& input_;
  Draft& draft_;
  std::vector<Parameter> parameters_;
  std::map<std::string, std::string> ties_;  ///< the formulas of those that follow others
};

}  // namespace seepline::input::cxtfit
