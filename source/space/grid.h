#ifndef ledg_space_grid_h
#define ledg_space_grid_h

#include "mesh/mesh.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/mapping.h>

namespace ledg::internal
{
  /// A mapping of this @p degree that follows the manifolds, or the @p patches if they
  /// are not null.
  template <int dim>
  std::shared_ptr<const dealii::Mapping<dim>>
  make_mapping(const dealii::Triangulation<dim> &triangulation,
               unsigned int                      degree,
               const Patches                    *patches);

  /// The part of a Space that depends on the dimension at compile time.
  template <int dim>
  struct Grid
  {
    static constexpr int dimension = dim;
    using Cell = typename dealii::DoFHandler<dim>::active_cell_iterator;

    /// Numbers the unknowns. With its nodes at the Gauss points, FE_DGQ has a diagonal
    /// mass matrix.
    Grid(const dealii::Triangulation<dim> &triangulation,
         const unsigned int                degree,
         const Mesh                       &mesh)
      : element(dealii::QGauss<1>(degree + 1))
      , mapping(make_mapping(triangulation, mesh.curved ? degree : 1, mesh.patches.get()))
      , dofs(triangulation)
    {
      dofs.distribute_dofs(element);
      for (const Cell &cell : dofs.active_cell_iterators())
        if (cell->is_locally_owned())
          cells.push_back(cell);
    }

    dealii::FE_DGQArbitraryNodes<dim>           element;
    std::shared_ptr<const dealii::Mapping<dim>> mapping;
    dealii::DoFHandler<dim>                     dofs;
    /// This rank's, in the order of their unknowns.
    std::vector<Cell> cells;
  };

  /// The global index of a cell's first unknown. Its others follow this one.
  template <typename Cell>
  dealii::types::global_dof_index
  first_unknown(const Cell &cell)
  {
    return cell->dof_index(0);
  }
} // namespace ledg::internal

#endif
