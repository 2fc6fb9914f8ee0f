#include "results/curves.hpp"

#include <algorithm>
#include <cmath>

namespace seepline {

std::vector<std::size_t> plotted(std::size_t count, std::size_t most) {
  std::vector<std::size_t> positions;
  const std::size_t shown = std::min(count, most);
  for (std::size_t i = 1; i <= shown; ++i) positions.push_back((i * count + shown - 1) / shown - 1);
  if (shown > 2) positions[0] = 0;
  return positions;
}

void thin(Curve& curve) {
  std::vector<double>& x = curve.x;
  std::vector<double>& c = curve.concentration;
  if (x.size() < 3) return;
  const double highest = std::ranges::max(c);
  std::size_t kept = 0;
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (i + 1 < x.size() && x[i + 1] > x[kept]) {
      const double line = std::lerp(c[kept], c[i + 1], (x[i] - x[kept]) / (x[i + 1] - x[kept]));
      const double allowed = std::min(1e-4 * highest, 2e-3 * std::abs(c[i]) + 1e-9 * highest);
      if (std::abs(line - c[i]) <= allowed &&
          x[i + 1] - x[kept] < std::min(x.back() / 50, std::abs(x[i]) / 4))
        continue;
    }
    ++kept;
    x[kept] = x[i];
    c[kept] = c[i];
  }
  x.resize(kept + 1);
  c.resize(kept + 1);
}

}  // namespace seepline
