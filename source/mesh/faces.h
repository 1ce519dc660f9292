#ifndef ledg_mesh_faces_h
#define ledg_mesh_faces_h

#include "mesh/mesh.h"

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace ledg::internal
{
  /// Periodic faces are none.
  template <int dim>
  bool
  is_edge(const dealii::CellAccessor<dim> &cell, const unsigned int f)
  {
    return cell.at_boundary(f) && !cell.has_periodic_neighbor(f);
  }

  /// The id of the edge or line that a face lies in.
  template <int dim>
  std::optional<unsigned int>
  edge_of(const Mesh &mesh, const dealii::CellAccessor<dim> &cell, const unsigned int f)
  {
    if (is_edge(cell, f))
      return cell.face(f)->boundary_id();
    if (mesh.lines.empty())
      return std::nullopt;
    dealii::TriaIterator<dealii::CellAccessor<dim>> coarse(cell);
    for (; coarse->level() > 0; coarse = coarse->parent())
      if (((coarse->index() - coarse->parent()->child_index(0)) >> (f / 2)) % 2 !=
          static_cast<int>(f % 2))
        return std::nullopt;
    const auto found =
      mesh.line_faces.find({{static_cast<unsigned int>(coarse->index()), f}});
    return found == mesh.line_faces.end() ? std::nullopt : std::optional(found->second);
  }

  /// Its variables::region.
  template <int dim>
  double
  region_of(const Mesh &mesh, const dealii::CellAccessor<dim> &cell)
  {
    return mesh.region_codes.empty() ? 0 : mesh.region_codes.at(cell.material_id());
  }

  template <int dim>
  Position
  position_of(const dealii::Point<dim> &point)
  {
    Position position{};
    for (unsigned int d = 0; d < dim; ++d)
      position[d] = point[d];
    return position;
  }

  template <int dim>
  dealii::Point<dim>
  point_of(const Position &position)
  {
    dealii::Point<dim> point;
    std::copy_n(position.begin(), dim, &point[0]);
    return point;
  }
} // namespace ledg::internal

#endif
