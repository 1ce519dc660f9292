#include "import/checks.h"

#include "base/text.h"

#include <ledg/base/errors.h>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    double
    dot(const Position &a, const Position &b)
    {
      return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    /// a + factor b.
    Position
    moved(const Position &a, const double factor, const Position &b)
    {
      return {{a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]}};
    }

    /// What is left of @p a beside orthonormal @p axes.
    Position
    beside(Position a, const std::vector<Position> &axes)
    {
      for (const Position &axis : axes)
        a = moved(a, -dot(a, axis), axis);
      return a;
    }

    Position
    unit(const Position &a)
    {
      return moved({}, 1 / std::sqrt(dot(a, a)), a);
    }

    /// From the first vertex to the one that lies farthest beside the @p axes.
    Position
    farthest(const CoarseMesh &mesh, const std::vector<Position> &axes)
    {
      Position best{};
      for (const Position &vertex : mesh.vertices)
        if (const Position rest = beside(moved(vertex, -1, mesh.vertices[0]), axes);
            dot(rest, rest) > dot(best, best))
          best = rest;
      return best;
    }

    double
    extent(const CoarseMesh &mesh, const std::vector<Position> &axes = {})
    {
      const Position reach = farthest(mesh, axes);
      return std::sqrt(dot(reach, reach));
    }

    /// How many cells have each side of a 2D mesh.
    std::map<std::array<unsigned int, 2>, unsigned int>
    count_sides(const CoarseMesh &mesh)
    {
      std::map<std::array<unsigned int, 2>, unsigned int> counts;
      for (CoarseMesh::Corners ring : mesh.cells)
        {
          std::swap(ring[2], ring.back());
          for (std::size_t i = 0; i < ring.size(); ++i)
            {
              const auto [a, b] = std::minmax(ring[i], ring[(i + 1) % ring.size()]);
              ++counts[{{a, b}}];
            }
        }
      return counts;
    }

    /// A vertex of the boundary that lies within another of its sides.
    std::optional<Position>
    hanging_vertex(const CoarseMesh &mesh)
    {
      std::vector<std::array<unsigned int, 2>> sides;
      std::set<Position>                       vertices;
      for (const auto &[side, count] : count_sides(mesh))
        if (count == 1)
          {
            sides.push_back(side);
            vertices.insert({mesh.vertices[side[0]], mesh.vertices[side[1]]});
          }
      for (const auto &side : sides)
        {
          const auto [a, b] = std::minmax(mesh.vertices[side[0]], mesh.vertices[side[1]]);
          const Position along  = moved(b, -1, a);
          const double   square = dot(along, along);
          const double   slack  = 1e-6 * std::sqrt(square);
          for (auto p = vertices.lower_bound({{a[0] - slack}});
               p != vertices.end() && (*p)[0] <= b[0] + slack;
               ++p)
            {
              const double   share = dot(moved(*p, -1, a), along) / square;
              const Position off   = moved(moved(*p, -1, a), -share, along);
              if (share > 1e-4 && share < 1 - 1e-4 && dot(off, off) < slack * slack)
                return *p;
            }
        }
      return std::nullopt;
    }
  } // namespace

  std::string
  flatten(CoarseMesh &mesh, const unsigned int dim)
  {
    const std::vector<Position> standard = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    const double                size     = extent(mesh);
    if (extent(mesh, {standard.begin(), standard.begin() + dim}) <= 1e-8 * size)
      return "";

    std::vector<Position> span;
    while (span.size() < dim)
      span.push_back(unit(farthest(mesh, span)));
    // Nastran's short fields hold only five digits.
    if (!(extent(mesh, span) <= 1e-4 * size))
      throw InputError(dim == 1 ? "with Dimension = 1, it must be straight." :
                                  "it does not lie in one plane. ledg solves flat "
                                  "plates, not curved or folded shells.");

    // The file's own axes, as far as they lie in the plane.
    std::vector<Position> axes;
    for (const Position &axis : standard)
      if (const Position rest = beside(moved(axis, -1, beside(axis, span)), axes);
          axes.size() < dim && dot(rest, rest) > 0.01)
        axes.push_back(unit(rest));

    std::string text = dim == 1 ? " does not lie along the x axis. ledg takes" :
                                  " does not lie in a plane z = constant. ledg takes";
    for (unsigned int d = 0; d < dim; ++d)
      {
        Position shown = axes[d];
        for (double &component : shown)
          component = std::round(component * 1e6) / 1e6 + 0.;
        text +=
          concat(d == 0 ? " x" : " and y", " along the file's ", position_text(shown, 3));
      }
    const auto turned = [&](const Position &p) {
      return Position{{dot(p, axes[0]), dim > 1 ? dot(p, axes[1]) : 0}};
    };
    std::transform(
      mesh.vertices.begin(), mesh.vertices.end(), mesh.vertices.begin(), turned);
    for (auto &[side, points] : mesh.curves)
      std::transform(points.begin(), points.end(), points.begin(), turned);
    for (auto &[name, points] : mesh.points)
      for (const Position &point : std::exchange(points, {}))
        points.insert(turned(point));
    return text + ", for formulas and points.";
  }

  std::string
  find_cut(const CoarseMesh &mesh, const unsigned int dim)
  {
    const double       resolution = 1e-9 * extent(mesh);
    std::set<Position> places;
    for (const Position &vertex : mesh.vertices)
      if (!places
             .insert(Position{{std::round(vertex[0] / resolution),
                               std::round(vertex[1] / resolution),
                               std::round(vertex[2] / resolution)}})
             .second)
        return " has distinct vertices in the same place, such as " +
               position_text(vertex, dim) + ", so the plate is cut there.";

    if (const std::optional<Position> vertex =
          dim == 2 ? hanging_vertex(mesh) : std::nullopt)
      return " has cells that touch without being joined, as at " +
             position_text(*vertex, dim) + ", so the plate is cut there.";

    boost::disjoint_sets_with_storage<> joined(mesh.vertices.size());
    for (const CoarseMesh::Corners &cell : mesh.cells)
      for (const unsigned int corner : cell)
        joined.union_set<std::size_t>(cell[0], corner);
    std::set<std::size_t> pieces;
    for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
      pieces.insert(joined.find_set(v));
    return pieces.size() > 1 ?
             concat(" has ",
                    pieces.size(),
                    " pieces that are not joined, and that move as separate plates.") :
             "";
  }
} // namespace ledg::internal
