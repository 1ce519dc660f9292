#ifndef ledg_input_thickness_h
#define ledg_input_thickness_h

#include "import/mesh_source.h"

#include <ledg/app/parameters.h>

#include <mpi.h>

namespace ledg::internal
{
  /// The @p parameters, with the thickness of the solid in their Mesh/File if they have a
  /// Material that gives none.
  Parameters
  with_thickness_of_solid(Parameters                          parameters,
                          const std::shared_ptr<ImportCache> &cache,
                          MPI_Comm                            communicator);
} // namespace ledg::internal

#endif
