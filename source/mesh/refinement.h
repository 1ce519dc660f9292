#ifndef ledg_mesh_refinement_h
#define ledg_mesh_refinement_h

#include "import/patches.h"
#include "mesh/faces.h"

namespace ledg::internal
{
  /// Refines globally, and then the cells that the description names. Vertices stay on
  /// the @p patches, which may be null.
  template <int dim>
  void
  refine(dealii::Triangulation<dim, dim> &triangulation,
         const MeshDescription           &description,
         const Patches                   *patches);

  /// A point of a cell on any level.
  template <typename Cell>
  Position
  point_on(const Patches &patches, Cell cell, Position unit)
  {
    for (; cell->level() > 0; cell = cell->parent())
      unit = {{(unit[0] + child_number(*cell) % 2) / 2,
               (unit[1] + (child_number(*cell) > 1 ? 1 : 0)) / 2}};
    return patches.at(cell->index(), unit);
  }
} // namespace ledg::internal

#endif
