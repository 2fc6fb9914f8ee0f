/// The loops over a slab's nodes that the step loop spends its time in. No result overlaps an operand.
#pragma once

#include <cstddef>

namespace seepline {

/// sum += factor × a × b
void add_product(std::size_t n, double factor, const double* a, const double* b, double* sum);
/// sum += factor × a
void add_multiple(std::size_t n, double factor, const double* a, double* sum);
/// product ×= a
void multiply(std::size_t n, const double* a, double* product);
/// Σ a × b
double dot(std::size_t n, const double* a, const double* b);
/// Infinite if any is NaN.
double largest_magnitude(std::size_t n, const double* a);

}  // namespace seepline
