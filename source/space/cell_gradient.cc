#include "space/cell_gradient.h"

#include "base/arrays.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/tensor.h>

namespace ledg::internal
{
  CellGradient::CellGradient(const Space &space)
    : space(space)
    , slopes(space.degree + 1, space.degree + 1)
  {
    const std::vector<double> &nodes = space.nodes.points;
    const auto                 basis =
      dealii::Polynomials::generate_complete_Lagrange_basis({nodes.begin(), nodes.end()});
    std::vector<double> jet(2);
    for (unsigned int i = 0; i <= space.degree; ++i)
      for (unsigned int j = 0; j <= space.degree; ++j)
        {
          basis[j].value(nodes[i], jet);
          slopes(i, j) = jet[1];
        }
    if (space.mesh.box)
      return;

    // The mapping has at most the cells' degree.
    const MappedPoints mapped = space.map(nodes);
    for (unsigned int i = 0; i < space.dim; ++i)
      for (unsigned int j = 0; j < space.dim; ++j)
        inverse[i][j] =
          apply_along(slopes, mapped.coordinates[i].data(), space.n_unknowns, j);
    for (std::size_t p = 0; p < space.n_unknowns; ++p)
      {
        // The identity fills the directions beyond the dimension.
        dealii::Tensor<2, 3> jacobian = dealii::unit_symmetric_tensor<3>();
        for (unsigned int i = 0; i < space.dim; ++i)
          for (unsigned int j = 0; j < space.dim; ++j)
            jacobian[i][j] = inverse[i][j][p];
        jacobian = invert(jacobian);
        for (unsigned int i = 0; i < space.dim; ++i)
          for (unsigned int j = 0; j < space.dim; ++j)
            inverse[i][j][p] = jacobian[i][j];
      }
  }

  std::array<std::vector<double>, 3>
  CellGradient::operator()(const Chunk &chunk, const double *values) const
  {
    std::array<std::vector<double>, 3> gradient;
    std::fill_n(gradient.begin(), space.dim, std::vector<double>(chunk.size));
    for (unsigned int i = 0; i < space.dim; ++i)
      {
        const std::vector<double> along = apply_along(slopes, values, chunk.size, i);
        if (space.mesh.box)
          add_multiple(1 / space.mesh.box->cell_size(i),
                       along.data(),
                       chunk.size,
                       gradient[i].data());
        else
          for (unsigned int j = 0; j < space.dim; ++j)
            for (std::size_t p = 0; p < chunk.size; ++p)
              gradient[j][p] += along[p] * inverse[i][j][chunk.first + p];
      }
    return gradient;
  }
} // namespace ledg::internal
