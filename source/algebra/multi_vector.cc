#include "algebra/multi_vector.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "space/tile.h"

namespace ledg::internal
{
  namespace
  {
    const std::vector<double *> &
    columns_of(const MultiVector::Base &vectors)
    {
      return dynamic_cast<const MultiVector &>(vectors).columns;
    }

    // The products below are with a block of a few columns, and are limited by memory.
    // They take rows in runs that keep the block in the cache, and the other factor's
    // columns four at a time. BLAS would first copy both.
    constexpr std::size_t rows_per_run = 512;
    constexpr std::size_t group_size   = 4;
    using ColumnGroup                  = std::array<double *, group_size>;

    /// Columns from @p first on, at a @p row. Beyond the last, @p filler stands in.
    ColumnGroup
    group_of(const std::vector<double *> &columns,
             const std::size_t            first,
             const std::size_t            row,
             double                      *filler)
    {
      ColumnGroup result{};
      for (std::size_t k = 0; k < group_size; ++k)
        result[k] = first + k < columns.size() ? columns[first + k] + row : filler;
      return result;
    }

    using Wide        = Lanes<tile_lanes>;
    using GroupMatrix = std::array<double, group_size * group_size>;

    /// out_j += Σ in_i factors_ij.
    void
    add_combinations(const ColumnGroup in,
                     const GroupMatrix factors,
                     const ColumnGroup out,
                     const std::size_t n)
    {
      std::size_t r = 0;
      for (; r + tile_lanes <= n; r += tile_lanes)
        {
          std::array<Wide, group_size> sums;
#pragma GCC unroll 4
          for (std::size_t j = 0; j < group_size; ++j)
            sums[j].values = Wide::read(out[j] + r);
#pragma GCC unroll 16
          for (std::size_t k = 0; k < group_size * group_size; ++k)
            sums[k % group_size].values +=
              factors[k] * Wide::read(in[k / group_size] + r);
#pragma GCC unroll 4
          for (std::size_t j = 0; j < group_size; ++j)
            Wide::write(sums[j].values, out[j] + r);
        }
      for (; r < n; ++r)
        for (std::size_t k = 0; k < group_size * group_size; ++k)
          out[k % group_size][r] += factors[k] * in[k / group_size][r];
    }

    /// All a_i · b_j.
    GroupMatrix
    products(const ColumnGroup a, const ColumnGroup b, const std::size_t n)
    {
      std::array<Wide, group_size * group_size> sums{};
      std::size_t                               r = 0;
      for (; r + tile_lanes <= n; r += tile_lanes)
#pragma GCC unroll 16
        for (std::size_t k = 0; k < sums.size(); ++k)
          sums[k].values +=
            Wide::read(a[k / group_size] + r) * Wide::read(b[k % group_size] + r);

      GroupMatrix result{};
      for (std::size_t k = 0; k < sums.size(); ++k)
        {
          result[k] = std::inner_product(
            a[k / group_size] + r, a[k / group_size] + n, b[k % group_size] + r, 0.);
          for (int lane = 0; lane < tile_lanes; ++lane)
            result[k] += sums[k].values[lane];
        }
      return result;
    }
  } // namespace

  MultiVector::MultiVector(const Space                  &space,
                           const std::size_t             n_columns,
                           std::shared_ptr<unsigned int> seed)
    : space(space)
    , size(space.n_unknowns)
    , seed(std::move(seed))
  {
    // Columns start on cache lines, and not all in the same set of the cache.
    const std::size_t stride = (size / 8 + 1) / 2 * 16 + 8;
    storage.reset(static_cast<double *>(
                    std::aligned_alloc(64, (n_columns * stride + 8) * sizeof(double))),
                  std::free);
    if (!storage)
      throw std::bad_alloc();
    for (std::size_t k = 0; k < n_columns; ++k)
      columns.push_back(storage.get() + k * stride);
  }

  MultiVector *
  MultiVector::view(const Indices &indices) const
  {
    auto *result = new MultiVector(*this);
    result->columns.clear();
    for (const int index : indices)
      result->columns.push_back(columns.at(index));
    return result;
  }

  MultiVector::Base *
  MultiVector::Clone(const int n_columns) const
  {
    return new MultiVector(space, n_columns, seed);
  }

  MultiVector::Base *
  MultiVector::CloneCopy() const
  {
    Indices all(columns.size());
    std::iota(all.begin(), all.end(), 0);
    return CloneCopy(all);
  }

  MultiVector::Base *
  MultiVector::CloneCopy(const Indices &indices) const
  {
    auto *result = new MultiVector(space, indices.size(), seed);
    for (std::size_t k = 0; k < indices.size(); ++k)
      std::copy_n(columns[indices[k]], size, result->columns[k]);
    return result;
  }

  MultiVector::Base *
  MultiVector::CloneViewNonConst(const Indices &indices)
  {
    return view(indices);
  }

