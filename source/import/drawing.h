#ifndef ledg_import_drawing_h
#define ledg_import_drawing_h

#include "import/coarse_mesh.h"
#include "import/mesh_source.h"
#include "import/sketch.h"

#include <mpi.h>

namespace ledg::internal
{
  /// What the readers of a file need besides.
  struct ImportTask
  {
    const MeshSource &source;
    unsigned int      dim;
    MPI_Comm          communicator;
    /// It gets the number of cells before they are made, and may throw.
    std::function<void(double)> check_size;
  };

  /// Has Gmsh mesh a .geo, STEP or BREP file, in the file's own unit. It does so again,
  /// with smaller cells wherever they are flawed.
  CoarseMesh
  mesh_drawing(const ImportTask &task);

  /// The same for the plate within a sketch's curves.
  CoarseMesh
  mesh_sketch(const Sketch &sketch, const ImportTask &task);
} // namespace ledg::internal

#endif
