#ifndef ledg_import_solid_h
#define ledg_import_solid_h

#include "import/coarse_mesh.h"
#include "import/sketch.h"

namespace ledg::internal
{
  /// What the surface of a solid is, if that is a flat plate.
  struct SolidPlate
  {
    double thickness = 0;
    /// The cells of its two faces.
    std::array<std::vector<std::size_t>, 2> faces;
  };

  /// An end of a side that only one cell has. A closed surface has none.
  std::optional<Position>
  gap_in(const CoarseMesh &surface);

  /// Finds the faces and the thickness of a solid, or throws an InputError that says what
  /// else than a plate it is. Where the cells of a face differ in their groups, there may
  /// be walls inside. If it @p is_faceted, straight sides may stand for curves.
  SolidPlate
  as_plate(const CoarseMesh &surface, bool is_faceted);

  /// A mesh of some of the cells.
  CoarseMesh
  part_of(const CoarseMesh &surface, const std::vector<std::size_t> &cells);

  /// The boundary of a flat mesh with straight sides. Sides in one line become one curve.
  Sketch
  outline_of(const CoarseMesh &face);
} // namespace ledg::internal

#endif
