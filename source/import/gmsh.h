#ifndef ledg_import_gmsh_h
#define ledg_import_gmsh_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// Reads the text formats 2.2 and 4.1. GridIn would lose the groups' names and the
  /// curves, and refuses tagged interior lines, and lines that are in two groups. Of a @p
  /// drawing, the text has all elements, in groups or not.
  CoarseMesh
  read_gmsh(const std::string &text, unsigned int dim, bool drawing);

  /// Whether a file of Gmsh has another of its formats.
  bool
  needs_translation(const std::filesystem::path &path);

} // namespace ledg::internal

#endif
