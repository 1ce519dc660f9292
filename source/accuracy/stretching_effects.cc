#include "accuracy/stretching_effects.h"

#include "base/collective.h"
#include "input/material.h"
#include "membrane/stretching.h"
#include "space/cell_gradient.h"
#include "space/nodal_values.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// A loose strip keeps about (width / length)⁴ / 20 of the bound on its energy, and
    /// has (width / length)² / 5 of its squared slopes across it. These limits take in
    /// strips up to a third as wide as long.
    constexpr double energy_of_cylinder     = 1e-3;
    constexpr double slopes_across_cylinder = 0.05;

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

    /// The smaller eigenvalue of the sum of ∇u ⊗ ∇u, over its trace.
    double
    share_across(const Space &space, const Stretching::Slopes &slopes)
    {
      std::array<double, 3> sums{};
      for (const auto &[x, y] : slopes)
        {
          sums[0] += x * x;
          sums[1] += y * y;
          sums[2] += x * y;
        }
      for (double &sum : sums)
        sum = sum_over_ranks(sum, space.communicator);
      const auto [xx, yy, xy] = sums;
      return (1 - std::hypot(xx - yy, 2 * xy) / (xx + yy)) / 2;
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

    /// At the nodes.
    double
    largest_stress(const Space      &space,
                   const Resultants &resultants,
                   const Snapshot   &snapshot)
    {
      double largest = 0;
      for (const Chunk &chunk : space.chunks)
        {
          const Resultants::Arrays values = resultants.at_nodes(snapshot, chunk, false);
          for (std::size_t p = 0; p < chunk.size; ++p)
            largest = std::max(largest, resultants.intensity(values, p));
        }
      return max_over_ranks(largest, space.communicator);
    }
  } // namespace

  double
  largest_slope(const Space &space, const Field &u)
  {
    double largest = 0;
    for (const auto &[x, y] :
         slopes_of(CellQuadrature(space, Membrane::rule_for(space)), u))
      largest = std::max(largest, std::hypot(x, y));
    return max_over_ranks(largest, space.communicator);
  }

  Stretch
  stretch_of(const Settings               &settings,
             const Space                  &space,
             const std::set<unsigned int> &held,
             const Field                  &u,
             const double                  negligible)
  {
    const double bound = bound_on_energy(settings.equation.material, space, u);
    if (bound <= negligible && space.dim > 1)
      return {bound};

    const Stretching::Slopes slopes =
      slopes_of(CellQuadrature(space, Membrane::rule_for(space)), u);
    Membrane::Triples strain;
    Stretching::add_strain(1, slopes, slopes, strain);
    try
      {
        const Membrane          membrane(space, in_plane_material(settings), held, {});
        const Membrane::Triples forces = membrane.relax(strain);
        const double            energy = membrane.energy(strain, forces);
        return {energy,
                membrane.at_nodes(forces),
                energy < energy_of_cylinder * bound &&
                  share_across(space, slopes) < slopes_across_cylinder};
      }
    catch (const InputError &)
      {
        // Of a plate in several loose pieces, only the bound is known.
        return {bound};
      }
  }

  double
  error_of_stress(const Space          &space,
                  const Resultants     &resultants,
                  const State          &state,
                  const MembraneForces &tension,
                  MembraneForces        forces,
                  const double          share)
  {
    if (resultants.names.empty())
      return 0;
    const Resultants stretched = resultants.with_membrane();
    State            hardened  = state;
    hardened *= share;
    for (std::size_t k = 0; k < forces.size(); ++k)
      for (std::size_t i = 0; i < forces[k].nodal.size(); ++i)
        forces[k].nodal[i] = tension[k][i] + share * share * forces[k].nodal[i];

    const double linear = largest_stress(space, stretched, {&state, State(), tension});
    const double better = largest_stress(space, stretched, {&hardened, State(), forces});
    return better > 0 ? std::abs(linear / better - 1) : 0;
  }
} // namespace ledg::internal
