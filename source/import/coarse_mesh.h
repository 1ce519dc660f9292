#ifndef ledg_import_coarse_mesh_h
#define ledg_import_coarse_mesh_h

#include "mesh/mesh.h"

#include <set>

namespace ledg::internal
{
  /// A mesh as a file gives it.
  struct CoarseMesh
  {
    using Corners = std::vector<unsigned int>;

    std::vector<Position> vertices;
    /// Triangles, or cells with their corners in deal.II's order, of either orientation.
    std::vector<Corners> cells;
    /// The groups that a face is in, by its sorted corners.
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

    /// Whether it is another solver's input, and whether that has supports or materials.
    bool is_deck   = false;
    bool has_model = false;
  };

  /// Unless its points lie on a straight line.
  void
  add_curve(CoarseMesh           &mesh,
            unsigned int          from,
            unsigned int          to,
            std::vector<Position> points);

  /// Drops repeated cells and unused vertices.
  void
  tidy(CoarseMesh &mesh);

  /// If there is a triangle, cuts every cell into quadrilaterals through its centre and
  /// the middles of its sides. The new vertices come last.
  void
  split_triangles(CoarseMesh &mesh);
} // namespace ledg::internal

#endif
