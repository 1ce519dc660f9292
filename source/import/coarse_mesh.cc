#include "import/coarse_mesh.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    using Corners = CoarseMesh::Corners;

    Corners
    sorted(Corners corners)
    {
      std::sort(corners.begin(), corners.end());
      return corners;
    }

    unsigned int
    add_centre(CoarseMesh &mesh, const Corners &corners)
    {
      Position centre{};
      for (const unsigned int corner : corners)
        for (unsigned int d = 0; d < 3; ++d)
          centre[d] += mesh.vertices[corner][d] / static_cast<double>(corners.size());
      mesh.vertices.push_back(centre);
      return mesh.vertices.size() - 1;
    }
  } // namespace

  void
  add_curve(CoarseMesh           &mesh,
            const unsigned int    from,
            const unsigned int    to,
            std::vector<Position> points)
  {
    // A bulge of 1e-5 of the length makes a detour of 2e-10.
    const double chord = distance(points.front(), points.back());
    if (std::none_of(points.begin(), points.end(), [&](const Position &point) {
          return distance(points.front(), point) + distance(point, points.back()) >
                 (1 + 2e-10) * chord;
        }))
      return;
    if (from > to)
      std::reverse(points.begin(), points.end());
    mesh.curves[sorted({from, to})] = std::move(points);
  }

  void
  tidy(CoarseMesh &mesh)
  {
    CoarseMesh result;
    result.group_names  = mesh.group_names;
    result.region_names = mesh.region_names;
    result.points       = mesh.points;
    mesh.cell_groups.resize(mesh.cells.size());
    std::map<unsigned int, unsigned int> new_index;
    std::map<Corners, std::size_t>       seen;
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      {
        const auto [known, is_new] =
          seen.try_emplace(sorted(mesh.cells[c]), result.cells.size());
        if (is_new)
          {
            for (unsigned int &corner : result.cells.emplace_back(mesh.cells[c]))
              {
                if (new_index.try_emplace(corner, result.vertices.size()).second)
                  result.vertices.push_back(mesh.vertices[corner]);
                corner = new_index[corner];
              }
            result.cell_groups.emplace_back();
          }
        result.cell_groups[known->second].merge(mesh.cell_groups[c]);
      }

    for (const auto &[face, groups] : mesh.face_groups)
      {
        Corners corners;
        for (const unsigned int corner : face)
          if (new_index.count(corner) > 0)
            corners.push_back(new_index[corner]);
        if (corners.size() == face.size())
          result.face_groups[sorted(corners)].insert(groups.begin(), groups.end());
      }

    for (const auto &[side, points] : mesh.curves)
      if (new_index.count(side[0]) > 0 && new_index.count(side[1]) > 0)
        add_curve(result, new_index[side[0]], new_index[side[1]], points);
    mesh = result;
  }

  void
  split_triangles(CoarseMesh &mesh)
  {
    if (std::none_of(mesh.cells.begin(), mesh.cells.end(), [](const Corners &cell) {
          return cell.size() == 3;
        }))
      return;

    std::map<Corners, unsigned int> middles;
    const auto middle = [&](const unsigned int a, const unsigned int b) {
      const Corners side = sorted({a, b});
      if (middles.count(side) == 0)
        {
          middles[side] = add_centre(mesh, side);
          if (mesh.face_groups.count(side) > 0)
            for (const unsigned int end : side)
              mesh.face_groups[{end, middles[side]}] = mesh.face_groups[side];
        }
      return middles[side];
    };

    std::vector<Corners>       quadrilaterals;
    std::vector<std::set<int>> groups;
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      {
        Corners           ring = mesh.cells[c];
        const std::size_t n    = ring.size();
        groups.insert(groups.end(), n, mesh.cell_groups[c]);
        if (n == 4)
          std::swap(ring[2], ring[3]);
        const unsigned int centre = add_centre(mesh, ring);
        for (std::size_t i = 0; i < n; ++i)
          quadrilaterals.push_back({ring[i],
                                    middle(ring[i], ring[(i + 1) % n]),
                                    middle(ring[i], ring[(i + n - 1) % n]),
                                    centre});
      }
    mesh.cells       = quadrilaterals;
    mesh.cell_groups = groups;
  }
} // namespace ledg::internal
