#include "import/sketch_script.h"

#include "base/text.h"
#include "import/box_tree.h"
#include "import/vectors.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <iomanip>
#include <optional>

namespace ledg::internal
{
  namespace
  {
    /// The loops as polygons, which are within 4e-4 of a circle's radius.
    struct Polygons
    {
      explicit Polygons(const std::vector<Loop> &loops)
      {
        for (std::size_t l = 0; l < loops.size(); ++l)
          {
            first_side.push_back(sides.size());
            for (const Sketch::Curve &curve : loops[l])
              for (const Sketch::Piece &piece : curve.pieces)
                for (int i = 0, n = piece.size() == 2 ? 1 : 16; i < n; ++i)
                  sides.push_back(
                    {{point_on(piece, 1. * i / n),
                      i + 1 == n ? piece.back() : point_on(piece, (i + 1.) / n)}});
            loop_of_side.resize(sides.size(), l);
          }
        first_side.push_back(sides.size());
      }

      bool
      are_adjacent(const std::size_t before, const std::size_t after) const
      {
        const std::size_t loop = loop_of_side[before];
        return loop == loop_of_side[after] &&
               (after == before + 1 ||
                (before == first_side[loop] && after + 1 == first_side[loop + 1]));
      }

      std::vector<BoxTree::Segment> sides;
      std::vector<std::size_t>      loop_of_side, first_side;
    };

    std::optional<Position>
    contact(const BoxTree::Segment &p, const BoxTree::Segment &q)
    {
      const auto height = [](const Position &point, const BoxTree::Segment &over) {
        return cross(over[1] - over[0], point - over[0])[2];
      };
      const double start = height(p[0], q);
      const double end   = height(p[1], q);
      const double slack = 1e-9 * (distance(p[0], p[1]) + distance(q[0], q[1]));
      for (const auto &[ends, other] : {std::pair(p, q), {q, p}})
        for (const Position &point : ends)
          if (distance_to_segment(point, other[0], other[1]) <= slack)
            return point;
      const double least = slack * std::max(distance(p[0], p[1]), distance(q[0], q[1]));
      if (start * end < 0 && std::abs(start - end) > least &&
          height(q[0], p) * height(q[1], p) < 0)
        return p[0] + (start / (start - end)) * (p[1] - p[0]);
      return std::nullopt;
    }

    void
    require_apart(const Polygons &polygons, const BoxTree &tree)
    {
      const auto &sides = polygons.sides;
      for (std::size_t l = 0; l + 1 < polygons.first_side.size(); ++l)
        if (polygons.first_side[l + 1] - polygons.first_side[l] < 3)
          throw InputError("the loop through " +
                           position_text(sides[polygons.first_side[l]][0], 2) +
                           " has no area.");
      for (std::size_t a = 0; a < sides.size(); ++a)
        for (const std::size_t b :
             tree.near(sides[a], 1e-9 * distance(sides[a][0], sides[a][1])))
          if (b > a && !polygons.are_adjacent(a, b))
            if (const std::optional<Position> point = contact(sides[a], sides[b]))
              throw InputError("its outlines cross or touch at " +
                               position_text(*point, 2) +
                               ". Each must be a simple loop, apart from the others.");
    }

    /// Those that a ray from it crosses an odd number of times.
    std::set<std::size_t>
    loops_around(const std::size_t loop, const Polygons &polygons, const BoxTree &tree)
    {
      const Position       &point = polygons.sides[polygons.first_side[loop]][0];
      std::set<std::size_t> around;
      for (const std::size_t s : tree.near({{point, {{1e100, point[1], 0}}}}))
        if (const auto &[a, b] = polygons.sides[s];
            polygons.loop_of_side[s] != loop && (a[1] > point[1]) != (b[1] > point[1]) &&
            a[0] + (point[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) > point[0] &&
            !around.insert(polygons.loop_of_side[s]).second)
          around.erase(polygons.loop_of_side[s]);
      return around;
    }

    /// By each outer loop: its holes.
    std::map<std::size_t, std::vector<std::size_t>>
    nest(const std::vector<Loop> &loops)
    {
      const Polygons polygons(loops);
      const BoxTree  tree(polygons.sides);
      require_apart(polygons, tree);
      std::vector<std::set<std::size_t>> around;
      around.reserve(loops.size());
      for (std::size_t l = 0; l < loops.size(); ++l)
        around.push_back(loops_around(l, polygons, tree));

      std::map<std::size_t, std::vector<std::size_t>> plates;
      for (std::size_t l = 0; l < loops.size(); ++l)
        if (around[l].size() % 2 == 0)
          plates.try_emplace(l);
        else
          for (const std::size_t outer : around[l])
            if (around[outer].size() + 1 == around[l].size())
              plates[outer].push_back(l);
      return plates;
    }

    /// Gmsh 4.8 takes a Bezier for shorter than it is, so a curved piece is a Nurbs.
    std::string
    knots_of(const Sketch::Piece &piece)
    {
      std::vector<std::string> knots(piece.size(), "0");
      knots.resize(2 * piece.size(), "1");
      return piece.size() == 2 ?
               "" :
               concat(" Knots {", join(knots), "} Order ", piece.size() - 1);
    }
  } // namespace

  SketchScript
  script_of(const std::vector<Loop> &loops)
  {
    SketchScript       script;
    std::ostringstream text;
    text << std::setprecision(17)
         << "Geometry.AutoCoherence = 0;\nMesh.MinimumCurvePoints = 2;\n";
    if (loops.empty())
      throw InputError("its curves have no length.");
    script.origin = loops[0][0].pieces[0][0];
    int n_points  = 0;
    int n_curves  = 0;
    for (std::size_t l = 0; l < loops.size(); ++l)
      {
        const int first_point = n_points + 1;
        const int first_curve = n_curves + 1;
        // Each piece ends at the first point of the next, so the points come first.
        std::ostringstream curves;
        for (const Sketch::Curve &curve : loops[l])
          for (const Sketch::Piece &piece : curve.pieces)
            {
              script.groups[++n_curves] = curve.groups;
              curves << (piece.size() == 2 ? "Line(" : "Nurbs(") << n_curves << ") = {";
              for (std::size_t k = 0; k + 1 < piece.size(); ++k)
                {
                  text << "Point(" << ++n_points << ") = {"
                       << piece[k][0] - script.origin[0] << ", "
                       << piece[k][1] - script.origin[1] << ", 0};\n";
                  curves << n_points << ", ";
                }
              const bool is_last = &piece == &loops[l].back().pieces.back();
              curves << (is_last ? first_point : n_points + 1) << '}' << knots_of(piece)
                     << ";\n";
            }
        text << curves.str() << "Curve Loop(" << l + 1 << ") = {" << first_curve << ':'
             << n_curves << "};\n";
      }
    for (const auto &[outer, holes] : nest(loops))
      {
        text << "Plane Surface(" << outer + 1 << ") = {" << outer + 1;
        for (const std::size_t hole : holes)
          text << ", " << hole + 1;
        text << "};\n";
      }
    script.text = text.str();
    return script;
  }
} // namespace ledg::internal
