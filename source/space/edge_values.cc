#include "space/edge_values.h"

#include "base/collective.h"
#include "formula/calculus.h"
#include "formula/program.h"
#include "space/grid.h"

#include <deal.II/fe/fe_values.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim>
    std::map<unsigned int, EdgeValues>
    local_values(const Grid<dim> &grid, const Expression &formula)
    {
      Program                             program({formula,
                                                   derivative(formula, 0),
                                                   derivative(formula, 1),
                                                   derivative(formula, 2)});
      std::array<double, 4>               jet{};
      const std::array                    outputs{jet.data(), &jet[1], &jet[2], &jet[3]};
      Position                            x{};
      const std::array<const double *, 3> inputs{{x.data(), &x[1], &x[2]}};

      FEFaceValues<dim>                  face(*grid.mapping,
                             grid.element,
                             QGauss<dim - 1>(2),
                             update_quadrature_points | update_normal_vectors);
      std::map<unsigned int, EdgeValues> result;
      for (const auto &cell : grid.cells)
        for (const unsigned int f : cell->face_indices())
          if (cell->at_boundary(f))
            {
              face.reinit(cell, f);
              EdgeValues &edge = result[cell->face(f)->boundary_id()];
              for (const unsigned int p : face.quadrature_point_indices())
                {
                  std::copy_n(&face.quadrature_point(p)[0], dim, x.begin());
                  program.evaluate(inputs.data(), outputs.data(), 1);
                  const Tensor<1, dim> gradient(ArrayView<double>(&jet[1], dim));
                  edge.value = std::max(edge.value, std::abs(jet[0]));
                  edge.slope =
                    std::max(edge.slope, std::abs(gradient * face.normal_vector(p)));
                }
            }
      return result;
    }
  } // namespace

  std::map<unsigned int, EdgeValues>
  edge_values(const Space &space, const Expression &formula)
  {
    auto local =
      space.visit([&](const auto &grid) { return local_values(grid, formula); });
    std::map<unsigned int, EdgeValues> result;
    for (const auto &[id, edge] : space.mesh.edges)
      result[id] = {max_over_ranks(local[id].value, space.communicator),
                    max_over_ranks(local[id].slope, space.communicator)};
    return result;
  }
} // namespace ledg::internal
