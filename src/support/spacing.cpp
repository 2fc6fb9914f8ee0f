#include "support/spacing.hpp"

#include <algorithm>

namespace seepline {

void sort_unique(std::vector<double>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

std::vector<double> even_spread(double from, double to, std::size_t count) {
  std::vector<double> values(count, to);
  for (std::size_t i = 0; i + 1 < count; ++i) {
    values[i] = from + (to - from) * static_cast<double>(i) / static_cast<double>(count - 1);
  }
  return values;
}

}  // namespace seepline
