#ifndef ledg_mesh_holes_h
#define ledg_mesh_holes_h

#include "mesh/mesh.h"

namespace ledg::internal
{
  /// Whether the way from the first vertex of a cell's face to its second has the cell on
  /// its left.
  inline bool
  runs_counterclockwise(const unsigned int face)
  {
    return face == 1 || face == 2;
  }

  /// Marks the coarse faces that lie around a hole, by their indices.
  std::vector<bool>
  faces_of_holes(const dealii::Triangulation<2, 2> &triangulation);

  /// Gives each edge `outer` or `holes` as its last name, unless some edge has that name
  /// already, or lies partly on both.
  void
  name_outer_and_holes(const dealii::Triangulation<2, 2> &triangulation,
                       EdgeNames                         &edges);
} // namespace ledg::internal

#endif
