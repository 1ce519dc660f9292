#ifndef ledg_base_arrays_h
#define ledg_base_arrays_h

#include <cstddef>

namespace ledg::internal
{
  /// sum += factor × term. Unlike deal.II's vectors, this has no cost per call.
  inline void
  add_multiple(const double factor, const double *term, const std::size_t n, double *sum)
  {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      sum[i] += factor * term[i];
  }
} // namespace ledg::internal

#endif
