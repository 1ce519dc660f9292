#ifndef ledg_import_cuts_h
#define ledg_import_cuts_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// The end of a sentence that says where the cells of a mesh in the first @p dim
  /// coordinates are not joined. It is empty if they all are.
  std::string
  find_cut(const CoarseMesh &mesh, unsigned int dim);
} // namespace ledg::internal

#endif
