#include "modal/quartic_form.h"

#include "base/work.h"

#include <cmath>

namespace ledg::internal
{
  namespace
  {
#ifdef __AVX512F__
    constexpr std::size_t lanes = 16;
#else
    constexpr std::size_t lanes = 8;
#endif
    using Pack [[gnu::vector_size(lanes * sizeof(float)), gnu::may_alias]] = float;

    /// This many modes or rows are worked on at once.
    constexpr std::size_t n_unrolled = 4;

    std::size_t
    padded(const std::size_t n, const std::size_t block)
    {
      return (n + block - 1) / block * block;
    }

    Pack *
    packs(dealii::AlignedVector<float> &floats)
    {
      return reinterpret_cast<Pack *>(floats.data());
    }

    float
    total(const Pack &pack)
    {
      float sum = 0;
      for (std::size_t i = 0; i < lanes; ++i)
        sum += pack[i];
      return sum;
    }

    /// The linear forms' @p values, and the features' @p z.
    void
    evaluate(const Pack       *forms,
             const float      *x,
             const std::size_t n_modes,
             const std::size_t n_blocks,
             Pack             *values,
             Pack             *z)
    {
      for (std::size_t block = 0; block < n_blocks; ++block)
        {
          Pack sums[n_unrolled] = {};
          for (std::size_t m = 0; m < n_modes; m += n_unrolled)
#pragma GCC unroll 4
            for (std::size_t k = 0; k < n_unrolled; ++k)
              sums[k] += *forms++ * x[m + k];
          values[block] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
          z[block]      = values[block] * values[block];
        }
    }

    /// pull = Yᵀ Y z, with each row read once. Returns |Y z|².
    double
    square(const Pack       *matrix,
           const std::size_t n_rows,
           const std::size_t n_blocks,
           const Pack       *z,
           Pack             *z_gradient)
    {
      std::fill_n(z_gradient, n_blocks, Pack{});
      double sum = 0;
      for (std::size_t row = 0; row < n_rows;
           row += n_unrolled, matrix += n_unrolled * n_blocks)
        {
          Pack sums[n_unrolled] = {};
          for (std::size_t b = 0; b < n_blocks; ++b)
#pragma GCC unroll 4
            for (std::size_t k = 0; k < n_unrolled; ++k)
              sums[k] += matrix[k * n_blocks + b] * z[b];
          const std::array y{
            total(sums[0]), total(sums[1]), total(sums[2]), total(sums[3])};
          for (std::size_t b = 0; b < n_blocks; ++b)
            z_gradient[b] +=
              (y[0] * matrix[b] + y[1] * matrix[n_blocks + b]) +
              (y[2] * matrix[2 * n_blocks + b] + y[3] * matrix[3 * n_blocks + b]);
          for (const double value : y)
            sum += value * value;
        }
      return sum;
    }

    /// Half the gradient of pull · z, by mode and lane. It goes backwards, to find the
    /// first blocks in the cache next time.
    void
    spread(const Pack       *forms,
           const Pack       *values,
           const Pack       *z_gradient,
           const std::size_t n_modes,
           const std::size_t n_blocks,
           Pack             *sums)
    {
      std::fill_n(sums, n_modes, Pack{});
      for (std::size_t block = n_blocks; block-- > 0;)
        {
          const Pack factor = z_gradient[block] * values[block];
          for (std::size_t m = 0; m < n_modes; ++m)
            sums[m] += forms[block * n_modes + m] * factor;
        }
    }
  } // namespace

  QuarticForm::QuarticForm(std::vector<double>                     mode_weights,
                           const std::vector<Feature>             &features,
                           const std::vector<std::vector<double>> &rows)
    : weights(std::move(mode_weights))
    , n_features(padded(features.size(), lanes))
    , n_modes(padded(weights.size(), n_unrolled))
    , n_rows(padded(rows.size(), n_unrolled))
    , matrix(n_rows * n_features)
    , x(n_modes)
    , z(n_features)
    , z_gradient(n_features)
    , sums(n_modes * lanes)
  {
    part = &Energy::stretching;
    forms.resize(n_features * n_modes);
    values.resize(n_features);
    for (std::size_t s = 0; s < features.size(); ++s)
      for (std::size_t m = 0; m < weights.size(); ++m)
        forms[(s / lanes * n_modes + m) * lanes + s % lanes] =
          static_cast<float>(features[s][m]);

    for (const std::vector<double> &row : rows)
      for (const double entry : row)
        unit = std::max(unit, std::abs(entry));
    for (std::size_t r = 0; r < rows.size(); ++r)
      for (std::size_t s = 0; s < features.size(); ++s)
        matrix[r * n_features + s] = static_cast<float>(rows[r][s] / unit);
  }

  double
  QuarticForm::add_gradient(double /*time*/,
                            const std::vector<double> &q,
                            std::vector<double>       &gradient)
  {
    // It is homogeneous, so any amplitude and unit fits the range of floats.
    double size = 0;
    for (std::size_t m = 0; m < q.size(); ++m)
      size = std::max(size, std::abs(q[m] / weights[m]));
    if (size == 0)
      return 0;
    for (std::size_t m = 0; m < q.size(); ++m)
      {
        // The square of a smaller share would be a subnormal number, which is slow.
        const double share = q[m] / weights[m] / size;
        x[m]               = std::abs(share) < 1e-12 ? 0 : static_cast<float>(share);
      }

    count_work(static_cast<double>(n_features * (n_modes + n_rows)) / 8);
    const std::size_t n_blocks = n_features / lanes;
    evaluate(packs(forms), x.data(), n_modes, n_blocks, packs(values), packs(z));
    const double energy =
      square(packs(matrix), n_rows, n_blocks, packs(z), packs(z_gradient)) / 2;
    spread(
      packs(forms), packs(values), packs(z_gradient), n_modes, n_blocks, packs(sums));
    const double factor = std::pow(unit * size, 2) * size;
    for (std::size_t m = 0; m < q.size(); ++m)
      gradient[m] += 2 * factor * total(packs(sums)[m]) / weights[m];
    return factor * size * energy;
  }
} // namespace ledg::internal
