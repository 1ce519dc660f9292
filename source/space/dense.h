#ifndef ledg_space_dense_h
#define ledg_space_dense_h

#include <cstddef>
#include <vector>

namespace ledg::internal
{
  /// A matrix that is stored by rows, or its transpose.
  struct DenseView
  {
    const double *entries;
    std::size_t   n_rows, n_columns;
    bool          is_transposed = false;

    /// The view of the transpose.
    DenseView
    transposed() const
    {
      return {entries, n_columns, n_rows, !is_transposed};
    }
  };

  /// c = a b, or c += a b.
  void
  multiply(const DenseView &a, const DenseView &b, double *c, bool add = false);

  /// a b, by BLAS, for large matrices.
  std::vector<double>
  product_of(const DenseView &a, const DenseView &b);
} // namespace ledg::internal

#endif
