#ifndef ledg_space_tile_h
#define ledg_space_tile_h

// Products of small matrices, with the SIMD lanes along the rows. They work inside one
// cell, on deal.II's own layout of a DG vector, so that nothing is gathered or
// transposed.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace ledg::internal
{
#if defined(__AVX512F__)
  constexpr int tile_lanes = 8;
#elif defined(__AVX__)
  constexpr int tile_lanes = 4;
#else
  constexpr int tile_lanes = 2;
#endif

  /// A SIMD vector of @p width doubles.
  template <int width>
  struct Lanes
  {
    // NOLINTNEXTLINE(modernize-use-using): GCC would drop the attribute from an alias.
    typedef double Type __attribute__((vector_size(width * sizeof(double))));
    Type           values;

    /// Loads a vector from any address.
    [[gnu::always_inline]] static Type
    read(const double *source)
    {
      Type result;
      std::memcpy(&result, source, sizeof(Type));
      return result;
    }

    /// Stores a vector at any address.
    [[gnu::always_inline]] static void
    write(const Type result, double *target)
    {
      std::memcpy(target, &result, sizeof(Type));
    }
  };

  /// An integer power at compile time.
  constexpr int
  power(const int base, const int exponent)
  {
    return exponent == 0 ? 1 : base * power(base, exponent - 1);
  }

  /// A part of a matrix, held in registers. Where the lanes do not divide a row, its last
  /// vector overlaps the one before.
  template <int rows, int columns>
  class Tile
  {
  public:
    /// Reads the tile from a matrix.
    [[gnu::always_inline]] void
    load(const double *matrix, const std::ptrdiff_t row_length)
    {
      each([&](const int r, const int v) {
        entries[r][v].values = Lanes<width>::read(matrix + r * row_length + offset(v));
      });
    }

    /// Writes the tile into a matrix.
    [[gnu::always_inline]] void
    store(double *matrix, const std::ptrdiff_t row_length) const
    {
      each([&](const int r, const int v) {
        Lanes<width>::write(entries[r][v].values, matrix + r * row_length + offset(v));
      });
    }

    /// Adds a b, where the rows of a have the length @p inner.
    template <int inner>
    [[gnu::always_inline]] void
    add_product(const double *a, const double *b, const std::ptrdiff_t b_row_length)
    {
#pragma GCC unroll 4
      for (int k = 0; k < inner; ++k)
        each([&](const int r, const int v) {
          entries[r][v].values +=
            a[r * inner + k] * Lanes<width>::read(b + k * b_row_length + offset(v));
        });
    }

    static constexpr int width     = std::min(tile_lanes,
                                          columns >= 8 ? 8 :
                                              columns >= 4 ? 4 :
                                                             2);
    static constexpr int n_vectors = (columns + width - 1) / width;

  private:
    /// The first column of a vector.
    static constexpr int
    offset(const int vector)
    {
      return std::min(vector * width, columns - width);
    }

    /// Calls action(row, vector), unrolled.
    template <typename Action>
    [[gnu::always_inline]] static void
    each(const Action &action)
    {
#pragma GCC unroll 16
      for (int r = 0; r < rows; ++r)
#pragma GCC unroll 4
        for (int v = 0; v < n_vectors; ++v)
          action(r, v);
    }

    std::array<std::array<Lanes<width>, n_vectors>, rows> entries{};
  };

  /// Covers a matrix with tiles that fit in the registers, and calls
  /// action(tile of zeros, first row, first column) for each.
  template <int rows, int columns, typename Action>
  [[gnu::always_inline]] inline void
  for_each_tile(const Action        &action,
                const std::ptrdiff_t row    = 0,
                const std::ptrdiff_t column = 0)
  {
    if constexpr (columns > 3 * tile_lanes)
      {
        constexpr int step    = 2 * tile_lanes;
        constexpr int covered = (columns - tile_lanes - 1) / step * step;
        for (int c = 0; c < covered; c += step)
          for_each_tile<rows, step>(action, row, column + c);
        for_each_tile<rows, columns - covered>(action, row, column + covered);
      }
    else if constexpr (constexpr int most = 12 / Tile<1, columns>::n_vectors; rows > most)
      {
        constexpr int parts   = (rows + most - 1) / most;
        constexpr int step    = (rows + parts - 1) / parts;
        constexpr int covered = rows / step * step;
        for (int r = 0; r < covered; r += step)
          action(Tile<step, columns>(), row + r, column);
        if constexpr (covered < rows)
          action(Tile<rows - covered, columns>(), row + covered, column);
      }
    else
      action(Tile<rows, columns>(), row, column);
  }
} // namespace ledg::internal

#endif
