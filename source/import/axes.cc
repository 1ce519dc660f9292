#include "import/axes.h"

#include "base/text.h"
#include "import/vectors.h"

#include <ledg/base/errors.h>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// As shares of the size: up to the first, points lie in the file's own plane; and up
    /// to the second in some plane, for Nastran's short fields hold only five digits.
    constexpr double own_plane_tolerance = 1e-8;
    constexpr double plane_tolerance     = 1e-4;

    /// What is left of @p a beside orthonormal @p axes.
    Position
    beside(Position a, const std::vector<Position> &axes)
    {
      for (const Position &axis : axes)
        a = a - dot(a, axis) * axis;
      return a;
    }

    /// From the first point to the one that lies farthest beside the @p axes.
    Position
    farthest(const std::vector<Position> &points, const std::vector<Position> &axes)
    {
      Position best{};
      for (const Position &point : points)
        if (const Position rest = beside(point - points[0], axes);
            dot(rest, rest) > dot(best, best))
          best = rest;
      return best;
    }
  } // namespace

  Position
  Axes::operator()(const Position &point) const
  {
    if (directions.empty())
      return point;
    return {
      {dot(point, directions[0]), directions.size() > 1 ? dot(point, directions[1]) : 0}};
  }

  std::string
  Axes::text() const
  {
    std::string text = directions.size() == 1 ?
                         " does not lie along the x axis. ledg takes" :
                         " does not lie in a plane z = constant. ledg takes";
    for (std::size_t d = 0; d < directions.size(); ++d)
      {
        Position shown = directions[d];
        for (double &component : shown)
          component = std::round(component * 1e6) / 1e6;
        text +=
          concat(d == 0 ? " x" : " and y", " along the file's ", position_text(shown, 3));
      }
    return text + ", for formulas and points.";
  }

  std::optional<Axes>
  axes_of(const std::vector<Position> &points, const unsigned int dim)
  {
    const std::vector<Position> standard = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    const double                size     = norm(farthest(points, {}));
    if (norm(farthest(points, {standard.begin(), standard.begin() + dim})) <=
        own_plane_tolerance * size)
      return Axes();

    std::vector<Position> span;
    while (span.size() < dim)
      {
        const Position reach = farthest(points, span);
        if (!(norm(reach) > 1e-12 * size))
          throw InputError("all of it lies on one straight line, so it has no area.");
        span.push_back(unit(reach));
      }
    if (norm(farthest(points, span)) > plane_tolerance * size)
      return std::nullopt;

    // The file's own axes, as far as they lie in the plane.
    Axes axes;
    for (const Position &axis : standard)
      if (const Position rest = beside(axis - beside(axis, span), axes.directions);
          axes.directions.size() < dim && dot(rest, rest) > 0.01)
        axes.directions.push_back(unit(rest));
    return axes;
  }

  Axes
  flat_axes(const std::vector<Position> &points, const unsigned int dim)
  {
    if (const std::optional<Axes> axes = axes_of(points, dim))
      return *axes;
    throw InputError(dim == 1 ? "with Dimension = 1, it must be straight." :
                                "it does not lie in one plane. ledg solves flat "
                                "plates, not curved or folded shells.");
  }

  double
  extent_of(const std::vector<Position> &points)
  {
    Position lower = points.empty() ? Position() : points[0];
    Position upper = lower;
    for (const Position &point : points)
      for (unsigned int d = 0; d < 3; ++d)
        {
          lower[d] = std::min(lower[d], point[d]);
          upper[d] = std::max(upper[d], point[d]);
        }
    return distance(lower, upper);
  }
} // namespace ledg::internal
