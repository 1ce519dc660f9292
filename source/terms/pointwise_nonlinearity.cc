#include "terms/pointwise_nonlinearity.h"

#include "formula/calculus.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  PointwiseNonlinearity::PointwiseNonlinearity(std::shared_ptr<const Nonlinearity> f)
    : degree(f->polynomial_degree())
    , uniform(std::move(f))
  {}

  PointwiseNonlinearity::PointwiseNonlinearity(const Expression &formula)
    : function(std::vector{formula})
    , derivative(std::vector{internal::derivative(formula, variables::u)})
  {
    // For the degree, any number may stand for a factor that depends on x alone.
    std::map<Expression, Expression> coefficients;
    for (const Expression &part : formula.parts())
      if (part.varies_between_points() && !depends_on(part, variables::u))
        coefficients[part] = M_E;
    degree = polynomial_degree(substitute(formula, coefficients));
  }

  bool
  PointwiseNonlinearity::varies() const
  {
    return uniform == nullptr;
  }

  void
  PointwiseNonlinearity::values(const double      *u,
                                const std::size_t *points,
                                double            *f,
                                const std::size_t  n)
  {
    if (!function)
      return uniform->values(u, f, n);
    std::array<const double *, variables::first_stored> inputs{};
    inputs[variables::u] = u;
    for (std::size_t d = 0; d < coordinates.size(); ++d)
      {
        inputs[d] = coordinates[d];
        if (points == nullptr || coordinates[d] == nullptr)
          continue;
        gathered[d].resize(n);
        std::transform(points, points + n, gathered[d].begin(), [&](const std::size_t p) {
          return coordinates[d][p];
        });
        inputs[d] = gathered[d].data();
      }
    function->evaluate(inputs.data(), &f, n);
  }

  void
  PointwiseNonlinearity::slopes(const double *u, double *slope, const std::size_t n)
  {
    if (!derivative)
      {
        std::transform(u, u + n, slope, [this](const double value) {
          return finite_slope(*uniform, value);
        });
        return;
      }
    std::array<const double *, variables::first_stored> inputs{};
    std::copy(coordinates.begin(), coordinates.end(), inputs.begin());
    inputs[variables::u] = u;
    derivative->evaluate(inputs.data(), &slope, n);
    std::replace_if(
      slope, slope + n, [](const double value) { return !std::isfinite(value); }, 0.);
  }
} // namespace ledg::internal
