#include "terms/mean_value.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ledg::internal
{
  // Gauss is exact for a polynomial. Anything else is bisected, with a rule that has the
  // ends among its points, so that no kink can hide next to one.
  MeanValue::MeanValue(Function f, const std::optional<unsigned int> degree)
    : f(std::move(f))
    , is_exact(degree.has_value())
    , rule(degree ? gauss_rule(*degree / 2 + 1) : lobatto_rule(7))
  {}

  void
  MeanValue::apply_rule(const double      *a,
                        const double      *b,
                        const std::size_t *owners,
                        double            *mean,
                        const std::size_t  n)
  {
    points.resize(n);
    values.resize(n);
    std::fill_n(mean, n, 0.);
    for (std::size_t q = 0; q < rule.points.size(); ++q)
      {
        const double s      = rule.points[q];
        const double weight = rule.weights[q];
#pragma omp simd
        for (std::size_t i = 0; i < n; ++i)
          points[i] = a[i] + s * (b[i] - a[i]);
        f(points.data(), owners, values.data(), n);
#pragma omp simd
        for (std::size_t i = 0; i < n; ++i)
          mean[i] += weight * values[i];
      }
  }

  MeanValue::Pieces
  MeanValue::bisect(const Pieces &pieces,
                    const double  share,
                    const double  scale,
                    const bool    last,
                    double       *mean)
  {
    const std::size_t   n = pieces.a.size();
    std::vector<double> middle(n);
    std::vector<double> left(n);
    std::vector<double> right(n);
    for (std::size_t i = 0; i < n; ++i)
      middle[i] = (pieces.a[i] + pieces.b[i]) / 2;
    apply_rule(pieces.a.data(), middle.data(), pieces.owner.data(), left.data(), n);
    apply_rule(middle.data(), pieces.b.data(), pieces.owner.data(), right.data(), n);

    Pieces halves;
    for (std::size_t i = 0; i < n; ++i)
      {
        const double better = (left[i] + right[i]) / 2;
        const double error  = std::abs(better - pieces.mean[i]);
        // A small error that halving does not lessen is the formula's own round-off.
        const bool is_noise = error < 1e-9 * scale && error > pieces.parent_error[i] / 2;
        const bool is_accurate = !(share * error > 2e-15 * scale);
        if (last || is_noise || is_accurate)
          mean[pieces.owner[i]] += share * better;
        else
          {
            halves.a.insert(halves.a.end(), {pieces.a[i], middle[i]});
            halves.b.insert(halves.b.end(), {middle[i], pieces.b[i]});
            halves.mean.insert(halves.mean.end(), {left[i], right[i]});
            halves.owner.insert(halves.owner.end(), 2, pieces.owner[i]);
            halves.parent_error.insert(halves.parent_error.end(), 2, error);
          }
      }
    return halves;
  }

  void
  MeanValue::compute(const double *a, const double *b, double *mean, const std::size_t n)
  {
    apply_rule(a, b, nullptr, mean, n);
    if (is_exact)
      return;

    double scale = 0;
    for (std::size_t i = 0; i < n; ++i)
      scale = std::max({scale, std::abs(mean[i]), std::abs(values[i])});

    Pieces pieces{{a, a + n},
                  {b, b + n},
                  {mean, mean + n},
                  std::vector<std::size_t>(n),
                  std::vector(n, std::numeric_limits<double>::max())};
    std::iota(pieces.owner.begin(), pieces.owner.end(), 0);
    std::fill_n(mean, n, 0.);
    // A jump is located to the last digit. A formula that is rough everywhere is given
    // up.
    constexpr int         max_depth        = 50;
    constexpr std::size_t most_pieces_each = 256;
    for (int depth = 0; !pieces.a.empty(); ++depth)
      {
        const bool is_last = depth == max_depth || pieces.a.size() > most_pieces_each * n;
        pieces             = bisect(pieces, std::ldexp(1., -depth), scale, is_last, mean);
      }
  }
} // namespace ledg::internal
