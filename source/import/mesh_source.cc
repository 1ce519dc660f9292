#include "import/mesh_source.h"

#include "import/formats.h"

namespace ledg::internal
{
  bool
  MeshSource::is_drawing() const
  {
    return internal::is_drawing(path);
  }
} // namespace ledg::internal
