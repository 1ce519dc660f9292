#ifndef ledg_import_patches_h
#define ledg_import_patches_h

#include "import/blended_cell.h"

namespace ledg::internal
{
  /// The shapes of a 2D mesh's cells, blended from their curved sides. They outlast
  /// splitting and refinement.
  class Patches
  {
  public:
    /// Splits the triangles of @p mesh, and moves the new vertices onto the curves.
    explicit Patches(CoarseMesh &mesh);

    /// Follows deal.II, which may have put a cell's corners in another order.
    void
    reorder(std::size_t                cell,
            const CoarseMesh::Corners &before,
            const CoarseMesh::Corners &after);

    /// The image of a point in a split cell's reference coordinates.
    Position
    at(std::size_t cell, const Position &unit) const;

    /// The lowest degree of the curves.
    std::size_t order = 0;

  private:
    /// A split cell, as a part of a cell of the file.
    struct Piece
    {
      std::size_t element;
      /// Of its corners, in the element.
      std::array<Position, 4> places;
    };

    /// The cells of the file.
    std::vector<BlendedCell> elements;
    std::vector<Piece>       pieces;
  };
} // namespace ledg::internal

#endif
