#include "space/weighted_mass.h"

#include "base/arrays.h"
#include "space/small_matrices.h"

#include <cmath>

namespace ledg::internal
{
  void
  WeightedMass::set_cell(const Space        &space,
                         const std::size_t   cell,
                         std::vector<double> products)
  {
    const std::size_t n = space.unknowns_per_cell;
    for (std::size_t i = 0; i < n; ++i)
      products[i * n + i] -= space.mass(cell)[i] * nodal[cell * n + i];
    corrections[cell] = std::move(products);
  }

  void
  WeightedMass::add(const Space  &space,
                    const Chunk  &chunk,
                    const double  factor,
                    const double *in,
                    double       *out) const
  {
    if (!nodal.nodal.empty())
      {
        const double *c = &nodal.nodal[chunk.first];
#pragma omp simd
        for (std::size_t i = 0; i < chunk.size; ++i)
          out[i] += factor * c[i] * in[i];
      }
    else if (nodal.uniform != 0)
      add_multiple(factor * nodal.uniform, in, chunk.size, out);

    const std::size_t n = space.unknowns_per_cell;
    for (auto found = corrections.lower_bound(chunk.first_cell);
         found != corrections.end() && found->first < chunk.first_cell + chunk.n_cells;
         ++found)
      {
        const auto &[cell, matrix] = *found;
        const std::size_t first    = (cell - chunk.first_cell) * n;
        for (std::size_t i = 0; i < n; ++i)
          out[first + i] +=
            factor * dot(&matrix[i * n], in + first, n) / space.mass(cell)[i];
      }
  }

  void
  WeightedMass::multiply(const Space &space, const Chunk &chunk, double *x) const
  {
    if (!corrections.empty())
      {
        const std::vector<double> in(x, x + chunk.size);
        std::fill_n(x, chunk.size, 0.);
        add(space, chunk, 1, in.data(), x);
      }
    else if (!nodal.nodal.empty())
      multiply_by(&nodal.nodal[chunk.first], chunk.size, x);
    else if (nodal.uniform != 1)
      internal::scale(nodal.uniform, chunk.size, x);
  }

  // With the matrix W of a cell, (M⁻¹ W)ᵖ = M⁻¹ M^½ (M^-½ W M^-½)ᵖ M^½.
  WeightedMass
  WeightedMass::power(const Space &space, const double exponent) const
  {
    const auto   raised = [&](const double value) { return std::pow(value, exponent); };
    WeightedMass result{{raised(nodal.uniform), nodal.nodal}};
    std::transform(
      nodal.nodal.begin(), nodal.nodal.end(), result.nodal.nodal.begin(), raised);

    const std::size_t n = space.unknowns_per_cell;
    for (auto [cell, matrix] : corrections)
      {
        const double *mass = space.mass(cell);
        for (std::size_t k = 0; k < n * n; ++k)
          matrix[k] = matrix[k] / std::sqrt(mass[k / n] * mass[k % n]) +
                      (k / n == k % n ? nodal[cell * n + k % n] : 0);
        matrix = matrix_function(matrix, raised);
        for (std::size_t k = 0; k < n * n; ++k)
          matrix[k] *= std::sqrt(mass[k / n] * mass[k % n]);
        result.set_cell(space, cell, std::move(matrix));
      }
    return result;
  }

  void
  WeightedMass::scale(const double factor)
  {
    nodal.uniform *= factor;
    internal::scale(factor, nodal.nodal.size(), nodal.nodal.data());
    for (auto &[cell, matrix] : corrections)
      internal::scale(factor, matrix.size(), matrix.data());
  }
} // namespace ledg::internal
