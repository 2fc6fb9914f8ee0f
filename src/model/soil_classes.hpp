/// The mean parameters of the twelve textural classes, from Carsel and Parrish (1988), Water Resources
/// Research 24, 755.
#pragma once

#include <array>
#include <string_view>

namespace seepline {

struct SoilClass {
  double residual;
  double porosity;
  double alpha;  ///< 1/cm
  double n;
  double conductivity;  ///< cm/d
};

inline constexpr std::array<std::string_view, 12> soil_class_names = {
    "sand",      "loamy_sand",      "sandy_loam", "loam",       "silt", "silt_loam", "sandy_clay_loam",
    "clay_loam", "silty_clay_loam", "sandy_clay", "silty_clay", "clay"};

inline constexpr std::array<SoilClass, 12> soil_classes = {{{0.045, 0.43, 0.145, 2.68, 712.8},
                                                            {0.057, 0.41, 0.124, 2.28, 350.2},
                                                            {0.065, 0.41, 0.075, 1.89, 106.1},
                                                            {0.078, 0.43, 0.036, 1.56, 24.96},
                                                            {0.034, 0.46, 0.016, 1.37, 6},
                                                            {0.067, 0.45, 0.020, 1.41, 10.8},
                                                            {0.100, 0.39, 0.059, 1.48, 31.44},
                                                            {0.095, 0.41, 0.019, 1.31, 6.24},
                                                            {0.089, 0.43, 0.010, 1.23, 1.68},
                                                            {0.100, 0.38, 0.027, 1.23, 2.88},
                                                            {0.070, 0.36, 0.005, 1.09, 0.48},
                                                            {0.068, 0.38, 0.008, 1.09, 4.8}}};

}  // namespace seepline
