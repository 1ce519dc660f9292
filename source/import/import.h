#ifndef ledg_import_import_h
#define ledg_import_import_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// Reads the description's file, whatever its format. Gmsh and meshio run on the first
  /// rank, for what ledg and deal.II cannot read themselves.
  CoarseMesh
  import_mesh(const MeshDescription &description, MPI_Comm communicator);

  /// Whether Gmsh makes the mesh from it.
  bool
  is_drawing(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
