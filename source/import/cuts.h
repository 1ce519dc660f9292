#ifndef ledg_import_cuts_h
#define ledg_import_cuts_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// If the cells of a mesh in the first @p dim coordinates are not all joined, the end
  /// of a sentence that says so.
  std::string
  find_cut(const CoarseMesh &mesh, unsigned int dim);
} // namespace ledg::internal

#endif
