#include "import/attempt.h"

#include "base/text.h"
#include "import/axes.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// As a share of the drawing's size. Cells along a shorter edge would be 1e14 times
    /// as stiff as the plate, and their round-off would stall the solvers.
    constexpr double shortest_edge = 3e-4;

    /// The sides along the curves that bound the body, as their points.
    std::vector<std::vector<Position>>
    sides_around(const DrawingBody &body, const GmshFile &file)
    {
      const std::set<long>               curves = curves_around(file, body.entities);
      std::vector<std::vector<Position>> sides;
      for (const GmshFile::Block &block : file.blocks)
        if (block.entity[0] == 1 && curves.count(block.entity[1]) > 0)
          for (auto node = block.nodes.begin(); node != block.nodes.end();
               node += block.n_nodes)
            {
              std::vector<Position> &side = sides.emplace_back(1, file.nodes[node[0]]);
              for (unsigned int k = 2; k < block.n_nodes; ++k)
                side.push_back(file.nodes[node[k]]);
              side.push_back(file.nodes[node[1]]);
            }
      return sides;
    }

    /// Gmsh sees only chords, and loses a hole that lies beyond the chord of a curve.
    /// This is a point of such a hole, or of a surface without cells.
    std::optional<Position>
    lost_point(const std::vector<std::vector<Position>> &sides, const CoarseMesh &mesh)
    {
      const std::set<Position> vertices(mesh.vertices.begin(), mesh.vertices.end());
      for (const std::vector<Position> &side : sides)
        if (vertices.count(side.front()) == 0)
          return side.front();
      return std::nullopt;
    }

    std::set<int>
    used_groups(const MeshSource &source, const CoarseMesh &mesh)
    {
      std::set<int> groups;
      for (const auto &[face, its_groups] : mesh.face_groups)
        for (const int group : its_groups)
          if (source.uses(std::to_string(group)))
            groups.insert(group);
      for (const auto &[group, name] : mesh.group_names)
        if (source.uses(name))
          groups.insert(group);
      return groups;
    }

    void
    drop_tiny_edges(MeshAttempt &attempt, const MeshSource &source)
    {
      CoarseMesh  &mesh  = attempt.mesh;
      const double least = shortest_edge * extent_of(mesh.vertices);
      attempt.tiny_edges = collapse_tiny_edges(mesh, least, used_groups(source, mesh));
      if (attempt.tiny_edges.empty())
        return;
      mesh.notes.push_back(concat(": edges shorter than ",
                                  shortest_edge,
                                  " of its size become corners, as at ",
                                  position_text(attempt.tiny_edges[0].vertex, 3),
                                  ". It has ",
                                  attempt.tiny_edges.size(),
                                  '.'));

      const std::set<Position> vertices(mesh.vertices.begin(), mesh.vertices.end());
      const auto               is_gone = [&](const std::vector<Position> &side) {
        return vertices.count(side.front()) + vertices.count(side.back()) == 0 &&
               distance(side.front(), side.back()) < least;
      };
      attempt.sides.erase(
        std::remove_if(attempt.sides.begin(), attempt.sides.end(), is_gone),
        attempt.sides.end());
    }
  } // namespace

  void
  MeshAttempt::inspect(const GmshFile    &file,
                       const DrawingBody &body,
                       const MeshSource  &source)
  {
    sides = sides_around(body, file);
    if (const std::optional<Position> lost = lost_point(sides, mesh);
        lost && failure.empty())
      failure = "Gmsh makes no cells at " + position_text(*lost, 3) +
                ". Its curves may cross there, or a hole may lie outside the plate.";
    if (!failure.empty())
      {
        flaws = find_crowded_sides(sides);
        return;
      }

    drop_tiny_edges(*this, source);
    split_concave_cells(mesh);
    flaws = find_flawed_cells(mesh);
    for (const Flaw &flaw : flaws)
      if (flaw.is_fatal)
        failure = "a curved cell at " + position_text(flaw.points[0], 3) +
                  " stays turned inside out. Its curves may touch or cross there, or "
                  "be Transfinite with too few points.";
  }
} // namespace ledg::internal
