#include "modal/quadratic_features.h"

#include "base/arrays.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ledg::internal
{
  namespace
  {
    /// A feature adds nothing if the square of its new part is below this. The coupling
    /// has single precision.
    constexpr double least_new_part = 1e-7;

    /// Of two features, as symmetric matrices.
    double
    product(const Feature &a, const Feature &b)
    {
      const double root = dot(a.data(), b.data(), a.size());
      return root * root;
    }
  } // namespace

  FeaturePicker::FeaturePicker(std::vector<Feature> features,
                               const std::size_t    n_preferred)
    : pool(std::move(features))
    , n_preferred(n_preferred)
    , shares(pool.size())
  {
    for (Feature &feature : pool)
      {
        const double square = product(feature, feature);
        scale(square > 0 ? std::pow(square, -0.25) : 0, feature.size(), feature.data());
        left.push_back(square > 0 ? 1 : 0);
      }
  }

  void
  FeaturePicker::pick(const std::size_t count)
  {
    while (picked.size() < count)
      {
        // The weights break the ties of a symmetric plate in the same way on any number
        // of ranks.
        const auto weight_of = [](const std::size_t i) {
          return 1 + 0.01 * std::fmod(0.618034 * static_cast<double>(i), 1.);
        };
        std::size_t best = picked.size();
        if (picked.size() >= n_preferred)
          {
            double most = 0;
            for (std::size_t i = 0; i < pool.size(); ++i)
              if (const double score = left[i] * weight_of(i); score > most)
                std::tie(most, best) = std::pair(score, i);
            if (most < least_new_part)
              return;
          }

        const std::vector<double> known = shares[best];
        const double              root  = std::sqrt(left[best]);
        for (std::size_t i = 0; i < pool.size(); ++i)
          if (left[i] > least_new_part / 100)
            {
              const double rest = product(pool[i], pool[best]) -
                                  dot(shares[i].data(), known.data(), known.size());
              shares[i].push_back(rest / root);
              left[i] -= std::pow(shares[i].back(), 2);
            }
        left[best] = 0;
        pivots.push_back(best);
        picked.push_back(pool[best]);
      }
  }

  std::vector<double>
  FeaturePicker::orthonormal(std::vector<double> values) const
  {
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = (values[k] - dot(shares[pivots[k]].data(), values.data(), k)) /
                  shares[pivots[k]][k];
    return values;
  }

  std::vector<double>
  FeaturePicker::transposed(std::vector<double> values) const
  {
    for (std::size_t k = values.size(); k-- > 0;)
      {
        values[k] /= shares[pivots[k]][k];
        add_multiple(-values[k], shares[pivots[k]].data(), k, values.data());
      }
    return values;
  }
} // namespace ledg::internal
