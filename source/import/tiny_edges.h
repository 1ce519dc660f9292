#ifndef ledg_import_tiny_edges_h
#define ledg_import_tiny_edges_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// A stretch of the boundary that has become a single vertex.
  struct TinyEdge
  {
    Position vertex;
    double   length;
    /// How far the vertex lies beside the two sides that it now joins, as they were.
    double offset;
  };

  /// Collapses each stretch of the boundary that is shorter than @p least, and far
  /// shorter than the sides at its ends. A whole hole stays, and so do the end of a strip
  /// and an edge in one of the @p used_groups.
  std::vector<TinyEdge>
  collapse_tiny_edges(CoarseMesh &mesh, double least, const std::set<int> &used_groups);
} // namespace ledg::internal

#endif
