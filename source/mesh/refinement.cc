#include "mesh/refinement.h"

#include "base/collective.h"
#include "base/versions.h"

#include <deal.II/grid/tria.h>

namespace ledg::internal
{
  template <int dim>
  void
  refine(dealii::Triangulation<dim> &triangulation,
         const MeshDescription      &description,
         const Patches              *patches)
  {
    triangulation.refine_global(description.refinements);
    for (bool flagged = !description.refined.empty(); flagged;)
      {
        flagged = false;
        for (const auto &cell : triangulation.active_cell_iterators())
          if (cell->is_locally_owned() && description.refined.count(cell_key(*cell)) > 0)
            {
              cell->set_refine_flag();
              flagged = true;
            }
        flagged = on_any_rank(flagged, communicator_of(triangulation));
        if (flagged)
          triangulation.execute_coarsening_and_refinement();
      }

    if (patches == nullptr)
      return;
    for (const typename dealii::Triangulation<dim>::cell_iterator &cell :
         triangulation.cell_iterators())
      for (unsigned int v = 0; cell->level() > 0 && v < 4; ++v)
        cell->vertex(v) = point_of<dim>(
          point_on(*patches, cell, {{v % 2 == 1 ? 1. : 0., v > 1 ? 1. : 0.}}));
  }

  template void
  refine(dealii::Triangulation<1> &, const MeshDescription &, const Patches *);
  template void
  refine(dealii::Triangulation<2> &, const MeshDescription &, const Patches *);
  template void
  refine(dealii::Triangulation<3> &, const MeshDescription &, const Patches *);
} // namespace ledg::internal
