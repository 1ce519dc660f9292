#ifndef ledg_import_coarse_mesh_h
#define ledg_import_coarse_mesh_h

#include "base/position.h"

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace ledg::internal
{
  /// A mesh as a file gives it.
  struct CoarseMesh
  {
    using Corners = std::vector<unsigned int>;

    std::vector<Position> vertices;
    /// Triangles, or cells with their corners in deal.II's order, of either orientation.
    std::vector<Corners> cells;
    /// The groups that a face is in, by its sorted corners. A negative group has only its
    /// name, and any other goes by its number too.
    std::map<Corners, std::set<int>> face_groups;
    std::map<int, std::string>       group_names;
    /// The same for each cell, or none.
    std::vector<std::set<int>> cell_groups;
    std::map<int, std::string> region_names;
    /// By name. They need be no vertices.
    std::map<std::string, std::set<Position>> points;
    /// Equally spaced points along the sides that are not straight, from the lower vertex
    /// to the higher.
    std::map<Corners, std::vector<Position>> curves;

    /// Of the solid whose face it is.
    std::optional<double> thickness;
    /// Each goes on from the file's name, like " has 2 pieces."
    std::vector<std::string> notes, warnings;
  };

  /// The @p corners in ascending order, which is the key of a face.
  CoarseMesh::Corners
  sorted(CoarseMesh::Corners corners);

  /// Reorders corners that go around a plate's cell, or around two faces of a hexahedron,
  /// to deal.II's order; and back.
  CoarseMesh::Corners
  ring_order(CoarseMesh::Corners corners);

  /// A side of a plate's cell, with its lower vertex first.
  struct Side
  {
    std::array<unsigned int, 2> ends;
    /// How many cells have it, and the first two of them.
    unsigned int                n_cells;
    std::array<unsigned int, 2> cells;
  };

  /// All sides of a plate's cells, sorted by their ends.
  std::vector<Side>
  sides_of(const CoarseMesh &mesh);

  /// The two ends of a side, and any points of its curve between them.
  std::vector<Position>
  points_along(const CoarseMesh &mesh, unsigned int from, unsigned int to);

  /// Gives a side the curve through these @p points, unless they lie on a straight line.
  void
  add_curve(CoarseMesh           &mesh,
            unsigned int          from,
            unsigned int          to,
            std::vector<Position> points);

  /// Applies a map to the vertices, the curves and the named points.
  void
  transform(CoarseMesh &mesh, const std::function<Position(const Position &)> &map);

  /// Drops repeated cells and unused vertices.
  void
  tidy(CoarseMesh &mesh);

  /// Cuts every cell into quadrilaterals through its centre and the middles of its sides,
  /// if there is a triangle. The new vertices come last.
  void
  split_triangles(CoarseMesh &mesh);
} // namespace ledg::internal

#endif
