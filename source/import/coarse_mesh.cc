#include "import/coarse_mesh.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    using Corners = CoarseMesh::Corners;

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

  Corners
  sorted(Corners corners)
  {
    std::sort(corners.begin(), corners.end());
    return corners;
  }

  Corners
  ring_order(Corners corners)
  {
    for (std::size_t c = 3; c < corners.size(); c += 4)
      std::swap(corners[c - 1], corners[c]);
    return corners;
  }

  std::vector<Side>
  sides_of(const CoarseMesh &mesh)
  {
    std::vector<std::array<unsigned int, 3>> ends_and_cells;
    for (unsigned int c = 0; c < mesh.cells.size(); ++c)
      {
        const Corners ring = ring_order(mesh.cells[c]);
        for (std::size_t i = 0; i < ring.size(); ++i)
          {
            const auto [a, b] = std::minmax(ring[i], ring[(i + 1) % ring.size()]);
            ends_and_cells.push_back({{a, b, c}});
          }
      }
    std::stable_sort(ends_and_cells.begin(), ends_and_cells.end());

    std::vector<Side> sides;
    for (const auto &[a, b, cell] : ends_and_cells)
      if (sides.empty() || sides.back().ends != std::array{a, b})
        sides.push_back({{{a, b}}, 1, {{cell, cell}}});
      else if (++sides.back().n_cells == 2)
        sides.back().cells[1] = cell;
    return sides;
  }

  std::vector<Position>
  points_along(const CoarseMesh &mesh, const unsigned int from, const unsigned int to)
  {
    const auto found = mesh.curves.find(sorted({from, to}));
    if (found == mesh.curves.end())
      return {mesh.vertices[from], mesh.vertices[to]};
    const std::vector<Position> &points = found->second;
    return from < to ? points : std::vector(points.rbegin(), points.rend());
  }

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
  transform(CoarseMesh &mesh, const std::function<Position(const Position &)> &map)
  {
    std::transform(
      mesh.vertices.begin(), mesh.vertices.end(), mesh.vertices.begin(), map);
    for (auto &[side, points] : mesh.curves)
      std::transform(points.begin(), points.end(), points.begin(), map);
    for (auto &[name, points] : mesh.points)
      for (const Position &point : std::exchange(points, {}))
        points.insert(map(point));
  }

  void
  tidy(CoarseMesh &mesh)
  {
    mesh.cell_groups.resize(mesh.cells.size());
    const std::vector<Position> vertices = std::exchange(mesh.vertices, {});
    std::vector<Corners>        cells    = std::exchange(mesh.cells, {});
    std::vector<std::set<int>>  groups   = std::exchange(mesh.cell_groups, {});

    constexpr unsigned int         unused = std::numeric_limits<unsigned int>::max();
    std::vector<unsigned int>      new_index(vertices.size(), unused);
    std::map<Corners, std::size_t> seen;
    for (std::size_t c = 0; c < cells.size(); ++c)
      {
        const auto [known, is_new] =
          seen.try_emplace(sorted(cells[c]), mesh.cells.size());
        if (is_new)
          {
            for (unsigned int &corner : mesh.cells.emplace_back(std::move(cells[c])))
              {
                if (new_index[corner] == unused)
                  {
                    new_index[corner] = mesh.vertices.size();
                    mesh.vertices.push_back(vertices[corner]);
                  }
                corner = new_index[corner];
              }
            mesh.cell_groups.emplace_back();
          }
        mesh.cell_groups[known->second].merge(groups[c]);
      }

    for (auto &[face, its_groups] : std::exchange(mesh.face_groups, {}))
      {
        Corners corners;
        for (const unsigned int corner : face)
          if (new_index[corner] != unused)
            corners.push_back(new_index[corner]);
        if (corners.size() == face.size())
          mesh.face_groups[sorted(corners)].merge(its_groups);
      }

    for (auto &[side, points] : std::exchange(mesh.curves, {}))
      if (new_index[side[0]] != unused && new_index[side[1]] != unused)
        add_curve(mesh, new_index[side[0]], new_index[side[1]], std::move(points));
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
        const Corners     ring = ring_order(mesh.cells[c]);
        const std::size_t n    = ring.size();
        groups.insert(groups.end(), n, mesh.cell_groups[c]);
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
