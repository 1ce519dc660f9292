#ifndef ledg_import_dxf_h
#define ledg_import_dxf_h

#include "import/drawing.h"

namespace ledg::internal
{
  /// Meshes the plate within the curves of a DXF drawing. Each edge has a number, and the
  /// name of its layer.
  CoarseMesh
  mesh_dxf(const ImportTask &task);
} // namespace ledg::internal

#endif
