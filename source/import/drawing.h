#ifndef ledg_import_drawing_h
#define ledg_import_drawing_h

#include "import/coarse_mesh.h"
#include "import/sketch.h"
#include "import/task.h"

namespace ledg::internal
{
  /// Has Gmsh mesh a .geo, STEP or BREP file, in the file's own unit. It does so again,
  /// with smaller cells wherever they are flawed.
  CoarseMesh
  mesh_drawing(const ImportTask &task);

  /// Has Gmsh mesh the plate within a sketch's curves, in the same way.
  CoarseMesh
  mesh_sketch(const Sketch &sketch, const ImportTask &task);
} // namespace ledg::internal

#endif
