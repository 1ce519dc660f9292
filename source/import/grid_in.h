#ifndef ledg_import_grid_in_h
#define ledg_import_grid_in_h

#include "import/coarse_mesh.h"

#include <filesystem>

namespace ledg::internal
{
  /// Reads the formats of deal.II's GridIn, by the file's extension. Boundary ids become
  /// groups.
  template <int dim>
  CoarseMesh
  read_with_grid_in(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
