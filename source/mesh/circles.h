#ifndef ledg_mesh_circles_h
#define ledg_mesh_circles_h

#include "mesh/mesh.h"

#include <set>

namespace ledg::internal
{
  /// Lets the cells next to curved edges follow the curve smoothly inside, which the
  /// order of convergence needs.
  void
  blend_curved_cells(dealii::Triangulation<2, 2> &triangulation);

  /// Fits a circle to each connected piece of the edges with these ids, and bends the
  /// piece to it. Only the first @p n_exact_vertices lie on the true curve; the others
  /// are moved there. Throws an InputError if a piece is no circular arc.
  void
  bend_to_circles(dealii::Triangulation<2, 2>  &triangulation,
                  const std::set<unsigned int> &ids,
                  unsigned int                  n_exact_vertices);
} // namespace ledg::internal

#endif
