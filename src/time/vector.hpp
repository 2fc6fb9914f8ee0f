/// An N_Vector on Eigen. Debian builds SUNDIALS' own without optimisation.
#pragma once

#include <sundials/sundials_nvector.h>

#include <cstddef>
#include <memory>
#include <span>

namespace seepline::time {

struct VectorDeleter {
  void operator()(N_Vector vector) const { N_VDestroy(vector); }
};
using Vector = std::unique_ptr<_generic_N_Vector, VectorDeleter>;

/// What stands for the root mean square, which would average a front's error away over the quiet nodes.
enum class Norm { largest, sum };
Vector make_vector(std::size_t size, SUNContext context, Norm norm = Norm::largest);
std::span<double> values(N_Vector vector);

}  // namespace seepline::time
