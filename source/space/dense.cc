#include "space/dense.h"

#include "base/with_constant.h"
#include "space/tile.h"

#include <Epetra_BLAS.h>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// The most entries of b that stay in the second-level cache.
    constexpr std::size_t cached_entries = 40000;

    /// The tile that fits in the registers.
    constexpr int most_rows    = tile_lanes == 8 ? 6 : 3;
    constexpr int most_vectors = 4;

    /// The rows from @p row on, in the columns [first, end). The last vector may overlap
    /// the one before.
    template <int rows, int vectors>
    [[gnu::flatten]] void
    multiply_tile(const DenseView  &a,
                  const DenseView  &b,
                  const std::size_t row,
                  const std::size_t first,
                  const std::size_t end,
                  double           *c,
                  const bool        add)
    {
      const auto each = [&](const auto &action) {
#pragma GCC unroll 6
        for (int r = 0; r < rows; ++r)
#pragma GCC unroll 4
          for (int v = 0; v < vectors; ++v)
            action(r, v, v + 1 < vectors ? first + v * tile_lanes : end - tile_lanes);
      };
      const std::size_t n     = b.n_columns;
      const std::size_t down  = a.is_transposed ? 1 : a.n_columns;
      const std::size_t along = a.is_transposed ? a.n_rows : 1;

      std::array<std::array<Lanes<tile_lanes>, vectors>, rows> sums{};
      if (add)
        each([&](const int r, const int v, const std::size_t j) {
          sums[r][v].values = Lanes<tile_lanes>::read(c + (row + r) * n + j);
        });
      const double *left  = a.entries + row * down;
      const double *right = b.entries;
      for (std::size_t k = 0; k < a.n_columns; ++k, left += along, right += n)
        each([&](const int r, const int v, const std::size_t j) {
          sums[r][v].values += left[r * down] * Lanes<tile_lanes>::read(right + j);
        });
      each([&](const int r, const int v, const std::size_t j) {
        Lanes<tile_lanes>::write(sums[r][v].values, c + (row + r) * n + j);
      });
    }

    /// BLAS stores by columns, and so forms cᵀ = bᵀ aᵀ.
    void
    multiply_by_blas(const DenseView &a, const DenseView &b, double *c, const bool add)
    {
      const auto row_length = [](const DenseView &m) {
        return std::max(1, static_cast<int>(m.is_transposed ? m.n_rows : m.n_columns));
      };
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
                         add ? 1. : 0.,
                         c,
                         std::max(1, static_cast<int>(b.n_columns)));
    }
  } // namespace

  std::vector<double>
  product_of(const DenseView &a, const DenseView &b)
  {
    std::vector<double> c(a.n_rows * b.n_columns);
    multiply_by_blas(a, b, c.data(), false);
    return c;
  }

  // BLAS copies both factors first, which does not pay while b fits in the cache.
  void
  multiply(const DenseView &a, const DenseView &b, double *c, const bool add)
  {
    const std::size_t n = b.n_columns;
    if (b.is_transposed || n < tile_lanes || b.n_rows * n > cached_entries)
      return multiply_by_blas(a, b, c, add);

    // Panels of nearly equal width, so that the last has room for its overlap.
    const std::size_t n_vectors = (n + tile_lanes - 1) / tile_lanes;
    const std::size_t n_panels  = (n_vectors + most_vectors - 1) / most_vectors;
    for (std::size_t row = 0; row < a.n_rows; row += most_rows)
      for (std::size_t panel = 0; panel < n_panels; ++panel)
        {
          const std::size_t first = n_vectors * panel / n_panels;
          const std::size_t end   = n_vectors * (panel + 1) / n_panels;
          with_constant<1, most_rows>(
            std::min<std::size_t>(most_rows, a.n_rows - row), [&](auto rows) {
              with_constant<1, most_vectors>(end - first, [&](auto vectors) {
                multiply_tile<decltype(rows)::value, vectors>(
                  a, b, row, first * tile_lanes, std::min(n, end * tile_lanes), c, add);
              });
            });
        }
  }
} // namespace ledg::internal
