#include "algebra/hermite_matrix.h"

#include "base/gather.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    /// The function @p j of a line, at x in [0, 1]. Degrees 1 and 2 take Bernstein's.
    double
    line_function(const unsigned int degree, const unsigned int j, const double x)
    {
      const double y = 1 - x;
      if (degree < 3)
        return std::pow(x, j) * std::pow(y, degree - j);
      if (j < 4)
        return std::array{
          y * y * (1 + 2 * x), 4 * x * y * y, 4 * x * x * y, x * x * (1 + 2 * y)}[j];
      // (1 - s²)² P''(s): these are orthogonal for a weight close to 1, and so is their
      // curvature.
      const double s = 2 * x - 1;
      return 4 * x * y * std::assoc_legendre(j - 2, 2, s) / (j * j);
    }

    /// The lines of a matrix that hold more than round-off. An entry of line j is at
    /// j × @p step + k × @p along.
    std::vector<unsigned int>
    filled_lines(const double     *entries,
                 const std::size_t n_lines,
                 const std::size_t step,
                 const std::size_t length,
                 const std::size_t along)
    {
      std::vector<double> sizes(n_lines);
      double             *size = sizes.data();
      for (std::size_t k = 0; k < length; ++k)
#pragma omp simd
        for (std::size_t j = 0; j < n_lines; ++j)
          size[j] += std::abs(entries[j * step + k * along]);
      const double round_off = 1e-12 * *std::max_element(sizes.begin(), sizes.end());

      std::vector<unsigned int> lines;
      for (unsigned int j = 0; j < n_lines; ++j)
        if (!(sizes[j] <= round_off))
          lines.push_back(j);
      return lines;
    }

    std::vector<unsigned int>
    all_lines(const std::size_t n)
    {
      std::vector<unsigned int> lines(n);
      std::iota(lines.begin(), lines.end(), 0);
      return lines;
    }
  } // namespace

  HermiteMatrix::HermiteMatrix(const Space &space, const unsigned int n_fields)
    : space(space)
    , n_fields(n_fields)
    , n(space.unknowns_per_cell)
    , basis(n * n, 1.)
    , offsets{0}
  {
    const unsigned int m = space.degree + 1;
    LineMatrix         line(m, m);
    for (unsigned int i = 0; i < m; ++i)
      for (unsigned int j = 0; j < m; ++j)
        line(i, j) = line_function(space.degree, j, space.nodes.points[i]);
    // The tensor product of the line's functions.
    for (std::size_t k = 0; k < n * n; ++k)
      for (std::size_t stride = 1; stride < n; stride *= m)
        basis[k] *= line(k / n / stride % m, k % n / stride % m);

    for (std::size_t k = 0; k < n * n; ++k)
      transposed_basis.push_back(basis[k % n * n + k / n]);

    for (const std::size_t size :
         gather_all(std::vector{space.n_unknowns}, space.communicator))
      offsets.push_back(offsets.back() + size);
  }

  void
  HermiteMatrix::add_diagonal(const double factor, const double *c)
  {
    diagonal.resize(space.n_unknowns);
    for (std::size_t i = 0; i < diagonal.size(); ++i)
      diagonal[i] += c == nullptr ? factor : factor * c[i];
  }

  void
  HermiteMatrix::add_product(const double                    factor,
                             const std::vector<std::size_t> &cells,
                             const std::size_t               n_rows,
                             const double                   *a,
                             const Weights                  &weights)
  {
    const std::size_t size = n_rows * n;
    result.resize(std::max(result.size(), cells.size() * size));
    double *a_in_basis = result.data();
    multiply({a, cells.size() * n_rows, n}, {basis.data(), n, n}, a_in_basis);

    // Side by side, without the functions that the forms do not see.
    std::vector<std::vector<unsigned int>> lines;
    std::vector<std::size_t>               starts{0};
    for (std::size_t c = 0; c < cells.size(); ++c)
      starts.push_back(
        starts.back() +
        lines.emplace_back(filled_lines(a_in_basis + c * size, n, 1, n_rows, n)).size());
    const std::size_t width = starts.back();
    left.resize(n_rows * width);
    right.resize(n_rows * width);
    for (std::size_t c = 0; c < cells.size(); ++c)
      for (std::size_t r = 0; r < n_rows; ++r)
        for (std::size_t j = 0; j < lines[c].size(); ++j)
          left[r * width + starts[c] + j] = a_in_basis[c * size + r * n + lines[c][j]];
    weights(left.data(), width, right.data());

    result.resize(std::max(result.size(), width * width));
    multiply(DenseView{left.data(), n_rows, width}.transposed(),
             {right.data(), n_rows, width},
             result.data());
    for (std::size_t c = 0; c < cells.size(); ++c)
      for (std::size_t d = 0; d < cells.size(); ++d)
        insert(factor,
               {0, cells[c]},
               {0, cells[d]},
               lines[c],
               lines[d],
               result.data() + starts[c] * width + starts[d],
               width);
  }

  void
  HermiteMatrix::add_extras(const std::vector<std::size_t> &extras,
                            const double                   *own,
                            const std::vector<std::size_t> &cells,
                            const double                   *coupling)
  {
    const std::size_t n_rows = extras.size();
    const int         first  = static_cast<int>(n_fields * offsets.back() + 1);
    const std::vector<unsigned int> places(extras.begin(), extras.end());
    for (std::size_t r = 0; r < n_rows; ++r)
      append(first + static_cast<int>(extras[r]),
             first,
             places.data(),
             r + 1,
             1,
             own + r * n_rows);

    right.resize(n_rows * n);
    for (std::size_t c = 0; c < cells.size(); ++c)
      {
        multiply(
          {coupling + c * n_rows * n, n_rows, n}, {basis.data(), n, n}, right.data());
        const std::vector<unsigned int> columns =
          filled_lines(right.data(), n, 1, n_rows, n);
        left.resize(columns.size());
        for (std::size_t r = 0; r < n_rows; ++r)
          {
            std::transform(columns.begin(),
                           columns.end(),
                           left.begin(),
                           [&](const unsigned int j) { return right[r * n + j]; });
            append(first + static_cast<int>(extras[r]),
                   index_of({0, cells[c]}),
                   columns.data(),
                   columns.size(),
                   1,
                   left.data());
          }
      }
  }

  void
  HermiteMatrix::add_block(const double  factor,
                           const Place  &row,
                           const Place  &column,
                           const double *entries)
  {
    if (n_fields == 1 && row.first < column.first)
      return;
    const DenseView change{basis.data(), n, n};
    left.resize(n * n);
    right.resize(n * n);
    multiply({entries, n, n}, change, left.data());
    multiply(change.transposed(), {left.data(), n, n}, right.data());

    const bool                      own = row.first == column.first;
    const std::vector<unsigned int> rows =
      own ? all_lines(n) : filled_lines(right.data(), n, n, n, 1);
    const std::vector<unsigned int> columns =
      own ? rows : filled_lines(right.data(), n, 1, n, n);
    for (std::size_t i = 0; i < rows.size(); ++i)
      for (std::size_t j = 0; j < columns.size(); ++j)
        left[i * n + j] = right[rows[i] * n + columns[j]];
    insert(factor, row, column, rows, columns, left.data(), n);
  }

  void
  HermiteMatrix::insert(const double                     factor,
                        const Place                     &row,
                        const Place                     &column,
                        const std::vector<unsigned int> &rows,
                        const std::vector<unsigned int> &columns,
                        const double                    *entries,
                        const std::size_t                stride)
  {
    const bool own = row.first == column.first && row.field + column.field == 0;
    if (own && row.first >= space.offset && row.first < space.offset + space.n_unknowns)
      {
        own_blocks.resize(space.n_unknowns * n);
        double *block = &own_blocks[(row.first - space.offset) * n];
        for (std::size_t i = 0; i < rows.size(); ++i)
          for (std::size_t j = 0; j < columns.size(); ++j)
            block[rows[i] * n + columns[j]] += factor * entries[i * stride + j];
        return;
      }
    if (n_fields == 1 && row.first < column.first)
      return;

    const int first_row    = index_of(row);
    const int first_column = index_of(column);
    for (std::size_t i = 0; i < rows.size(); ++i)
      append(first_row + static_cast<int>(rows[i]),
             first_column,
             columns.data(),
             n_fields == 1 && own ? i + 1 : columns.size(),
             factor,
             entries + i * stride);
  }

  void
  HermiteMatrix::append(const int           row,
                        const int           first_column,
                        const unsigned int *columns,
                        const std::size_t   length,
                        const double        factor,
                        const double       *entries)
  {
    // Memory that is never touched costs nothing, and growing would copy.
    if (triplets.values.empty())
      {
        const std::size_t likely = space.n_unknowns * (n + 8 * n / (space.degree + 1));
        triplets.rows.reserve(likely);
        triplets.columns.reserve(likely);
        triplets.values.reserve(likely);
      }
    const std::size_t end = triplets.values.size();
    triplets.rows.insert(triplets.rows.end(), length, row);
    triplets.columns.insert(triplets.columns.end(), columns, columns + length);
    triplets.values.insert(triplets.values.end(), entries, entries + length);
    for (std::size_t j = end; j < end + length; ++j)
      {
        triplets.columns[j] += first_column;
        triplets.values[j] *= factor;
      }
  }

  int
  HermiteMatrix::index_of(const Place &place) const
  {
    const auto next = std::upper_bound(offsets.begin(), offsets.end(), place.first);
    const std::size_t start = *std::prev(next);
    return static_cast<int>(n_fields * start + place.field * (*next - start) +
                            place.first - start + 1);
  }

  Triplets
  HermiteMatrix::take()
  {
    diagonal.resize(space.n_unknowns);
    own_blocks.resize(space.n_unknowns * n);
    left.resize(n * n);
    largest_ratio                       = 0;
    const std::vector<unsigned int> all = all_lines(n);
    // The diagonal c becomes Bᵀ M c B in each cell, for the basis B.
    for (const Chunk &chunk : space.chunks)
      for (std::size_t first = chunk.first; first < chunk.first + chunk.size; first += n)
        {
          const double       *mass = space.mass(chunk) + (first - chunk.first);
          std::vector<double> mass_diagonal(n);
          for (std::size_t i = 0; i < n; ++i)
            for (std::size_t j = 0; j < n; ++j)
              {
                left[i * n + j] = mass[i] * diagonal[first + i] * basis[i * n + j];
                mass_diagonal[j] += mass[i] * basis[i * n + j] * basis[i * n + j];
              }
          double *block = &own_blocks[first * n];
          multiply(
            DenseView{basis.data(), n, n}.transposed(), {left.data(), n, n}, block, true);

          const int start = index_of({0, space.offset + first});
          for (std::size_t i = 0; i < n; ++i)
            {
              largest_ratio =
                std::max(largest_ratio, block[i * n + i] / mass_diagonal[i]);
              append(start + static_cast<int>(i),
                     start,
                     all.data(),
                     n_fields == 1 ? i + 1 : n,
                     1,
                     block + i * n);
            }
        }
    diagonal   = std::vector<double>();
    own_blocks = std::vector<double>();
    return std::exchange(triplets, {});
  }

  void
  HermiteMatrix::to_right_side(const double *field, double *right_side) const
  {
    left.resize(space.n_unknowns);
    for (const Chunk &chunk : space.chunks)
      {
        const double *mass     = space.mass(chunk);
        double       *weighted = &left[chunk.first];
#pragma omp simd
        for (std::size_t i = 0; i < chunk.size; ++i)
          weighted[i] = mass[i] * field[chunk.first + i];
      }
    multiply({left.data(), space.n_unknowns / n, n}, {basis.data(), n, n}, right_side);
  }

  void
  HermiteMatrix::to_field(const double *coefficients, double *field) const
  {
    multiply(
      {coefficients, space.n_unknowns / n, n}, {transposed_basis.data(), n, n}, field);
  }
} // namespace ledg::internal
