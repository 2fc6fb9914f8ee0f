/// The largest case that is accepted. docs/case-format.md states these to users.
#pragma once

#include <cstddef>

namespace seepline::limits {

inline constexpr std::size_t case_bytes = 1'000'000;
inline constexpr std::size_t table_bytes = 10'000'000;
inline constexpr std::size_t workbook_bytes = 50'000'000;
inline constexpr std::size_t unpacked_bytes = 200'000'000;  ///< of each part of a workbook that is read
inline constexpr std::size_t sheet_text_bytes =
    50'000'000;  ///< of a sheet's cells, and of the shared strings
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t values = 200'000;  ///< in a case, once its aliases are expanded
inline constexpr std::size_t messages = 100;    ///< errors reported in one run
inline constexpr std::size_t layers = 2'000;
inline constexpr std::size_t species = 100;
inline constexpr std::size_t reactions = 1'000;  ///< in one list
inline constexpr std::size_t output_rows = 5'000'000;
inline constexpr std::size_t axis_points = 1'000'000;
inline constexpr std::size_t cells = 1'000'000;
inline constexpr std::size_t fixed_steps = 10'000'000;
inline constexpr std::size_t runs = 1'000'000;
// Of another program's input.
inline constexpr std::size_t project_bytes = 50'000'000;   ///< of each file of a HYDRUS-1D project
inline constexpr std::size_t imported_points = 100'000;    ///< nodes, print times, or rows of data
inline constexpr std::size_t imported_values = 2'000'000;  ///< in the nodes, and in the records
inline constexpr std::size_t imported_cases = 1'000;
inline constexpr double tightest_tolerance = 1e-10;
inline constexpr double loosest_tolerance = 0.1;

}  // namespace seepline::limits
