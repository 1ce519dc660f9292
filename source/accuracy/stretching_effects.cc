#include "accuracy/stretching_effects.h"

#include "base/collective.h"
#include "input/material.h"
#include "space/cell_gradient.h"
#include "space/nodal_values.h"
#include "terms/stretching.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// At the points of a quadrature.
    Stretching::Slopes
    slopes_of(const CellQuadrature &quadrature, const Field &u)
    {
      const Space        &space = quadrature.space;
      const CellGradient  gradient(space);
      Stretching::Slopes  slopes(quadrature.size(space.whole()));
      std::vector<double> values = quadrature.make_array();
      std::size_t         first  = 0;
      for (const Chunk &chunk : space.chunks)
        {
          const std::array<std::vector<double>, 3> nodal =
            gradient(chunk, u.begin() + chunk.first);
          for (unsigned int d = 0; d < space.dim; ++d)
            {
              quadrature.interpolate(chunk, nodal[d].data(), values.data());
              for (std::size_t p = 0; p < quadrature.size(chunk); ++p)
                slopes[first + p][d] = values[p];
            }
          first += quadrature.size(chunk);
        }
      return slopes;
    }

    /// With no displacement in the plane, the strain is ½ |∇u|² along the slope. No
    /// modulus is above twice the size of the material's.
    double
    bound_on_energy(const Material &material, const Space &space, const Field &u)
    {
      const Expression   t         = material.thickness.value_or(Formula()).expression;
      const Coefficient  stiffness = NodalValues(space)(material.stiffness.derived(
        24. * material.stiffness.expression / (t * t), "a modulus"));
      const CellGradient gradient(space);
      double             sum = 0;
      for (const Chunk &chunk : space.chunks)
        {
          const std::array<std::vector<double>, 3> slopes =
            gradient(chunk, u.begin() + chunk.first);
          for (std::size_t i = 0; i < chunk.size; ++i)
            {
              double strain = 0;
              for (unsigned int d = 0; d < space.dim; ++d)
                strain += slopes[d][i] * slopes[d][i] / 2;
              sum +=
                space.mass(chunk)[i] * stiffness[chunk.first + i] * strain * strain / 2;
            }
        }
      return sum_over_ranks(sum, space.communicator);
    }
  } // namespace

  double
  largest_slope(const Space &space, const Field &u)
  {
    double largest = 0;
    for (const auto &[x, y] :
         slopes_of(CellQuadrature(space, InPlane::rule_for(space)), u))
      largest = std::max(largest, std::hypot(x, y));
    return max_over_ranks(largest, space.communicator);
  }

  double
  stretching_energy(const Settings               &settings,
                    const Space                  &space,
                    const std::set<unsigned int> &held,
                    const Field                  &u,
                    const double                  negligible)
  {
    const double bound = bound_on_energy(settings.equation.material, space, u);
    if (bound <= negligible && space.dim > 1)
      return bound;

    const Stretching::Slopes slopes =
      slopes_of(CellQuadrature(space, InPlane::rule_for(space)), u);
    InPlane::Triples strain;
    Stretching::add_strain(1, slopes, slopes, strain);
    try
      {
        return InPlane(space, in_plane_material(settings), held, {}).energy(strain);
      }
    catch (const InputError &)
      {
        // Of a plate in several loose pieces, only the bound is known.
        return bound;
      }
  }
} // namespace ledg::internal
