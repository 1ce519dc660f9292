#ifndef ledg_base_dense_h
#define ledg_base_dense_h

#include <cstddef>

namespace ledg::internal
{
  /// A matrix that is stored by rows, or its transpose.
  struct DenseView
  {
    const double *entries;
    std::size_t   n_rows, n_columns;
    bool          is_transposed = false;

    DenseView
    transposed() const
    {
      return {entries, n_columns, n_rows, !is_transposed};
    }
  };

  /// c = a b + keep × c, by BLAS.
  void
  multiply(const DenseView &a, const DenseView &b, double *c, double keep = 0);
} // namespace ledg::internal

#endif
