#ifndef ledg_import_blended_cell_h
#define ledg_import_blended_cell_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// The shape of a triangle or a quadrilateral in the x-y plane, blended from its curved
  /// sides.
  class BlendedCell
  {
  public:
    /// Takes the curves of a @p cell's sides from the @p mesh.
    BlendedCell(const CoarseMesh &mesh, const CoarseMesh::Corners &cell);

    /// The image of a point of the unit triangle or square.
    Position
    at(const Position &local) const;

    /// In a ring.
    std::vector<Position> corners;

  private:
    /// A side lies s (1 - s) b(s) off its chord. These are b at its inner nodes.
    std::vector<std::vector<Position>> bulges;
  };
} // namespace ledg::internal

#endif
