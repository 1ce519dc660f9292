#ifndef ledg_mesh_rings_h
#define ledg_mesh_rings_h

#include "mesh/mesh.h"

namespace ledg::internal
{
  /// Fills a @p triangulation with rings of cells between ascending @p radii. If the
  /// first is 0, five cells fill the middle. The boundary ids are those of deal.II's disc
  /// and annulus.
  void
  fill_rings(dealii::Triangulation<2, 2> &triangulation,
             const std::vector<double>   &radii);
} // namespace ledg::internal

#endif
