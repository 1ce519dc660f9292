#include "postprocess/edge_branches.h"

#include "base/gather.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "mesh/refinement.h"
#include "model/data_features.h"
#include "space/grid.h"

#include <deal.II/grid/manifold.h>

namespace ledg::internal
{
  namespace
  {
    /// How closely a switch is located, over the plate's diameter.
    constexpr double resolution = 1e-13;

    /// A cell's face, with a coordinate from 0 to 1.
    struct Face
    {
      const Space         &space;
      const Grid<2>::Cell &cell;
      unsigned int         number;
      unsigned int         edge;
      double               region;

      /// On the curve itself, so that all meshes find the same points. Along an axis, the
      /// other coordinate is exact.
      Position
      at(const double share) const
      {
        if (space.mesh.patches)
          return point_on(*space.mesh.patches, cell, on_face(number, share));
        const auto              face  = cell->face(number);
        const dealii::Point<2> &start = face->vertex(0);
        const dealii::Point<2> &end   = face->vertex(1);
        return position_of(
          face->manifold_id() == dealii::numbers::flat_manifold_id ?
            start + share * (end - start) :
            face->get_manifold().get_intermediate_point(start, end, share));
      }

      /// Towards the face's middle, along the circle through three points.
      Branch
      branch_at(const double share) const
      {
        const Position point = at(share);
        const auto     chord = [&](const double length) {
          const Position to = at(share + (share < 0.5 ? length : -length));
          return std::complex(to[0] - point[0], to[1] - point[1]);
        };
        const std::complex<double> near      = chord(0.02);
        const std::complex<double> far       = chord(0.04);
        std::complex<double>       direction = near * far / (far - near);
        direction /= std::abs(direction);
        return {point,
                direction,
                2 * std::imag(far / direction) / std::norm(far),
                edge,
                region,
                share == 0 || share == 1};
      }

      /// It holds a @p piece of the face, with room for a curve's bulge.
      Bounds::Box
      box_around(const Interval &piece) const
      {
        const Position a      = at(std::max(piece.low, 0.));
        const Position b      = at(std::min(piece.high, 1.));
        const Position middle = at((piece.low + piece.high) / 2);
        Bounds::Box    box{};
        for (const unsigned int d : {0, 1})
          {
            const double bulge =
              space.mesh.curved ? std::abs(a[d] + b[d] - 2 * middle[d]) : 0;
            box[d] = {std::min(a[d], b[d]) - bulge, std::max(a[d], b[d]) + bulge};
          }
        box[variables::region] = {region, region};
        return box;
      }
    };

    /// A formula that has a break where this @p part of another is, or else 0.
    Expression
    switch_of(const Expression &part)
    {
      const std::vector<Expression> &arguments = part.arguments();
      const auto at_most = [](const Expression &a, const Expression &b) {
        return Expression(Operation::less_equal, {a, b});
      };
      switch (part.operation())
        {
          case Operation::divide:
            return at_most(arguments[1] * arguments[1], 0.);
          case Operation::sqrt:
          case Operation::power:
            return at_most(arguments[0] * arguments[0], 0.);
          case Operation::asin:
          case Operation::acos:
            return at_most(1 - 1e-14, arguments[0] * arguments[0]);
          case Operation::atan2:
            return part;
          default:
            return is_smooth(part.operation()) ? Expression() : part;
        }
    }

    /// The coordinates on a @p face, away from its ends, at which a formula has a break.
    std::vector<double>
    breaks_on(const Face &face, const Bounds &formula)
    {
      const double overlap =
        resolution * face.space.diameter / distance(face.at(0), face.at(1));
      std::vector<double> breaks = isolate_breaks(
        {0, 1}, static_cast<int>(-std::log2(overlap)), [&](const Interval &piece) {
          return formula
            .over(face.box_around({piece.low - overlap, piece.high + overlap}))
            .has_break;
        });
      const auto is_at_end = [&](const double share) {
        return std::min(share, 1 - share) < 10 * overlap;
      };
      breaks.erase(std::remove_if(breaks.begin(), breaks.end(), is_at_end), breaks.end());
      return breaks;
    }

    std::vector<Branch>
    own_branches(const EdgeFormulas &formulas, const Space &space)
    {
      std::map<unsigned int, std::vector<Bounds>> switches;
      for (const auto &[edge, formula] : formulas)
        switches[edge] = switches_of(formula);

      std::vector<Branch> branches;
      for (const Grid<2>::Cell &cell : std::get<1>(space.grid)->cells)
        for (const unsigned int f : cell->face_indices())
          if (const std::optional<unsigned int> edge = edge_of(space.mesh, *cell, f))
            {
              const Face face{space, cell, f, *edge, region_of(space.mesh, *cell)};
              for (const unsigned int end : {0, 1})
                {
                  branches.push_back(face.branch_at(end));
                  branches.back().point = position_of(cell->face(f)->vertex(end));
                }
              for (const Bounds &formula : switches[*edge])
                for (const double share : breaks_on(face, formula))
                  {
                    Branch branch = face.branch_at(share);
                    branches.push_back(branch);
                    branch.direction *= -1;
                    branch.curvature *= -1;
                    branches.push_back(branch);
                  }
            }
      return branches;
    }

    /// The two ends of a periodic direction are one point.
    Position
    wrapped(Position point, const Space &space)
    {
      for (const unsigned int d : {0, 1})
        if (space.mesh.has_box_edges && space.mesh.edges.count(2 * d) == 0 &&
            point[d] == space.upper[d])
          point[d] = space.lower[d];
      return point;
    }
  } // namespace

  std::vector<Bounds>
  switches_of(const std::array<Expression, 2> &formula)
  {
    std::vector<Bounds> switches;
    for (const Expression &component : formula)
      for (const Expression &part : component.parts())
        if (const Expression found = switch_of(part);
            varies_in_space(found) && !found.depends_on_time())
          switches.emplace_back(found, 2);
    return switches;
  }

  std::vector<std::vector<Branch>>
  find_branches(const EdgeFormulas &formulas, const Space &space)
  {
    std::map<std::pair<bool, Position>, std::vector<Branch>> by_point;
    for (const Branch &branch :
         gather_all(own_branches(formulas, space), space.communicator))
      by_point[{branch.is_vertex, wrapped(branch.point, space)}].push_back(branch);

    std::vector<std::vector<Branch>> points;
    points.reserve(by_point.size());
    for (auto &[point, branches] : by_point)
      {
        std::sort(branches.begin(), branches.end(), [](const Branch &a, const Branch &b) {
          return std::pair(std::arg(a.direction), a.region) <
                 std::pair(std::arg(b.direction), b.region);
        });
        points.push_back(std::move(branches));
      }
    return points;
  }
} // namespace ledg::internal
