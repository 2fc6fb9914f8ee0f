/// Independent solves, side by side.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "seepline/solve.hpp"

namespace seepline::study {

/// Calls `work` for each number below `count`, on `options.threads` threads. It is handed options for one
/// thread, through which it is stopped if other work throws. Progress is reported on the calling thread
/// alone.
void for_each_in_parallel(std::size_t count, std::string_view stage, const Options& options,
                          const std::function<void(std::size_t, const Options&)>& work);

}  // namespace seepline::study
