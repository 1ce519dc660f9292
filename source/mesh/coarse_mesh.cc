#include "mesh/coarse_mesh.h"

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
  tidy(CoarseMesh &mesh)
  {
    CoarseMesh result;
    result.group_names = mesh.group_names;
    std::map<unsigned int, unsigned int> new_index;
    std::set<Corners>                    seen;
    for (Corners cell : mesh.cells)
      if (seen.insert(sorted(cell)).second)
        {
          for (unsigned int &corner : cell)
            {
              if (new_index.try_emplace(corner, result.vertices.size()).second)
                result.vertices.push_back(mesh.vertices[corner]);
              corner = new_index[corner];
            }
          result.cells.push_back(cell);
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

    std::vector<Corners> quadrilaterals;
    for (Corners ring : mesh.cells)
      {
        const std::size_t n = ring.size();
        if (n == 4)
          std::swap(ring[2], ring[3]);
        const unsigned int centre = add_centre(mesh, ring);
        for (std::size_t i = 0; i < n; ++i)
          quadrilaterals.push_back({ring[i],
                                    middle(ring[i], ring[(i + 1) % n]),
                                    middle(ring[i], ring[(i + n - 1) % n]),
                                    centre});
      }
    mesh.cells = quadrilaterals;
  }
} // namespace ledg::internal
