#include "space/edge_values.h"

#include "base/collective.h"
#include "formula/calculus.h"
#include "formula/program.h"
#include "mesh/faces.h"
#include "space/grid.h"

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim>
    EdgeValues
    local_values(const Mesh        &mesh,
                 const Grid<dim>   &grid,
                 const unsigned int edge,
                 Program           &program)
    {
      const FE_Nothing<dim> nothing;
      FEFaceValues<dim>     face(*grid.mapping,
                             nothing,
                             QGauss<dim - 1>(3),
                             update_quadrature_points | update_normal_vectors);
      EdgeValues            result;
      for (const typename Triangulation<dim>::cell_iterator cell : grid.cells)
        for (const unsigned int f : cell->face_indices())
          if (edge_of(mesh, *cell, f) == edge)
            {
              face.reinit(cell, f);
              for (const unsigned int p : face.quadrature_point_indices())
                {
                  std::vector<double> jet = program.at(
                    position_of(face.quadrature_point(p)), region_of(mesh, *cell));
                  const Tensor<1, dim> gradient(ArrayView<double>(&jet[2], dim));
                  result.value = std::max(result.value, std::abs(jet[0]));
                  result.slope = std::max(
                    result.slope, std::abs(gradient * face.normal_vector(p) - jet[1]));
                }
            }
      return result;
    }
  } // namespace

  EdgeValues
  edge_values(const Space       &space,
              const unsigned int edge,
              const Expression  &formula,
              const Expression  &slope,
              const double       time)
  {
    Program program({formula,
                     slope,
                     derivative(formula, 0),
                     derivative(formula, 1),
                     derivative(formula, 2)});
    program.set_time(time);
    const EdgeValues local = space.visit(
      [&](const auto &grid) { return local_values(space.mesh, grid, edge, program); });
    return {max_over_ranks(local.value, space.communicator),
            max_over_ranks(local.slope, space.communicator)};
  }
} // namespace ledg::internal
