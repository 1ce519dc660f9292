#ifndef ledg_mesh_gmsh_h
#define ledg_mesh_gmsh_h

#include "mesh/coarse_mesh.h"

namespace ledg::internal
{
  /// Reads the text formats 2.2 and 4.1. GridIn would lose the groups' names, and refuses
  /// tagged interior lines, and lines that are in two groups.
  CoarseMesh
  read_gmsh(const std::filesystem::path &path, unsigned int dim);

  /// How to export a mesh that ledg can use.
  std::string
  export_advice(unsigned int dim);
} // namespace ledg::internal

#endif
