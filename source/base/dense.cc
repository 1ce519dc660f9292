#include "base/dense.h"

#include <Epetra_BLAS.h>

#include <algorithm>

namespace ledg::internal
{
  void
  multiply(const DenseView &a, const DenseView &b, double *c, const double keep)
  {
    const auto row_length = [](const DenseView &m) {
      return std::max(1, static_cast<int>(m.is_transposed ? m.n_rows : m.n_columns));
    };
    // BLAS stores by columns, and so forms cᵀ = bᵀ aᵀ.
    Epetra_BLAS().GEMM(b.is_transposed ? 'T' : 'N',
                       a.is_transposed ? 'T' : 'N',
                       static_cast<int>(b.n_columns),
                       static_cast<int>(a.n_rows),
                       static_cast<int>(a.n_columns),
                       1.,
                       b.entries,
                       row_length(b),
                       a.entries,
                       row_length(a),
                       keep,
                       c,
                       std::max(1, static_cast<int>(b.n_columns)));
  }
} // namespace ledg::internal
