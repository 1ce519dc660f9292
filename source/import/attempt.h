#ifndef ledg_import_attempt_h
#define ledg_import_attempt_h

#include "import/drawing_body.h"
#include "import/flaws.h"
#include "import/mesh_source.h"
#include "import/tiny_edges.h"

namespace ledg::internal
{
  /// The mesh from one run of Gmsh, and what is wrong with it.
  struct MeshAttempt
  {
    /// Collapses the tiny edges of a plate's mesh, and finds its flaws. Edges that the
    /// run uses stay.
    void
    inspect(const GmshFile &file, const DrawingBody &body, const MeshSource &source);

    CoarseMesh mesh;
    /// Why the mesh cannot be used. It is empty if it can.
    std::string           failure;
    std::vector<Flaw>     flaws      = {};
    std::vector<TinyEdge> tiny_edges = {};
    /// Those along the curves around the plate's surfaces, as their points.
    std::vector<std::vector<Position>> sides = {};
  };
} // namespace ledg::internal

#endif
