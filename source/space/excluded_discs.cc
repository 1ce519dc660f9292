#include "space/excluded_discs.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    using PlanePoint = std::complex<double>;

    /// A closed polygon, with enough corners for curved sides.
    std::vector<PlanePoint>
    outline_of(const Space &space, const std::size_t cell)
    {
      constexpr unsigned int  per_side = 4;
      std::vector<PlanePoint> outline;
      for (unsigned int i = 0; i <= 4 * per_side; ++i)
        {
          const auto along = [&](const double side) {
            return std::clamp(1. * i / per_side - side, 0., 1.);
          };
          const Position x =
            space.position(cell, {{along(1) - along(3), along(0) - along(2)}});
          outline.emplace_back(x[0], x[1]);
        }
      return outline;
    }

    /// The distance from a polygon, which is 0 inside. (Clang cannot parse
    /// Boost.Geometry 1.74, which has this too.)
    double
    distance(const PlanePoint &x, const std::vector<PlanePoint> &outline)
    {
      double least   = HUGE_VAL;
      double winding = 0;
      for (std::size_t i = 1; i < outline.size(); ++i)
        {
          const PlanePoint from = outline[i - 1] - x;
          const PlanePoint side = outline[i] - outline[i - 1];
          least                 = std::min(
            least, std::abs(from + std::clamp(-(from / side).real(), 0., 1.) * side));
          winding += std::arg((from + side) * std::conj(from));
        }
      return std::abs(winding) > M_PI ? 0 : least;
    }
  } // namespace

  ExcludedDiscs::ExcludedDiscs(const Space                 &space,
                               const std::vector<Position> &centres,
                               const double                 radius)
    : radius(radius)
  {
    for (std::size_t c = 0; c < space.n_cells() && !centres.empty(); ++c)
      {
        const std::vector<PlanePoint> outline = outline_of(space, c);
        TouchedCell                   cell;
        for (const Position &x : centres)
          if (const PlanePoint centre(x[0], x[1]); distance(centre, outline) < radius)
            {
              cell.centres.push_back(centre);
              cell.is_covered |= std::all_of(
                outline.begin(), outline.end(), [&](const PlanePoint &corner) {
                  return std::abs(corner - centre) < radius;
                });
            }
        if (cell.centres.empty())
          continue;

        for (unsigned int j = 0; j < 3; ++j)
          for (unsigned int i = 0; i < 3; ++i)
            {
              const Position x      = space.position(c, {{i / 2., j / 2.}});
              cell.nodes[3 * j + i] = {x[0], x[1]};
            }
        cells[c] = cell;
      }
  }

  bool
  ExcludedDiscs::touch(const std::size_t cell) const
  {
    return cells.count(cell) > 0;
  }

  bool
  ExcludedDiscs::cover(const std::size_t cell) const
  {
    return touch(cell) && cells.at(cell).is_covered;
  }

  // Newton's method for the distance from the centre, along that distance's gradient.
  std::optional<Position>
  ExcludedDiscs::moved_out(const std::size_t cell, Position unit) const
  {
    constexpr int    most_iterations = 8;
    constexpr double tolerance       = 1e-7;
    constexpr double increment       = 1e-7;

    const auto found = cells.find(cell);
    if (found == cells.end())
      return unit;
    const TouchedCell &touched  = found->second;
    const auto         depth_at = [&](const Position &point) {
      const PlanePoint x       = touched.at(point);
      double           nearest = HUGE_VAL;
      for (const PlanePoint &centre : touched.centres)
        nearest = std::min(nearest, std::norm(x - centre));
      return 1 - std::sqrt(nearest) / radius;
    };

    for (int i = 0; i < most_iterations; ++i)
      {
        const double depth = depth_at(unit);
        if (depth < tolerance)
          return unit;

        std::array<double, 2> slope{};
        for (const unsigned int d : {0, 1})
          {
            const double inwards = unit[d] < 0.5 ? increment : -increment;
            Position     next    = unit;
            next[d] += inwards;
            slope[d] = (depth_at(next) - depth) / inwards;
            // At a side of the cell, the point can only slide along it.
            if ((unit[d] == 0 && slope[d] > 0) || (unit[d] == 1 && slope[d] < 0))
              slope[d] = 0;
          }
        const double square = slope[0] * slope[0] + slope[1] * slope[1];
        if (square == 0)
          break;
        for (const unsigned int d : {0, 1})
          unit[d] = std::clamp(unit[d] - depth * slope[d] / square, 0., 1.);
      }
    return std::nullopt;
  }

  ExcludedDiscs::Point
  ExcludedDiscs::TouchedCell::at(const Position &unit) const
  {
    const auto parabola = [](const PlanePoint *values, const double s) {
      return (1 - s) * (1 - 2 * s) * values[0] + 4 * s * (1 - s) * values[1] +
             s * (2 * s - 1) * values[2];
    };
    const std::array rows{parabola(nodes.data(), unit[0]),
                          parabola(&nodes[3], unit[0]),
                          parabola(&nodes[6], unit[0])};
    return parabola(rows.data(), unit[1]);
  }
} // namespace ledg::internal
