#ifndef ledg_bending_simd_h
#define ledg_bending_simd_h

// The SIMD number type of the matrix-free operator. Include this before any other header
// of deal.II, and never from a public header.
//
// Debian builds deal.II 9.4 without SIMD. We then widen its headers to what the compiler
// targets, and simd_*.cc compile MatrixFree for the wide type. numbers.h is read
// first, so that the default VectorizedArray<double> stays the library's own. With any
// other deal.II, this header only names that default.

#ifdef dealii_vectorization_h
#  error "bending/simd.h must be included before deal.II's headers"
#endif

// GCC 12 finds fault with its own AVX-512 intrinsics.
#if defined(__AVX512F__) && !defined(__clang__)
#  pragma GCC diagnostic push
#  pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#  pragma GCC diagnostic ignored "-Wuninitialized"
#  include <immintrin.h>
#  pragma GCC diagnostic pop
#endif

#include <deal.II/base/config.h>
#include <deal.II/base/numbers.h>

#if DEAL_II_VECTORIZATION_WIDTH_IN_BITS == 0 && !DEAL_II_VERSION_GTE(9, 5, 0) &&         \
  defined(__SSE2__)
#  undef DEAL_II_VECTORIZATION_WIDTH_IN_BITS
#  if defined(__AVX512F__)
#    define DEAL_II_VECTORIZATION_WIDTH_IN_BITS 512
#  elif defined(__AVX__)
#    define DEAL_II_VECTORIZATION_WIDTH_IN_BITS 256
#  else
#    define DEAL_II_VECTORIZATION_WIDTH_IN_BITS 128
#  endif
#  define LEDG_WIDENS_DEAL_II
#endif

#include <deal.II/base/vectorization.h>

namespace ledg::internal
{
#ifdef LEDG_WIDENS_DEAL_II
  using SimdNumber =
    dealii::VectorizedArray<double, DEAL_II_VECTORIZATION_WIDTH_IN_BITS / 64>;
#else
  using SimdNumber = dealii::VectorizedArray<double>;
#endif
} // namespace ledg::internal

#endif
