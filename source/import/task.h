#ifndef ledg_import_task_h
#define ledg_import_task_h

#include "import/mesh_source.h"

#include <mpi.h>

#include <functional>

namespace ledg::internal
{
  /// A file to import, and what its reader must know of the run.
  struct ImportTask
  {
    const MeshSource &source;
    unsigned int      dim;
    MPI_Comm          communicator;
    /// It gets the number of cells before they are made, and may throw.
    std::function<void(double)> check_size;
  };
} // namespace ledg::internal

#endif
