#ifndef ledg_import_checks_h
#define ledg_import_checks_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// Turns a flat plate or a straight beam into the first @p dim coordinates. If it was
  /// not there, returns the end of a sentence that says which axes were taken. Throws an
  /// InputError if it is curved.
  std::string
  flatten(CoarseMesh &mesh, unsigned int dim);

  /// If cells touch or overlap without being joined, the end of a sentence that says so.
  std::string
  find_cut(const CoarseMesh &mesh, unsigned int dim);
} // namespace ledg::internal

#endif
