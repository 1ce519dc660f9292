#ifndef ledg_import_drawing_body_h
#define ledg_import_drawing_body_h

#include "import/gmsh.h"

namespace ledg::internal
{
  /// The part of a meshed drawing that is the beam, the plate or the 3D body.
  struct DrawingBody
  {
    /// Finds it. Throws an InputError if the drawing is a solid other than a flat plate.
    DrawingBody(const GmshFile &file, unsigned int dim);

    /// Its mesh, in this or another @p file of the same drawing. Without groups, edges go
    /// by the numbers of their curves.
    CoarseMesh
    mesh_in(GmshFile file) const;

    unsigned int dim;
    /// The numbers of its entities of that dimension.
    std::set<long> entities;
    /// If it is a face of a solid: the surfaces of the opposite face, and the thickness.
    std::set<long>        opposite;
    std::optional<double> thickness;
    /// Each goes on from the file's name.
    std::vector<std::string> warnings;
  };

  /// The numbers of the curves that bound some surfaces.
  std::set<long>
  curves_around(const GmshFile &file, const std::set<long> &surfaces);
} // namespace ledg::internal

#endif
