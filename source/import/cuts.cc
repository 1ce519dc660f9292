#include "import/cuts.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/box_tree.h"
#include "import/vectors.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    std::optional<Position>
    double_vertex(const CoarseMesh &mesh)
    {
      const double          resolution = 1e-9 * extent_of(mesh.vertices);
      std::vector<Position> places     = mesh.vertices;
      for (Position &place : places)
        for (double &coordinate : place)
          coordinate = resolution > 0 ? std::round(coordinate / resolution) : 0;
      std::sort(places.begin(), places.end());
      const auto found = std::adjacent_find(places.begin(), places.end());
      return found == places.end() ? std::nullopt : std::optional(resolution * *found);
    }

    /// A vertex of the boundary that lies within another of its sides.
    std::optional<Position>
    hanging_vertex(const CoarseMesh &mesh)
    {
      std::vector<BoxTree::Segment> sides;
      for (const Side &side : sides_of(mesh))
        if (side.n_cells == 1)
          sides.push_back({{mesh.vertices[side.ends[0]], mesh.vertices[side.ends[1]]}});
      const BoxTree tree(sides);
      for (const auto &[a, b] : sides)
        {
          const double length = distance(a, b);
          for (const std::size_t other : tree.near({{a, b}}, 1e-6 * length))
            for (const Position &end : sides[other])
              if (distance_to_segment(end, a, b) < 1e-6 * length &&
                  std::min(distance(end, a), distance(end, b)) > 1e-4 * length)
                return end;
        }
      return std::nullopt;
    }

    std::size_t
    count_pieces(const CoarseMesh &mesh)
    {
      boost::disjoint_sets_with_storage<> joined(mesh.vertices.size());
      for (const CoarseMesh::Corners &cell : mesh.cells)
        for (const unsigned int corner : cell)
          joined.union_set<std::size_t>(cell[0], corner);
      std::size_t n_pieces = 0;
      for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
        n_pieces += joined.find_set(v) == v ? 1 : 0;
      return n_pieces;
    }
  } // namespace

  std::string
  find_cut(const CoarseMesh &mesh, const unsigned int dim)
  {
    if (const std::optional<Position> vertex = double_vertex(mesh))
      return " has distinct vertices in the same place, such as " +
             position_text(*vertex, dim) + ", so the plate is cut there.";
    if (const std::optional<Position> vertex =
          dim == 2 ? hanging_vertex(mesh) : std::nullopt)
      return " has cells that touch without being joined, as at " +
             position_text(*vertex, dim) + ", so the plate is cut there.";
    const std::size_t n_pieces = count_pieces(mesh);
    return n_pieces > 1 ?
             concat(" has ",
                    n_pieces,
                    " pieces that are not joined, and that move as separate plates.") :
             "";
  }
} // namespace ledg::internal
