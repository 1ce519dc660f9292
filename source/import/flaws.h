#ifndef ledg_import_flaws_h
#define ledg_import_flaws_h

#include "import/coarse_mesh.h"

namespace ledg::internal
{
  /// A place where a drawing's cells must be smaller.
  struct Flaw
  {
    /// They are about a `size` apart.
    std::vector<Position> points;
    /// What the cells there should have.
    double size;
    /// Whether the mesh cannot be used, rather than being poor.
    bool is_fatal;
  };

  /// The cells of a flat mesh that are turned inside out, nearly so, or slivers.
  std::vector<Flaw>
  find_flawed_cells(const CoarseMesh &mesh);

  /// The sides of a drawing's curves that pass another of the @p sides between themselves
  /// and their chords. Each is its points.
  std::vector<Flaw>
  find_crowded_sides(const std::vector<std::vector<Position>> &sides);

  /// Whether a side has a place whose curvature would turn all of it by more than @p
  /// most_turn.
  bool
  turns_sharply(const std::vector<Position> &side, double most_turn);

  /// Asks for cells that grow away from those of the @p sides that are far shorter than
  /// @p largest.
  std::vector<Flaw>
  find_short_sides(const std::vector<std::vector<Position>> &sides, double largest);

  /// Cuts each quadrilateral that has an angle of 175° or more into two triangles.
  void
  split_concave_cells(CoarseMesh &mesh);
} // namespace ledg::internal

#endif
