#include "import/mesh_source.h"

#include "base/text.h"
#include "import/formats.h"

namespace ledg::internal
{
  bool
  MeshSource::is_drawing() const
  {
    return internal::is_drawing(path);
  }

  bool
  MeshSource::uses(const std::string &name) const
  {
    return names.count(canonical(name)) > 0;
  }
} // namespace ledg::internal
