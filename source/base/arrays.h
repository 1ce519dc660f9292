#ifndef ledg_base_arrays_h
#define ledg_base_arrays_h

// Loops for the hot paths. deal.II's own are compiled for the oldest processors, and cost
// more per call.

#include <array>
#include <numeric>

namespace ledg::internal
{
  /// sum += factor × term.
  inline void
  add_multiple(const double factor, const double *term, const std::size_t n, double *sum)
  {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      sum[i] += factor * term[i];
  }

  /// values *= factor.
  inline void
  scale(const double factor, const std::size_t n, double *values)
  {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      values[i] *= factor;
  }

  /// values[i] *= factors[i].
  inline void
  multiply_by(const double *factors, const std::size_t n, double *values)
  {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      values[i] *= factors[i];
  }

  /// Σ a[i] b[i].
  inline double
  dot(const double *a, const double *b, const std::size_t n)
  {
    // Several sums at once hide the latency of an addition.
    std::array<double, 32> sums{};
    std::size_t            first = 0;
    for (; first + sums.size() <= n; first += sums.size())
#pragma GCC unroll 32
      for (std::size_t i = 0; i < sums.size(); ++i)
        sums[i] += a[first + i] * b[first + i];
    return std::inner_product(
      a + first, a + n, b + first, std::accumulate(sums.begin(), sums.end(), 0.));
  }
} // namespace ledg::internal

#endif
