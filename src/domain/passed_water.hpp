/// The water that has entered since time 0, which can stand for the time.
#pragma once

#include <optional>
#include <vector>

#include "seepline/series.hpp"

namespace seepline {

class PassedWater {
 public:
  /// Only what flows in counts.
  explicit PassedWater(const Series& flow);

  /// The first time by which this much has entered; empty if it never does.
  std::optional<double> time_of(double amount) const;
  /// Each time at which the flow jumps or bends, from 0 on, with the amount by then.
  const std::vector<Series::Point>& knots() const { return knots_; }

 private:
  Series flow_;
  std::vector<Series::Point> knots_;
};

}  // namespace seepline
