#include "import/flaws.h"

#include "import/axes.h"
#include "import/blended_cell.h"
#include "import/vectors.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// A cell is poor if its Jacobian varies by more than this factor, or if a triangle
    /// is so many times as long as it is high.
    constexpr double most_distortion = 5;
    constexpr double most_aspect     = 10;

    /// No cell can be good in a corner of the plate that is sharper than this.
    constexpr double sharp_angle = 0.3;

    /// Sizes that are asked for, over a side's length. A little under a half makes sure
    /// that Gmsh cuts it. A sliver in a web takes the worst one that passes to a third of
    /// that.
    constexpr double half      = 0.45;
    constexpr double web_share = 3 / most_aspect;

    /// A side with less sagitta, over its length, is straight. A point within so many
    /// sagittas of its chord may lie between that and the side.
    constexpr double straight       = 1e-5;
    constexpr double sagitta_margin = 1.5;

    /// The least Jacobian over the greatest, just inside the cell's sides and between
    /// them.
    double
    evenness(const BlendedCell &cell)
    {
      constexpr int    n           = 6;
      constexpr double inset       = 1e-3;
      constexpr double step        = 1e-5;
      const bool       is_triangle = cell.corners.size() == 3;
      double           least       = HUGE_VAL;
      double           most        = -HUGE_VAL;
      for (int i = 0; i <= n; ++i)
        for (int j = 0; j <= (is_triangle ? n - i : n); ++j)
          {
            const double   x    = inset + (1 - 3 * inset) * i / n;
            const double   y    = inset + (1 - 3 * inset) * j / n;
            const Position here = cell.at({{x, y}});
            const double   jacobian =
              cross(cell.at({{x + step, y}}) - here, cell.at({{x, y + step}}) - here)[2];
            least = std::min(least, jacobian);
            most  = std::max(most, jacobian);
          }
      return most > -least ? least / most : most / least;
    }

    double
    sagitta_of(const std::vector<Position> &side)
    {
      double sagitta = 0;
      for (const Position &point : side)
        sagitta =
          std::max(sagitta, distance_to_segment(point, side.front(), side.back()));
      return sagitta;
    }

    /// It asks for a share of the side's length, all along it.
    Flaw
    flaw_along(const std::vector<Position> &side, const double share, const bool is_fatal)
    {
      Flaw      flaw{{}, share * distance(side.front(), side.back()), is_fatal};
      const int n = static_cast<int>(std::ceil(1 / share));
      for (int i = 0; i < n; ++i)
        {
          const double place = (i + 0.5) / n * static_cast<double>(side.size() - 1);
          const auto   k     = static_cast<std::size_t>(place);
          flaw.points.push_back(side[k] + (place - static_cast<double>(k)) *
                                            (side[k + 1] - side[k]));
        }
      return flaw;
    }

    struct Boundary
    {
      std::set<std::array<unsigned int, 2>> sides;
      std::set<unsigned int>                sharp_corners;
    };

    Boundary
    boundary_of(const CoarseMesh &mesh)
    {
      Boundary                         boundary;
      std::map<unsigned int, Position> first_tangents;
      for (const Side &side : sides_of(mesh))
        if (side.n_cells == 1 ||
            mesh.cell_groups[side.cells[0]] != mesh.cell_groups[side.cells[1]])
          {
            boundary.sides.insert(side.ends);
            for (const unsigned int end : {0, 1})
              {
                const std::vector<Position> points =
                  points_along(mesh, side.ends[end], side.ends[1 - end]);
                const auto [first, is_new] =
                  first_tangents.try_emplace(side.ends[end], points[1] - points[0]);
                if (!is_new &&
                    angle_between(first->second, points[1] - points[0]) < sharp_angle)
                  boundary.sharp_corners.insert(side.ends[end]);
              }
          }
      return boundary;
    }

    std::optional<Flaw>
    flaw_of_sliver(const CoarseMesh          &mesh,
                   const CoarseMesh::Corners &cell,
                   const Boundary            &boundary)
    {
      std::array<std::array<unsigned int, 2>, 3> sides{};
      for (unsigned int i = 0; i < 3; ++i)
        std::tie(sides[i][0], sides[i][1]) = std::minmax(cell[i], cell[(i + 1) % 3]);
      const auto along = [&](const auto &side) {
        return mesh.vertices[side[1]] - mesh.vertices[side[0]];
      };
      std::sort(sides.begin(), sides.end(), [&](const auto &a, const auto &b) {
        return norm(along(a)) < norm(along(b));
      });
      const double longest = norm(along(sides[2]));
      if (longest * longest <=
          most_aspect * norm(cross(along(sides[0]), along(sides[1]))))
        return std::nullopt;
      // A short edge of the plate needs cells that grow away from it. A narrow web needs
      // short cells all along.
      const bool at_short_edge = boundary.sides.count(sides[0]) > 0 &&
                                 longest > most_aspect / 2 * norm(along(sides[0]));
      const auto [a, b] = sides[at_short_edge ? 0 : 2];
      return flaw_along(
        {mesh.vertices[a], mesh.vertices[b]}, at_short_edge ? 2 : web_share, false);
    }
  } // namespace

  std::vector<Flaw>
  find_flawed_cells(const CoarseMesh &mesh)
  {
    CoarseMesh flat = mesh;
    transform(flat, flat_axes(mesh.vertices, 2));
    const Boundary boundary = boundary_of(mesh);

    std::vector<Flaw> flaws;
    for (const CoarseMesh::Corners &cell : mesh.cells)
      {
        const bool is_sharp =
          std::any_of(cell.begin(), cell.end(), [&](const unsigned int corner) {
            return boundary.sharp_corners.count(corner) > 0;
          });
        const CoarseMesh::Corners ring = ring_order(cell);
        std::vector<Position>     most_curved;
        for (std::size_t i = 0; i < ring.size(); ++i)
          if (const std::vector<Position> side =
                points_along(mesh, ring[i], ring[(i + 1) % ring.size()]);
              side.size() > 2 && sagitta_of(side) > sagitta_of(most_curved))
            most_curved = side;

        const double even = most_curved.empty() ? 1 : evenness(BlendedCell(flat, cell));
        if (!(even > 0) || (even < 1 / most_distortion && !is_sharp))
          flaws.push_back(flaw_along(most_curved, half, !(even > 0)));
        else if (cell.size() == 3 && !is_sharp)
          if (const std::optional<Flaw> flaw = flaw_of_sliver(mesh, cell, boundary))
            flaws.push_back(*flaw);
      }
    return flaws;
  }

  std::vector<Flaw>
  find_crowded_sides(const std::vector<std::vector<Position>> &sides)
  {
    std::vector<Flaw> flaws;
    for (const std::vector<Position> &side : sides)
      {
        const double sagitta  = sagitta_of(side);
        const auto   is_close = [&](const std::vector<Position> &other) {
          const Position &point = other.front();
          return point != side.front() && point != side.back() &&
                 distance_to_segment(point, side.front(), side.back()) <
                   sagitta_margin * sagitta;
        };
        if (sagitta > straight * distance(side.front(), side.back()) &&
            std::any_of(sides.begin(), sides.end(), is_close))
          flaws.push_back(flaw_along(side, half, true));
      }
    return flaws;
  }

  bool
  turns_sharply(const std::vector<Position> &side, const double most_turn)
  {
    for (std::size_t k = 1; k + 1 < side.size(); ++k)
      if (angle_between(side[k] - side[k - 1], side[k + 1] - side[k]) *
            static_cast<double>(side.size() - 1) >
          most_turn)
        return true;
    return false;
  }

  std::vector<Flaw>
  find_short_sides(const std::vector<std::vector<Position>> &sides, const double largest)
  {
    // A size that is somewhat more than a side's length leaves that side as it is.
    constexpr double  share = 1.5;
    std::vector<Flaw> flaws;
    for (const std::vector<Position> &side : sides)
      if (const Flaw flaw = flaw_along(side, share, false);
          flaw.size > 0 && flaw.size < largest / 2)
        flaws.push_back(flaw);
    return flaws;
  }

  void
  split_concave_cells(CoarseMesh &mesh)
  {
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      for (std::size_t i = 0; mesh.cells[c].size() == 4 && i < 4; ++i)
        {
          const CoarseMesh::Corners ring      = ring_order(mesh.cells[c]);
          const auto                from_here = [&](const std::size_t k) {
            return mesh.vertices[ring[(i + k) % 4]] - mesh.vertices[ring[i]];
          };
          if (angle_between(from_here(1), from_here(2)) +
                angle_between(from_here(2), from_here(3)) >
              M_PI * 175 / 180)
            {
              mesh.cells[c] = {ring[i], ring[(i + 1) % 4], ring[(i + 2) % 4]};
              mesh.cells.push_back({ring[i], ring[(i + 2) % 4], ring[(i + 3) % 4]});
              mesh.cell_groups.push_back(mesh.cell_groups[c]);
            }
        }
  }
} // namespace ledg::internal
