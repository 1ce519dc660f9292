#ifndef ledg_mesh_mesh_h
#define ledg_mesh_mesh_h

#include "base/position.h"
#include "import/mesh_source.h"

#include <mpi.h>

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

namespace dealii
{
  template <int dim, int spacedim>
  class Triangulation;
}

namespace ledg::internal
{
  /// A mesh of equal cells, side by side.
  struct Box
  {
    Position                    lower{}, upper{};
    std::array<unsigned int, 3> cells{{1, 1, 1}};
    std::array<bool, 3>         periodic{};

    /// The names of the edges, in the order of their boundary ids.
    static constexpr std::array edge_names{
      "left", "right", "bottom", "top", "back", "front"};

    /// The side of a cell along a @p direction.
    double
    cell_size(const unsigned int direction) const
    {
      return (upper[direction] - lower[direction]) / cells[direction];
    }

    /// The length, area or volume of a cell.
    double
    cell_volume(const unsigned int dim) const
    {
      return dim == 0 ? 1 : cell_volume(dim - 1) * cell_size(dim - 1);
    }
  };

  /// By direction: the coordinates at which the cells of a box meet, and its two ends.
  using GridLines = std::array<std::vector<double>, 3>;

  /// The boundary faces with one id. Periodic faces are none.
  struct Edge
  {
    /// What users may call it: first the name to print, if it has one.
    std::vector<std::string> names;
    bool                     curved = false;
    /// The sum of the angles at which a file's curves meet that stand for a smooth one;
    /// and the same, each times the square of a side.
    double kinks       = 0;
    double kinked_area = 0;
  };

  /// A point where the boundary of a 2D mesh bends, or passes from one edge to another.
  struct Corner
  {
    Position                    position{};
    std::array<unsigned int, 2> edges{};
    /// The angle inside the plate.
    double angle = 0;
    /// Whether that differs from π by more than a mesh file's precision.
    bool is_bent = false;
    /// Whether it is one in a row of slight bends, as a polygon has that stands for a
    /// curve.
    bool in_polygon = false;
  };

  template <int dim>
  using TriangulationPointer = std::shared_ptr<const dealii::Triangulation<dim, dim>>;

  class Patches;

  /// A triangulation, and all that is known about it: its edges, lines, points and
  /// regions by their names, and its corners.
  struct Mesh
  {
    std::
      variant<TriangulationPointer<1>, TriangulationPointer<2>, TriangulationPointer<3>>
        triangulation;
    /// Set if all cells are equal, which the fastest kernels need. They are counted after
    /// refinement.
    std::optional<Box> box;
    /// Whether its edges are named as a box's, which it was before any local refinement.
    bool has_box_edges = false;
    /// The shapes of a file's curved cells, or null.
    std::shared_ptr<const Patches> patches;
    /// Whether all cells are on the same level.
    bool is_even     = true;
    bool is_periodic = false;
    /// By boundary id.
    std::map<unsigned int, Edge> edges;
    std::vector<Corner>          corners;
    /// A file's groups of interior faces. Their ids follow those of the edges.
    std::map<unsigned int, Edge> lines;
    /// Those ids, by coarse cell and face.
    std::map<std::array<unsigned int, 2>, unsigned int> line_faces;
    /// A file's points, by canonical name.
    std::map<std::string, std::vector<Position>> points;
    /// By material id: what users may call the cells, and their variables::region.
    std::map<unsigned int, std::vector<std::string>> regions;
    std::map<unsigned int, double>                   region_codes;

    bool curved = false;
    /// Of the solid whose face it is.
    std::optional<double> thickness;
    /// For the header.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    /// The edge or the line with this @p id.
    const Edge &
    edge(const unsigned int id) const
    {
      return (edges.count(id) > 0 ? edges : lines).at(id);
    }
  };

  /// The section Mesh of a parameter file.
  struct MeshDescription
  {
    /// The entry Mesh/Shape.
    enum class Shape
    {
      box,
      disc,
      annulus,
      file
    };

    unsigned int             dim   = 2;
    Shape                    shape = Shape::box;
    Box                      box;
    double                   radius       = 1;
    double                   inner_radius = 0.5;
    MeshSource               file;
    std::vector<std::string> circles;
    unsigned int             refinements = 0;
    /// The cell_key() of those that are refined after that.
    std::set<std::uint64_t> refined;
    /// If not empty, they take the place of a box's equal cells. For a disc or an
    /// annulus, the first has the radii between rings of cells; a disc's starts with 0.
    GridLines grid_lines;
  };

  /// Makes or reads a mesh, and refines it. It is distributed over the ranks, if there
  /// are several. @p check_size gets the number of cells before they are made, and may
  /// throw.
  Mesh
  make_mesh(const MeshDescription             &description,
            MPI_Comm                           communicator,
            const std::function<void(double)> &check_size);

  /// What users may call each boundary id.
  using EdgeNames = std::map<unsigned int, std::vector<std::string>>;

  /// "left", "right" and so on; and "outer" for each.
  EdgeNames
  box_edge_names(unsigned int dim);

  /// Finds the edges of a finished triangulation, and checks that the scheme can use it.
  /// An edge without an entry in @p names is called by its number. @p mesh has what a
  /// file has told already.
  template <int dim>
  Mesh
  survey(const TriangulationPointer<dim> &triangulation,
         const EdgeNames                 &names,
         Mesh                             mesh = {});
} // namespace ledg::internal

#endif
