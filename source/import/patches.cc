#include "import/patches.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    void
    add(const double factor, const Position &term, Position &sum)
    {
      sum[0] += factor * term[0];
      sum[1] += factor * term[1];
    }

    /// Through values at k / (n + 1), for k from 1 to n.
    Position
    interpolated(const std::vector<Position> &values, const double s)
    {
      const auto n = static_cast<int>(values.size());
      Position   sum{};
      for (int i = 1; i <= n; ++i)
        {
          double weight = 1;
          for (int j = 1; j <= n; ++j)
            weight *= i == j ? 1 : (s * (n + 1) - j) / (i - j);
          add(weight, values[i - 1], sum);
        }
      return sum;
    }

    std::vector<Position>
    bulge_of(const CoarseMesh &mesh, const unsigned int from, const unsigned int to)
    {
      const auto found = mesh.curves.find({std::min(from, to), std::max(from, to)});
      if (found == mesh.curves.end())
        return {};
      std::vector<Position> points = found->second;
      if (from > to)
        std::reverse(points.begin(), points.end());
      std::vector<Position> bulge;
      for (std::size_t k = 1; k + 1 < points.size(); ++k)
        {
          const double s =
            static_cast<double>(k) / static_cast<double>(points.size() - 1);
          Position &value = bulge.emplace_back();
          add(1 / (s * (1 - s)), points[k], value);
          add(-1 / s, points.front(), value);
          add(-1 / (1 - s), points.back(), value);
        }
      return bulge;
    }

    Position
    mean(const std::vector<Position> &points)
    {
      Position sum{};
      for (const Position &point : points)
        add(1. / static_cast<double>(points.size()), point, sum);
      return sum;
    }
  } // namespace

  // For a quadrilateral this is Coons's patch, and for a triangle Szabó and Babuška's
  // blending. Both are as smooth as the sides.
  Position
  Patches::Element::at(const Position &local) const
  {
    const double                x = local[0];
    const double                y = local[1];
    const std::size_t           n = corners.size();
    const std::array<double, 4> weights =
      n == 3 ? std::array{1 - x - y, x, y, 0.} :
               std::array{(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y};
    const std::array along{x, y, 1 - x, 1 - y};
    Position         sum{};
    for (std::size_t i = 0; i < n; ++i)
      {
        const double next = weights[(i + 1) % n];
        add(weights[i], corners[i], sum);
        add(n == 3 ? weights[i] * next : weights[i] * along[i],
            interpolated(bulges[i], n == 3 ? (1 + next - weights[i]) / 2 : along[i]),
            sum);
      }
    return sum;
  }

  Patches::Patches(CoarseMesh &mesh)
    : order(mesh.curves.begin()->second.size() - 1)
  {
    for (const auto &[side, points] : mesh.curves)
      order = std::min(order, points.size() - 1);
    for (CoarseMesh::Corners ring : mesh.cells)
      {
        std::swap(ring[2], ring.back());
        Element &element = elements.emplace_back();
        for (std::size_t i = 0; i < ring.size(); ++i)
          {
            element.corners.push_back(mesh.vertices[ring[i]]);
            element.bulges.push_back(
              bulge_of(mesh, ring[i], ring[(i + 1) % ring.size()]));
          }
      }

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
      add((v % 2 == 1 ? unit[0] : 1 - unit[0]) * (v > 1 ? unit[1] : 1 - unit[1]),
          pieces[cell].places[v],
          local);
    return elements[pieces[cell].element].at(local);
  }
} // namespace ledg::internal
