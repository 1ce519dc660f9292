#include "import/tiny_edges.h"

#include "import/vectors.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    using Corners = CoarseMesh::Corners;

    /// The sides at the ends of a stretch must be so many times as long. Otherwise the
    /// cells are small there on purpose.
    constexpr double least_contrast = 3;

    /// The vertices along a stretch, with one more at each end.
    std::vector<Corners>
    find_stretches(const CoarseMesh &mesh, const double least)
    {
      std::map<unsigned int, Corners> neighbours;
      for (const Side &side : sides_of(mesh))
        if (const auto [a, b] = side.ends; side.n_cells == 1)
          {
            neighbours[a].push_back(b);
            neighbours[b].push_back(a);
          }
      const auto length = [&](const unsigned int a, const unsigned int b) {
        return distance(mesh.vertices[a], mesh.vertices[b]);
      };

      std::vector<Corners>   stretches;
      std::set<unsigned int> taken;
      for (const auto &[first, around] : neighbours)
        for (const unsigned int before : around.size() == 2 ? around : Corners())
          {
            Corners stretch{before, first};
            for (double total = 0;
                 total < least && neighbours[stretch.back()].size() == 2;)
              {
                const Corners     &both = neighbours[stretch.back()];
                const unsigned int last = stretch.back();
                stretch.push_back(both[both[0] == stretch[stretch.size() - 2] ? 1 : 0]);
                if (total > 0 && stretch.back() != before &&
                    std::min(length(before, first), length(last, stretch.back())) >
                      least_contrast * total)
                  {
                    if (std::none_of(
                          stretch.begin(), stretch.end(), [&](const unsigned int v) {
                            return taken.count(v) > 0;
                          }))
                      {
                        taken.insert(stretch.begin() + 1, stretch.end() - 1);
                        stretches.push_back(stretch);
                      }
                    break;
                  }
                total += length(last, stretch.back());
              }
          }
      return stretches;
    }

    /// Whether it is the end of a strip or a slit, whose sides would merge.
    bool
    is_an_end(const CoarseMesh &mesh, const Corners &stretch)
    {
      const auto along = [&](const std::size_t from, const std::size_t to) {
        return mesh.vertices[stretch[to]] - mesh.vertices[stretch[from]];
      };
      return angle_between(along(1, 0), along(stretch.size() - 2, stretch.size() - 1)) <
             M_PI / 6;
    }

    /// Whether it has one of the @p groups that the sides at its ends lack.
    bool
    has_own_group(const CoarseMesh    &mesh,
                  const Corners       &stretch,
                  const std::set<int> &groups)
    {
      const auto has = [&](const std::size_t side, const int group) {
        const auto found =
          mesh.face_groups.find(sorted({stretch[side], stretch[side + 1]}));
        return found != mesh.face_groups.end() && found->second.count(group) > 0;
      };
      for (const int group : groups)
        for (std::size_t side = 1; side + 2 < stretch.size(); ++side)
          if (has(side, group) && !has(0, group) && !has(stretch.size() - 2, group))
            return true;
      return false;
    }

    /// Where the tangents of the sides at its ends meet, if that is near; else its
    /// middle.
    TinyEdge
    vertex_for(const CoarseMesh &mesh, const Corners &stretch)
    {
      const std::size_t           n      = stretch.size();
      const std::vector<Position> before = points_along(mesh, stretch[1], stretch[0]);
      const std::vector<Position> after =
        points_along(mesh, stretch[n - 2], stretch[n - 1]);
      const Position gap    = after[0] - before[0];
      const Position back   = unit(before[1] - before[0]);
      const Position on     = unit(after[1] - after[0]);
      const Position normal = cross(back, on);

      Position vertex =
        before[0] + (dot(cross(gap, on), normal) / dot(normal, normal)) * back;
      if (!(distance(vertex, before[0] + 0.5 * gap) < norm(gap)))
        vertex = before[0] + 0.5 * gap;
      return {vertex,
              norm(gap),
              std::max(norm(cross(vertex - before[0], back)),
                       norm(cross(vertex - after[0], on)))};
    }
  } // namespace

  std::vector<TinyEdge>
  collapse_tiny_edges(CoarseMesh          &mesh,
                      const double         least,
                      const std::set<int> &used_groups)
  {
    std::vector<TinyEdge> edges;
    Corners               new_index(mesh.vertices.size());
    std::iota(new_index.begin(), new_index.end(), 0);
    for (const Corners &stretch : find_stretches(mesh, least))
      {
        if (is_an_end(mesh, stretch) || has_own_group(mesh, stretch, used_groups))
          continue;
        edges.push_back(vertex_for(mesh, stretch));
        for (std::size_t k = 1; k + 1 < stretch.size(); ++k)
          new_index[stretch[k]] = mesh.vertices.size();
        mesh.vertices.push_back(edges.back().vertex);
      }
    if (edges.empty())
      return edges;

    const auto renumbered = [&](Corners ring) {
      for (unsigned int &corner : ring)
        corner = new_index[corner];
      ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
      if (ring.front() == ring.back())
        ring.pop_back();
      return ring;
    };
    const std::vector<Corners>       cells  = std::exchange(mesh.cells, {});
    const std::vector<std::set<int>> groups = std::exchange(mesh.cell_groups, {});
    for (std::size_t c = 0; c < cells.size(); ++c)
      if (const Corners ring = renumbered(ring_order(cells[c])); ring.size() > 2)
        {
          mesh.cells.push_back(ring_order(ring));
          mesh.cell_groups.push_back(groups[c]);
        }
    for (auto &[face, its_groups] : std::exchange(mesh.face_groups, {}))
      if (const Corners ends = renumbered(face); ends.size() == 2)
        mesh.face_groups[sorted(ends)].merge(its_groups);
    for (auto &[side, points] : std::exchange(mesh.curves, {}))
      if (const Corners ends = renumbered(side); ends.size() == 2)
        {
          const Position first = mesh.vertices[ends[0]] - points.front();
          const Position last  = mesh.vertices[ends[1]] - points.back();
          for (std::size_t k = 0; k < points.size(); ++k)
            points[k] =
              points[k] + first +
              (static_cast<double>(k) / static_cast<double>(points.size() - 1)) *
                (last - first);
          add_curve(mesh, ends[0], ends[1], points);
        }
    tidy(mesh);
    return edges;
  }
} // namespace ledg::internal