  const MultiVector::Base *
  MultiVector::CloneView(const Indices &indices) const
  {
    return view(indices);
  }

  std::ptrdiff_t
  MultiVector::GetGlobalLength() const
  {
    return static_cast<std::ptrdiff_t>(space.n_global_unknowns);
  }

  int
  MultiVector::GetNumberVecs() const
  {
    return static_cast<int>(columns.size());
  }

  void
  MultiVector::MvTimesMatAddMv(const double alpha,
                               const Base  &a,
                               const Small &b,
                               const double beta)
  {
    if (beta != 1)
      MvScale(beta);
    const std::vector<double *> &in = columns_of(a);
    std::vector<double>          zeros(rows_per_run);
    std::vector<double>          discarded(rows_per_run);
    for (std::size_t row = 0; row < size; row += rows_per_run)
      for (std::size_t j = 0; j < columns.size(); j += group_size)
        for (std::size_t i = 0; i < in.size(); i += group_size)
          {
            GroupMatrix factors{};
            for (std::size_t k = 0; k < factors.size(); ++k)
              if (i + k / group_size < in.size() && j + k % group_size < columns.size())
                factors[k] = alpha * b(static_cast<int>(i + k / group_size),
                                       static_cast<int>(j + k % group_size));
            add_combinations(group_of(in, i, row, zeros.data()),
                             factors,
                             group_of(columns, j, row, discarded.data()),
                             std::min(rows_per_run, size - row));
          }
  }

  void
  MultiVector::MvTransMv(const double alpha, const Base &a, Small &b) const
  {
    const std::vector<double *> &left = columns_of(a);
    std::vector<double>          zeros(rows_per_run);
    std::vector<double>          sums(left.size() * columns.size());
    for (std::size_t row = 0; row < size; row += rows_per_run)
      for (std::size_t j = 0; j < columns.size(); j += group_size)
        for (std::size_t i = 0; i < left.size(); i += group_size)
          {
            const GroupMatrix found = products(group_of(left, i, row, zeros.data()),
                                               group_of(columns, j, row, zeros.data()),
                                               std::min(rows_per_run, size - row));
            for (std::size_t k = 0; k < found.size(); ++k)
              if (i + k / group_size < left.size() && j + k % group_size < columns.size())
                sums[(j + k % group_size) * left.size() + i + k / group_size] += found[k];
          }
    sum_in_place(sums, space.communicator);
    for (std::size_t k = 0; k < sums.size(); ++k)
      b(static_cast<int>(k % left.size()), static_cast<int>(k / left.size())) =
        alpha * sums[k];
  }

  void
  MultiVector::MvAddMv(const double alpha,
                       const Base  &a,
                       const double beta,
                       const Base  &b)
  {
    // What has the factor 0 need not have been set.
    for (std::size_t k = 0; k < columns.size(); ++k)
      {
        const double *x   = columns_of(alpha == 0 ? b : a)[k];
        const double *y   = columns_of(beta == 0 ? a : b)[k];
        double       *out = columns[k];
#pragma omp simd
        for (std::size_t i = 0; i < size; ++i)
          out[i] = alpha * x[i] + beta * y[i];
      }
  }

  void
  MultiVector::MvScale(const double alpha)
  {
    if (alpha == 0)
      MvInit(0);
    else
      MvScale(std::vector(columns.size(), alpha));
  }

  void
  MultiVector::MvScale(const std::vector<double> &alpha)
  {
    for (std::size_t k = 0; k < columns.size(); ++k)
      scale(alpha[k], size, columns[k]);
  }

  void
  MultiVector::MvDot(const Base &a, std::vector<double> &b) const
  {
    for (std::size_t k = 0; k < columns.size(); ++k)
      b[k] = dot(columns_of(a)[k], columns[k], size);
    MPI_Allreduce(
      MPI_IN_PLACE, b.data(), GetNumberVecs(), MPI_DOUBLE, MPI_SUM, space.communicator);
  }

  void
  MultiVector::MvNorm(std::vector<double> &norms) const
  {
    MvDot(*this, norms);
    for (std::size_t k = 0; k < columns.size(); ++k)
      norms[k] = std::sqrt(norms[k]);
  }

  void
  MultiVector::SetBlock(const Base &a, const Indices &indices)
  {
    for (std::size_t k = 0; k < indices.size(); ++k)
      std::memmove(columns[indices[k]], columns_of(a)[k], size * sizeof(double));
  }

  void
  MultiVector::MvRandom()
  {
    for (double *column : columns)
      space.fill_random(column, (*seed)++);
  }

  void
  MultiVector::MvInit(const double alpha)
  {
    for (double *column : columns)
      std::fill_n(column, size, alpha);
  }

  void
  MultiVector::MvPrint(std::ostream &out) const
  {
    out << columns.size() << " fields\n";
  }
} // namespace ledg::internal
