#ifndef ledg_import_import_h
#define ledg_import_import_h

#include "import/coarse_mesh.h"
#include "import/task.h"

namespace ledg::internal
{
  /// Reads the task's file, whatever its format, and gives its mesh: scaled, in the first
  /// coordinates, and without unused vertices. Gmsh and Python run on the first rank.
  std::shared_ptr<const CoarseMesh>
  import_mesh(const ImportTask &task);
} // namespace ledg::internal

#endif
