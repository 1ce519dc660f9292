#include "import/patches.h"

#include "import/vectors.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    Position
    mean(const std::vector<Position> &points)
    {
      Position sum{};
      for (const Position &point : points)
        sum = sum + (1. / static_cast<double>(points.size())) * point;
      return sum;
    }
  } // namespace

  Patches::Patches(CoarseMesh &mesh)
    : order(mesh.curves.begin()->second.size() - 1)
  {
    for (const auto &[side, points] : mesh.curves)
      order = std::min(order, points.size() - 1);
    for (const CoarseMesh::Corners &cell : mesh.cells)
      elements.emplace_back(mesh, cell);

    split_triangles(mesh);
    const std::vector<Position> triangle = {{{0, 0}}, {{1, 0}}, {{0, 1}}};
    const std::vector<Position> square   = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
    for (std::size_t e = 0; e < elements.size(); ++e)
      {
        const std::size_t            n    = elements[e].corners.size();
        const std::vector<Position> &ring = n == 3 ? triangle : square;
        if (mesh.cells.size() == elements.size())
          pieces.push_back({e, {{ring[0], ring[1], ring[3], ring[2]}}});
        else
          for (std::size_t i = 0; i < n; ++i)
            pieces.push_back({e,
                              {{ring[i],
                                mean({ring[i], ring[(i + 1) % n]}),
                                mean({ring[i], ring[(i + n - 1) % n]}),
                                mean(ring)}}});
      }
    for (std::size_t c = 0; c < pieces.size(); ++c)
      for (unsigned int v = 0; v < 4; ++v)
        mesh.vertices[mesh.cells[c][v]] =
          elements[pieces[c].element].at(pieces[c].places[v]);
  }

  void
  Patches::reorder(const std::size_t          cell,
                   const CoarseMesh::Corners &before,
                   const CoarseMesh::Corners &after)
  {
    const std::array<Position, 4> places = pieces[cell].places;
    for (unsigned int v = 0; v < 4; ++v)
      pieces[cell].places[v] =
        places[std::find(before.begin(), before.end(), after[v]) - before.begin()];
  }

  Position
  Patches::at(const std::size_t cell, const Position &unit) const
  {
    Position local{};
    for (unsigned int v = 0; v < 4; ++v)
      local = local + (v % 2 == 1 ? unit[0] : 1 - unit[0]) *
                        (v > 1 ? unit[1] : 1 - unit[1]) * pieces[cell].places[v];
    return elements[pieces[cell].element].at(local);
  }
} // namespace ledg::internal
