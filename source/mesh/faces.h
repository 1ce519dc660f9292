#ifndef ledg_mesh_faces_h
#define ledg_mesh_faces_h

#include "mesh/mesh.h"

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace ledg::internal
{
  /// Which of its parent's children a cell is.
  template <int dim>
  int
  child_number(const dealii::CellAccessor<dim> &cell)
  {
    int number = 0;
    while (cell.parent()->child_index(number) != cell.index())
      ++number;
    return number;
  }

  /// Whether a cell's face @p f lies on the boundary, and is not periodic.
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
    // The face must lie in the same face of each ancestor.
    dealii::TriaIterator<dealii::CellAccessor<dim>> coarse(cell);
    for (; coarse->level() > 0; coarse = coarse->parent())
      if (((child_number(*coarse)) >> (f / 2)) % 2 != static_cast<int>(f % 2))
        return std::nullopt;
    const auto found =
      mesh.line_faces.find({{static_cast<unsigned int>(coarse->index()), f}});
    return found == mesh.line_faces.end() ? std::nullopt : std::optional(found->second);
  }

  /// The reference point at a share of a face's length, in a beam or a plate.
  inline Position
  on_face(const unsigned int face, const double along = 0.5)
  {
    Position unit{{along, along}};
    unit[face / 2] = face % 2;
    return unit;
  }

  /// The value of variables::region in a cell.
  template <int dim>
  double
  region_of(const Mesh &mesh, const dealii::CellAccessor<dim> &cell)
  {
    return mesh.region_codes.empty() ? 0 : mesh.region_codes.at(cell.material_id());
  }

  /// A point of deal.II as a Position.
  template <int dim>
  Position
  position_of(const dealii::Point<dim> &point)
  {
    Position position{};
    for (unsigned int d = 0; d < dim; ++d)
      position[d] = point[d];
    return position;
  }

  /// A Position as a point of deal.II.
  template <int dim>
  dealii::Point<dim>
  point_of(const Position &position)
  {
    dealii::Point<dim> point;
    std::copy_n(position.begin(), dim, &point[0]);
    return point;
  }

  /// A cell_key() has its level above this many bits.
  constexpr unsigned int path_bits = 58;

  /// A number for a cell that is the same on any number of ranks: the coarse cell's
  /// number, followed by the child's number on each level. With @p level_bits, the level
  /// stands in the top six bits, so that all cells differ. CellId's own number for the
  /// coarse cell depends on whether p4est is in use.
  template <int dim>
  std::uint64_t
  cell_key(const dealii::CellAccessor<dim> &cell, const bool level_bits = true)
  {
    std::uint64_t                                   key = 0;
    dealii::TriaIterator<dealii::CellAccessor<dim>> coarse(cell);
    for (; coarse->level() > 0; coarse = coarse->parent())
      key += static_cast<std::uint64_t>(child_number(*coarse))
             << (dim * (cell.level() - coarse->level()));
    key += static_cast<std::uint64_t>(coarse->index()) << (dim * cell.level());
    return level_bits ? key + (static_cast<std::uint64_t>(cell.level()) << path_bits) :
                        key;
  }

  /// The level of the cell with this cell_key().
  inline unsigned int
  level_of_key(const std::uint64_t key)
  {
    return key >> path_bits;
  }

  /// The cell_key() of the child with this @p number.
  inline std::uint64_t
  key_of_child(const std::uint64_t key, const unsigned int dim, const unsigned int number)
  {
    const std::uint64_t path = key & ((std::uint64_t{1} << path_bits) - 1);
    return (std::uint64_t{level_of_key(key) + 1} << path_bits) + (path << dim) + number;
  }

  /// Whether a cell's children are within the keys' bits, and within p4est's levels.
  inline bool
  can_be_halved(const std::uint64_t key,
                const unsigned int  dim,
                const double        n_coarse_cells)
  {
    const unsigned int level        = level_of_key(key) + 1;
    const unsigned int p4est_levels = dim < 3 ? 28 : 17;
    return level * dim + std::log2(n_coarse_cells) < path_bits && level < p4est_levels;
  }
} // namespace ledg::internal

#endif
