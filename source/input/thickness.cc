#include "input/thickness.h"

#include "base/text.h"
#include "input/memory.h"
#include "input/settings.h"
#include "mesh/mesh_file.h"

#include <iomanip>

namespace ledg::internal
{
  Parameters
  with_thickness_of_solid(Parameters                          parameters,
                          const std::shared_ptr<ImportCache> &cache,
                          MPI_Comm                            communicator)
  {
    if (!parameters.get("Material/Thickness").empty() ||
        parameters.get("Material/Young modulus").empty() ||
        parameters.get("Mesh/File").empty())
      return parameters;

    // Any thickness will do to read the other entries.
    Parameters complete = parameters;
    complete.set("Material/Thickness", "1");
    Settings    settings(complete);
    MeshSource &source = settings.mesh.file;
    if (settings.mesh.shape != MeshDescription::Shape::file || settings.mesh.dim != 2)
      return parameters;
    source.cache             = cache;
    source.follows_curvature = settings.has_auto_cells();
    if (const std::optional<double> thickness = thickness_of_solid(
          settings.mesh, communicator, size_check(settings, communicator)))
      parameters.set("Material/Thickness", concat(std::setprecision(12), *thickness));
    return parameters;
  }
} // namespace ledg::internal
