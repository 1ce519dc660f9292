#include "modal/oscillators.h"

#include <deal.II/base/tensor.h>

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    using Block                    = dealii::Tensor<2, 2>;
    constexpr std::size_t n_points = Oscillators::n_points;

    /// φₖ(Z) = Σ Zⁿ / (n + k)!, by halving Z, the series, and doubling.
    std::array<Block, n_points + 1>
    phi_functions(Block z)
    {
      const int n_halvings = std::max(0, std::ilogb(z.norm()) + 2);
      z *= std::ldexp(1., -n_halvings);
      const Block                       identity({{1, 0}, {0, 1}});
      std::array<double, n_points + 16> inverse_factorials{1};
      for (std::size_t k = 1; k < inverse_factorials.size(); ++k)
        inverse_factorials[k] = inverse_factorials[k - 1] / static_cast<double>(k);

      std::array<Block, n_points + 1> phi;
      Block                           sum;
      for (std::size_t k = inverse_factorials.size(); k-- > 0;)
        {
          sum                        = z * sum + inverse_factorials[k] * identity;
          phi[std::min(k, n_points)] = sum;
        }

      // Above critical damping, the slow decay would drown in the 1 of φ₀. So we follow
      // C = φ₀ - 1, with C(2Z) = 2 C + C².
      const bool creeps = z[1][1] * z[1][1] > -4 * z[0][1] * z[1][0];
      Block      change = z * phi[1];
      for (int round = 0; round < n_halvings; ++round)
        {
          for (std::size_t k = n_points; k > 0; --k)
            {
              sum = phi[0] * phi[k];
              for (std::size_t j = 1; j <= k; ++j)
                sum += inverse_factorials[k - j] * phi[j];
              phi[k] = std::ldexp(1., -static_cast<int>(k)) * sum;
            }
          change = 2. * change + change * change;
          phi[0] = creeps ? identity + change : phi[0] * phi[0];
        }
      return phi;
    }

    /// The derivatives at 0 of the polynomial that is 1 at this point, and 0 at the
    /// others.
    std::array<double, n_points>
    derivatives_of(const std::vector<double> &points, const std::size_t own)
    {
      std::array<double, n_points> derivatives{1};
      for (std::size_t j = 0; j < n_points; ++j)
        for (std::size_t k = n_points; j != own && k-- > 0;)
          derivatives[k] = ((k > 0 ? static_cast<double>(k) * derivatives[k - 1] : 0) -
                            points[j] * derivatives[k]) /
                           (points[own] - points[j]);
      return derivatives;
    }
  } // namespace

  Oscillators::Oscillators(Vector eigenvalues, Vector dampings)
    : eigenvalues(std::move(eigenvalues))
    , dampings(std::move(dampings))
  {}

  const Oscillators::Flow &
  Oscillators::over(const double span)
  {
    if (const auto found = known.find(span); found != known.end())
      return found->second;
    // Steps have few lengths, but the pieces of loads may have any.
    constexpr std::size_t most_kept = 100;
    if (known.size() > most_kept)
      known.clear();

    Flow                                              &flow = known[span];
    std::array<std::array<double, n_points>, n_points> derivatives{};
    for (std::size_t j = 0; j < n_points; ++j)
      derivatives[j] = derivatives_of(rule.points, j);
    for (std::size_t m = 0; m < eigenvalues.size(); ++m)
      {
        // In the variables unit × q and q', the matrix is balanced.
        const double unit = std::max(std::sqrt(eigenvalues[m]), 1 / span);
        const auto   phi  = phi_functions(
          span * Block({{0, unit}, {-eigenvalues[m] / unit, -dampings[m]}}));
        for (const unsigned int row : {0, 1})
          {
            const double back = row == 0 ? 1 / unit : 1;
            flow.of_q[row].push_back(back * phi[0][row][0] * unit);
            flow.of_v[row].push_back(back * phi[0][row][1]);
            for (std::size_t j = 0; j < n_points; ++j)
              {
                double &weight = flow.of_force[j][row].emplace_back();
                for (std::size_t k = 0; k < n_points; ++k)
                  weight += back * span * derivatives[j][k] * phi[k + 1][row][1];
              }
          }
      }
    return flow;
  }

  void
  Oscillators::Flow::advance(Vector &q, Vector &v) const
  {
    // Numbers that have died down below the normal range would slow every step.
    const auto alive = [](const double value) {
      return std::abs(value) < 1e-150 ? 0 : value;
    };
    const std::size_t n = q.size();
#pragma omp simd
    for (std::size_t m = 0; m < n; ++m)
      {
        const double start = q[m];
        q[m]               = alive(of_q[0][m] * start + of_v[0][m] * v[m]);
        v[m]               = alive(of_q[1][m] * start + of_v[1][m] * v[m]);
      }
  }

  void
  Oscillators::Flow::add(const std::size_t point,
                         const Vector     &forces,
                         Vector           &q,
                         Vector           &v) const
  {
    const std::size_t n = q.size();
#pragma omp simd
    for (std::size_t m = 0; m < n; ++m)
      {
        q[m] += of_force[point][0][m] * forces[m];
        v[m] += of_force[point][1][m] * forces[m];
      }
  }
} // namespace ledg::internal
