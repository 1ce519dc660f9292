#include "import/solid.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/box_tree.h"
#include "import/vectors.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    /// What counts as round-off, as shares: of the thickness, for a point's height; of
    /// the coordinates, which have six or seven digits in an STL file; and the tilt of a
    /// wall.
    constexpr double height_noise = 1e-3;
    constexpr double digit_noise  = 2e-6;
    constexpr double wall_noise   = 10 * height_noise;

    /// A little more than a heptagon turns at a corner. Gmsh gives a circle seven sides.
    constexpr double most_turn_of_curve = 0.95;

    /// A plate is at most so thick, over its least width as a whole, and over the mean
    /// width of its webs.
    constexpr double most_for_width = 0.5;
    constexpr double most_for_webs  = 2;

    /// Its length is twice the area between the cell's corners.
    Position
    normal_of(const CoarseMesh &mesh, const CoarseMesh::Corners &cell)
    {
      const std::vector<Position> &x = mesh.vertices;
      return cell.size() == 3 ? cross(x[cell[1]] - x[cell[0]], x[cell[2]] - x[cell[0]]) :
                                cross(x[cell[3]] - x[cell[0]], x[cell[2]] - x[cell[1]]);
    }

    /// The least and the greatest of the points along a direction.
    std::pair<double, double>
    span_along(const std::vector<Position> &points, const Position &direction)
    {
      double least = HUGE_VAL;
      double most  = -HUGE_VAL;
      for (const Position &point : points)
        {
          least = std::min(least, dot(point, direction));
          most  = std::max(most, dot(point, direction));
        }
      return {least, most};
    }

    double
    width_along(const std::vector<Position> &points, const Position &direction)
    {
      const auto [least, most] = span_along(points, direction);
      return most - least;
    }

    /// That of the cells along which the solid is thinnest. Large cells are tried, and
    /// some of all others; their mean then evens out the few digits of an STL file.
    Position
    normal_of_plate(const CoarseMesh &mesh)
    {
      std::vector<Position> normals;
      normals.reserve(mesh.cells.size());
      for (const CoarseMesh::Corners &cell : mesh.cells)
        normals.push_back(normal_of(mesh, cell));
      std::stable_sort(
        normals.begin(), normals.end(), [](const Position &a, const Position &b) {
          return dot(a, a) > dot(b, b);
        });

      Position best{{0, 0, 1}};
      double   least = HUGE_VAL;
      // The steps grow by a twentieth, so that a million cells take 240 trials.
      for (std::size_t i = 0; i < normals.size() && norm(normals[i]) > 0; i += 1 + i / 20)
        if (const double width = width_along(mesh.vertices, unit(normals[i]));
            width < least)
          std::tie(best, least) = std::pair(unit(normals[i]), width);

      Position sum{};
      for (const Position &normal : normals)
        if (norm(cross(normal, best)) < height_noise * norm(normal))
          sum = sum + std::copysign(1., dot(normal, best)) * normal;
      return norm(sum) > 0 ? unit(sum) : best;
    }

    /// Two unit vectors across the @p normal.
    Axes
    axes_across(const Position &normal)
    {
      const Position first = unit(cross(
        normal, std::abs(normal[0]) < 0.6 ? Position{{1, 0, 0}} : Position{{0, 1, 0}}));
      return {{first, cross(normal, first)}};
    }

    /// Of the directions across the normal, in steps of a degree.
    double
    least_width(const std::vector<Position> &points, const Axes &axes)
    {
      double least = HUGE_VAL;
      for (int i = 0; i < 180; ++i)
        least = std::min(least,
                         width_along(points,
                                     std::cos(i * M_PI / 180) * axes.directions[0] +
                                       std::sin(i * M_PI / 180) * axes.directions[1]));
      return least;
    }

    /// The edge of a face, as seen along the normal.
    class Rim
    {
    public:
      Rim(const CoarseMesh &face, const Axes &axes, const bool is_faceted)
      {
        std::map<unsigned int, std::vector<Position>> directions;
        std::vector<Side>                             sides;
        for (const Side &side : sides_of(face))
          if (side.n_cells == 1 ||
              face.cell_groups[side.cells[0]] != face.cell_groups[side.cells[1]])
            {
              const auto [a, b] = sides.emplace_back(side).ends;
              directions[a].push_back(face.vertices[b] - face.vertices[a]);
              directions[b].push_back(face.vertices[a] - face.vertices[b]);
            }
        // Facets of about one length may stand for a curve.
        const auto slight_turn = [&](const unsigned int vertex) {
          const std::vector<Position> &away = directions[vertex];
          const double                 turn =
            away.size() == 2 ? M_PI - angle_between(away[0], away[1]) : 0;
          const bool are_alike =
            away.size() == 2 && std::max(norm(away[0]), norm(away[1])) <
                                  2 * std::min(norm(away[0]), norm(away[1]));
          return is_faceted && are_alike && turn < most_turn_of_curve ? turn : 0;
        };

        for (const Side &side : sides)
          {
            const auto [a, b]                  = side.ends;
            const std::vector<Position> points = points_along(face, a, b);
            double                      turn   = std::max(slight_turn(a), slight_turn(b));
            for (std::size_t k = 1; k + 1 < points.size(); ++k)
              turn = std::max(
                turn,
                angle_between(points[k] - points[k - 1], points[k + 1] - points[k]));
            // An arc lies an eighth of its length times its turn off its chord. A sixth
            // has room.
            for (std::size_t k = 0; k + 1 < points.size(); ++k)
              {
                segments.push_back({{axes(points[k]), axes(points[k + 1])}});
                slacks.push_back(distance(points[k], points[k + 1]) * turn / 6);
                most_slack = std::max(most_slack, slacks.back());
              }
          }
        tree.emplace(segments);
      }

      bool
      contains(const Position &point, const double tolerance) const
      {
        const std::vector<std::size_t> near =
          tree->near({{point, point}}, most_slack + tolerance);
        return std::any_of(near.begin(), near.end(), [&](const std::size_t s) {
          return distance_to_segment(point, segments[s][0], segments[s][1]) <=
                 slacks[s] + tolerance;
        });
      }

    private:
      std::vector<BoxTree::Segment> segments;
      std::vector<double>           slacks;
      double                        most_slack = 0;
      std::optional<BoxTree>        tree;
    };

    [[noreturn]] void
    refuse(const std::string &what)
    {
      throw InputError("it is a solid, but no flat plate of one thickness: " + what +
                       ". Export just the flat face that stands for the plate.");
    }

    void
    require_thin(const double thickness, const CoarseMesh &face, const Axes &axes)
    {
      if (const double width = least_width(face.vertices, axes);
          thickness > (most_for_width + height_noise) * width)
        throw InputError(
          concat("it is a solid block or bar, ",
                 thickness,
                 " thick and ",
                 width,
                 " wide, and no plate. A bar may be a beam, with Dimension = 1."));
      double twice_area = 0;
      double perimeter  = 0;
      for (const CoarseMesh::Corners &cell : face.cells)
        twice_area += norm(normal_of(face, cell));
      for (const Side &side : sides_of(face))
        perimeter += side.n_cells == 1 ? distance(face.vertices[side.ends[0]],
                                                  face.vertices[side.ends[1]]) :
                                         0;
      if (const double width = twice_area / perimeter; thickness > most_for_webs * width)
        throw InputError(concat("it is a solid tube or profile, ",
                                thickness,
                                " long and with walls of about ",
                                std::setprecision(2),
                                width,
                                ", and no plate."));
    }
  } // namespace

  std::optional<Position>
  gap_in(const CoarseMesh &surface)
  {
    for (const Side &side : sides_of(surface))
      if (side.n_cells == 1)
        return surface.vertices[side.ends[0]];
    return std::nullopt;
  }

  SolidPlate
  as_plate(const CoarseMesh &surface, const bool is_faceted)
  {
    const Position normal     = normal_of_plate(surface);
    const Axes     axes       = axes_across(normal);
    const auto [lower, upper] = span_along(surface.vertices, normal);
    const double noise =
      digit_noise * (extent_of(surface.vertices) + norm(surface.vertices[0]));
    const double tolerance = noise + height_noise * (upper - lower);

    SolidPlate               plate;
    std::array<double, 2>    areas{};
    std::array<double, 2>    moments{};
    std::vector<std::size_t> walls;
    std::optional<Position>  step;
    for (std::size_t c = 0; c < surface.cells.size(); ++c)
      {
        const CoarseMesh::Corners &cell = surface.cells[c];
        std::vector<Position>      points;
        for (std::size_t i = 0; i < cell.size(); ++i)
          for (const Position &point :
               points_along(surface, cell[i], cell[(i + 1) % cell.size()]))
            points.push_back(point);
        const auto [least, most] = span_along(points, normal);
        const Position area      = normal_of(surface, cell);
        if (most < lower + tolerance || least > upper - tolerance)
          {
            const std::size_t face = least > upper - tolerance ? 1 : 0;
            plate.faces[face].push_back(c);
            areas[face] += norm(area);
            moments[face] += norm(area) * (least + most) / 2;
            continue;
          }
        walls.push_back(c);
        if (!step && most - least < tolerance &&
            norm(cross(area, normal)) < std::abs(dot(area, normal)))
          step = points[0];
      }

    if (!(areas[0] > 0 && areas[1] > 0))
      refuse("it has no two flat, parallel faces");
    plate.thickness = moments[1] / areas[1] - moments[0] / areas[0];
    if (step)
      refuse("it has a step, a pocket or a further part at " + position_text(*step, 3));
    for (const std::vector<std::size_t> &face : plate.faces)
      {
        const Rim rim(part_of(surface, face), axes, is_faceted);
        for (const std::size_t wall : walls)
          for (const unsigned int corner : surface.cells[wall])
            if (!rim.contains(axes(surface.vertices[corner]),
                              10 * noise + wall_noise * plate.thickness))
              refuse("it is bevelled, rounded or bent at " +
                     position_text(surface.vertices[corner], 3));
      }
    require_thin(plate.thickness, part_of(surface, plate.faces[0]), axes);
    return plate;
  }

  CoarseMesh
  part_of(const CoarseMesh &surface, const std::vector<std::size_t> &cells)
  {
    CoarseMesh part;
    part.vertices = surface.vertices;
    part.curves   = surface.curves;
    for (const std::size_t c : cells)
      {
        part.cells.push_back(surface.cells[c]);
        part.cell_groups.push_back(surface.cell_groups[c]);
      }
    tidy(part);
    return part;
  }

  Sketch
  outline_of(const CoarseMesh &face)
  {
    Sketch sides;
    for (const Side &side : sides_of(face))
      if (side.n_cells == 1)
        sides.curves.push_back(
          {{{face.vertices[side.ends[0]], face.vertices[side.ends[1]]}}, {}});

    const double tolerance =
      digit_noise / 10 * (extent_of(face.vertices) + norm(face.vertices[0]));
    Sketch outline;
    for (const Loop &loop : close_loops(sides).loops)
      {
        std::vector<Position> ring;
        for (const Sketch::Curve &side : loop)
          ring.push_back(side.pieces[0][0]);
        // The first in the order of coordinates may be in a line only by round-off.
        std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
        ring.push_back(ring[0]);
        for (std::size_t start = 0, end = 1; end < ring.size(); ++end)
          if (end + 1 == ring.size() ||
              distance_to_segment(ring[end], ring[start], ring[end + 1]) > tolerance)
            {
              const int number = static_cast<int>(outline.curves.size()) + 1;
              outline.curves.push_back({{{ring[start], ring[end]}}, {number}});
              start = end;
            }
      }
    return outline;
  }
} // namespace ledg::internal
