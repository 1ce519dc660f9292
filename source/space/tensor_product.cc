#include "space/tensor_product.h"

#include "base/with_constant.h"
#include "space/sizes.h"
#include "space/tile.h"

namespace ledg::internal
{
  namespace
  {
    /// Kernels are compiled for up to this many more points than nodes.
    constexpr int max_extra_points = 3;

    /// Along x, the lanes run through the result: out = in · transpose.
    template <int n_in, int n_out>
    [[gnu::flatten]] void
    along_x(const double     *transpose,
            const double     *in,
            double           *out,
            const std::size_t n_slabs)
    {
      const auto multiply =
        [&](auto tile, const std::ptrdiff_t row, const std::ptrdiff_t column) {
          tile.template add_product<n_in>(in + row * n_in, transpose + column, n_out);
          tile.store(out + row * n_out + column, n_out);
        };
      const auto     n_rows = static_cast<std::ptrdiff_t>(n_slabs);
      std::ptrdiff_t row    = 0;
      for (; row + 4 <= n_rows; row += 4)
        for_each_tile<4, n_out>(multiply, row);
      for (; row < n_rows; ++row)
        for_each_tile<1, n_out>(multiply, row);
    }

    /// Along y and z, they run through the directions before: out = matrix · in.
    template <int n_in, int n_out, std::ptrdiff_t stride>
    [[gnu::flatten]] void
    across_x(const double     *matrix,
             const double     *in,
             double           *out,
             const std::size_t n_slabs)
    {
      for (std::size_t s = 0; s < n_slabs;
           ++s, in += n_in * stride, out += n_out * stride)
        for_each_tile<n_out, stride>(
          [&](auto tile, const std::ptrdiff_t row, const std::ptrdiff_t column) {
            tile.template add_product<n_in>(matrix + row * n_in, in + column, stride);
            tile.store(out + row * stride + column, stride);
          });
    }

    template <int n_in, int n_out>
    auto
    kernel_along(const unsigned int direction)
    {
      constexpr int n = std::min(n_in, n_out);
      return std::array{along_x<n_in, n_out>,
                        across_x<n_in, n_out, n>,
                        across_x<n_in, n_out, power(n, 2)>}[direction];
    }
  } // namespace

  TensorProduct::TensorProduct(const LineMatrix &matrix, const unsigned int dim)
    : matrix(matrix)
    , transpose(matrix.transposed())
  {
    const int  small    = static_cast<int>(std::min(matrix.n_rows, matrix.n_columns));
    const int  large    = static_cast<int>(std::max(matrix.n_rows, matrix.n_columns));
    const bool expands  = matrix.n_rows > matrix.n_columns;
    const bool compiled = small >= 2 && small <= max_degree + 1 && large > small &&
                          large <= small + max_extra_points;

    // Expanding from z down to x, and shrinking from x up to z, keeps the strides small.
    for (int d = 0; d < static_cast<int>(dim); ++d)
      {
        Kernel kernel = nullptr;
        if (compiled)
          with_constant<2, max_degree + 1>(small, [&](auto n) {
            with_constant<n + 1, n + max_extra_points>(large, [&](auto m) {
              constexpr int nodes = decltype(n)::value;
              kernel = expands ? kernel_along<nodes, m>(d) : kernel_along<m, nodes>(d);
            });
          });
        const unsigned int stride  = power(small, d);
        const unsigned int n_slabs = power(large, static_cast<int>(dim) - 1 - d);
        passes.insert(expands ? passes.begin() : passes.end(), {stride, n_slabs, kernel});
      }
  }

  void
  TensorProduct::apply(const double *in, double *out, const std::size_t n_cells) const
  {
    for (std::size_t p = 0; p < passes.size(); ++p)
      {
        const Pass       &pass    = passes[p];
        const std::size_t n_slabs = n_cells * pass.n_slabs;
        double           *target  = out;
        if (p + 1 < passes.size())
          {
            scratch[p].resize(
              std::max(scratch[p].size(), n_slabs * matrix.n_rows * pass.stride));
            target = scratch[p].data();
          }
        if (pass.kernel == nullptr)
          apply_slowly(pass, in, target, n_slabs);
        else
          pass.kernel(
            (pass.stride == 1 ? transpose : matrix).entries.data(), in, target, n_slabs);
        in = target;
      }
  }

  void
  TensorProduct::apply_slowly(const Pass       &pass,
                              const double     *in,
                              double           *out,
                              const std::size_t n_slabs) const
  {
    const double *entries = matrix.entries.data();
    for (std::size_t s = 0; s < n_slabs; ++s)
      for (std::size_t i = 0; i < matrix.n_rows; ++i)
        for (std::size_t j = 0; j < pass.stride; ++j)
          {
            double sum = 0;
            for (std::size_t k = 0; k < matrix.n_columns; ++k)
              sum += entries[i * matrix.n_columns + k] *
                     in[(s * matrix.n_columns + k) * pass.stride + j];
            *out++ = sum;
          }
  }
} // namespace ledg::internal
