#include "bending/stencil.h"

#include "base/with_constant.h"
#include "space/sizes.h"
#include "space/tile.h"

namespace ledg::internal
{
  namespace
  {
    const double *
    entries_or_null(const LineMatrix &block)
    {
      return block.entries.empty() ? nullptr : block.entries.data();
    }

    template <int dim, int n, int direction>
    [[gnu::flatten]] void
    apply_stencil(const Stencil   &stencil,
                  const Neighbors *neighbors,
                  const Chunk     &chunk,
                  const double    *field,
                  const bool       add,
                  double          *out)
    {
      // Along x, a cell is one matrix, and is multiplied by the block from the right.
      // Along y and z, it is one or more slabs, which are multiplied from the left.
      constexpr std::ptrdiff_t cell_size = power(n, dim);
      constexpr std::ptrdiff_t rows      = direction == 0 ? cell_size / n : n;
      constexpr std::ptrdiff_t columns   = direction == 0 ? n : power(n, direction);

      const double     *lower = entries_or_null(stencil.lower);
      const double     *upper = entries_or_null(stencil.upper);
      const std::size_t end   = chunk.first_cell + chunk.n_cells;
      for (std::size_t cell = chunk.first_cell; cell < end; ++cell, out += cell_size)
        {
          const Neighbors                  next = neighbors[cell];
          const std::array<std::size_t, 3> cells{{cell, next.lower, next.upper}};
          const std::array blocks{entries_or_null(stencil.own[next.kind()]),
                                  next.lower == Neighbors::none ? nullptr : lower,
                                  next.upper == Neighbors::none ? nullptr : upper};

          for (std::ptrdiff_t slab = 0; slab < cell_size; slab += rows * columns)
            for_each_tile<rows, columns>([&](auto                 tile,
                                             const std::ptrdiff_t row,
                                             const std::ptrdiff_t column) {
              double *target = out + slab + row * columns + column;
              if (add)
                tile.load(target, columns);
#pragma GCC unroll 3
              for (int k = 0; k < 3; ++k)
                if (blocks[k] != nullptr)
                  {
                    const double *values = field + cells[k] * cell_size + slab;
                    const double *left   = direction == 0 ? values : blocks[k];
                    const double *right  = direction == 0 ? blocks[k] : values;
                    tile.template add_product<n>(left + row * n, right + column, columns);
                  }
              tile.store(target, columns);
            });
        }
    }
  } // namespace

  StencilKernel
  stencil_kernel(const unsigned int dim,
                 const unsigned int degree,
                 const unsigned int direction)
  {
    return with_constant<1, 3>(dim, [&](auto d) {
      return with_constant<2, max_degree + 1>(degree + 1, [&](auto n) {
        return with_constant<0, decltype(d)::value - 1>(
          direction, [](auto along) -> StencilKernel {
            return apply_stencil<decltype(d)::value, decltype(n)::value, along>;
          });
      });
    });
  }

  unsigned int
  stencil_lanes(const unsigned int degree)
  {
    return with_constant<2, max_degree + 1>(
      degree + 1, [](auto n) -> unsigned int { return Tile<1, n>::width; });
  }
} // namespace ledg::internal
