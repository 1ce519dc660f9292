#include "problem/material.h"

#include "formula/calculus.h"

#include <cmath>

namespace ledg::internal
{
  bool
  Material::is_plain() const
  {
    return is_isotropic && stiffness.expression.is_constant() && moduli[0].is_constant();
  }

  std::array<Expression, 3>
  Material::moments(const Expression &u, const unsigned int dim) const
  {
    const std::array          curvature = curvature_of(u, dim);
    std::array<Expression, 3> result;
    for (unsigned int i = 0; i < 3; ++i)
      {
        for (unsigned int j = 0; j < 3; ++j)
          result[i] = result[i] + moduli[symmetric_index(i, j)] * curvature[j];
        result[i] = stiffness.expression * result[i];
      }
    return result;
  }

  Symmetric<Expression>
  isotropic_moduli(const Expression &poisson_ratio)
  {
    const Expression deviatoric = (1. - poisson_ratio) / 2.;
    return {{(1. + poisson_ratio) / 2., deviatoric, deviatoric}};
  }

  Elasticity
  orthotropic_elasticity(const std::array<Expression, 2> &young,
                         const Expression                &poisson_ratio,
                         const Expression                &shear,
                         const Expression                &angle)
  {
    const auto &[along, across] = young;
    const Expression mean       = (along + across) / 2.;
    const Expression size = mean / (1. - poisson_ratio * poisson_ratio * across / along);

    // In the grain's axes.
    const Expression coupling = poisson_ratio * across / mean;
    const Expression saddle   = (1. - coupling) / 2.;
    const Expression twist    = shear / size;
    const Expression skew     = (along - across) / (4. * mean);

    // The saddle and the twist turn by twice the angle.
    const Expression c(Operation::cos, {angle * (M_PI / 90)});
    const Expression s(Operation::sin, {angle * (M_PI / 90)});
    return {size,
            {{(1. + coupling) / 2.,
              saddle * c * c + twist * s * s,
              saddle * s * s + twist * c * c,
              skew * c,
              skew * s,
              (saddle - twist) * c * s}}};
  }
} // namespace ledg::internal
