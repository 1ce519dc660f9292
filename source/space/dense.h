#ifndef ledg_space_dense_h
#define ledg_space_dense_h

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

  /// c = a b, or c += a b.
  void
  multiply(const DenseView &a, const DenseView &b, double *c, bool add = false);
} // namespace ledg::internal

#endif
