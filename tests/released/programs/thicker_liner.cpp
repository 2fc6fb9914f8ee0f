// How a landfill's peak falls as its liner thickens: thicker_liner inputs/landfill.yaml
#include <iostream>
#include <seepline/seepline.hpp>

int main(int argc, char** argv) {
  try {
    seepline::Case landfill = seepline::load_case(argc > 1 ? argv[1] : "landfill.yaml");
    for (const double thickness : {2.0, 4.0, 8.0}) {
      landfill.layers[0].thickness = thickness;  // in the case's own units
      landfill.output.depths = {thickness};
      const seepline::Result result = seepline::solve(landfill);
      const seepline::Peak& peak = result.base_peaks[0];
      std::cout << thickness << " m: " << peak.value << " mg/L after " << peak.time << " years\n";
      if (!result.tolerance_met) return 3;
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
