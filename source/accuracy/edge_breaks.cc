#include "accuracy/edge_breaks.h"

#include "accuracy/data_features.h"
#include "accuracy/singularities.h"
#include "base/gather.h"
#include "formula/calculus.h"
#include "formula/program.h"
#include "formula/separation.h"
#include "mesh/faces.h"
#include "mesh/refinement.h"
#include "space/grid.h"

#include <deal.II/grid/manifold.h>

namespace ledg::internal
{
  namespace
  {
    // Over the plate's diameter:

    /// How closely a break is located.
    constexpr double resolution = 1e-13;
    /// The step of the differences that measure it. Its square is above round-off.
    constexpr double step = 1e-5;
    /// Within this distance, the differences at one point feel a break at another.
    constexpr double reach = 4 * step;
    /// Within this, a datum's size is taken.
    constexpr double surroundings = 1e-2;

    /// A break counts from this share of that size on. A pressure has a smaller part
    /// along a drawing's curves, which are polynomials.
    constexpr double noticeable = 1e-2;

    /// Whole exponents are measured to within this.
    constexpr double exponent_tolerance = 0.05;

    /// By edge: the x and y of a traction, or another datum and 0.
    using Shapes = std::map<unsigned int, std::array<Expression, 2>>;

    /// Each function of time has its own. Breaks that move are left out.
    std::map<Expression, Shapes>
    shapes_by_time_factor(const EdgeItems &items)
    {
      std::map<Expression, Shapes> all;
      for (const auto &[edge, item] : items)
        for (std::size_t k = 0; k < item.values.size(); ++k)
          {
            const SeparatedFormula terms = separate_time(item.values[k].expression);
            for (std::size_t i = 0; i < terms.time_factors.size(); ++i)
              {
                Expression &shape = all[terms.time_factors[i]][edge].at(k);
                shape             = shape + terms.space_factors[i];
              }
          }
      return all;
    }

    /// An edge or line as it leaves a point.
    struct Branch
    {
      Position     point;
      double       angle;
      unsigned int edge;
      double       region;
      bool         is_vertex;
    };

    /// A cell's face, with a coordinate from 0 to 1.
    struct Face
    {
      const Space         &space;
      const Grid<2>::Cell &cell;
      unsigned int         number;
      double               region;

      /// On the curve itself, so that all meshes find the same breaks.
      Position
      at(const double share) const
      {
        if (space.mesh.patches)
          {
            Position unit{{share, share}};
            unit[number / 2] = number % 2;
            return point_on(*space.mesh.patches, cell, unit);
          }
        const auto face = cell->face(number);
        return position_of(face->get_manifold().get_intermediate_point(
          face->vertex(0), face->vertex(1), share));
      }

      double
      angle_at(const double share) const
      {
        const Position from = at(std::max(share - 1e-4, 0.));
        const Position to   = at(std::min(share + 1e-4, 1.));
        return std::atan2(to[1] - from[1], to[0] - from[0]);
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

    /// The comparisons and the like in a @p shape. They show a break even where the
    /// shape's own is lost in round-off.
    std::vector<Bounds>
    switches_of(const std::array<Expression, 2> &shape)
    {
      std::vector<Bounds> switches;
      for (const Expression &component : shape)
        for (const Expression &part : component.parts())
          if (!is_smooth(part.operation()) && !is_smooth_in_space(part))
            switches.emplace_back(part, 2);
      return switches;
    }

    /// The coordinates on a @p face, away from its ends, at which a formula is rough.
    std::vector<double>
    breaks_on(const Face &face, const Bounds &formula)
    {
      const double overlap =
        resolution * face.space.diameter / distance(face.at(0), face.at(1));
      std::vector<double> breaks = isolate_breaks(
        {0, 1}, static_cast<int>(-std::log2(overlap)), [&](const Interval &piece) {
          return formula
            .over(face.box_around({piece.low - overlap, piece.high + overlap}))
            .rough;
        });
      const auto is_at_end = [&](const double share) {
        return std::min(share, 1 - share) < 10 * overlap;
      };
      breaks.erase(std::remove_if(breaks.begin(), breaks.end(), is_at_end), breaks.end());
      return breaks;
    }

    /// From each break and each vertex, where the edge or the region may change.
    std::vector<Branch>
    branches_of(const Shapes &shapes, const Space &space)
    {
      std::map<unsigned int, std::vector<Bounds>> switches;
      for (const auto &[edge, shape] : shapes)
        switches[edge] = switches_of(shape);

      std::vector<Branch> branches;
      for (const Grid<2>::Cell &cell : std::get<1>(space.grid)->cells)
        for (const unsigned int f : cell->face_indices())
          if (const std::optional<unsigned int> edge = edge_of(space.mesh, *cell, f))
            {
              const Face face{space, cell, f, region_of(space.mesh, *cell)};
              for (const unsigned int end : {0, 1})
                branches.push_back({position_of(cell->face(f)->vertex(end)),
                                    face.angle_at(end) + end * M_PI,
                                    *edge,
                                    face.region,
                                    true});
              for (const Bounds &formula : switches[*edge])
                for (const double s : breaks_on(face, formula))
                  for (const double turn : {0., M_PI})
                    branches.push_back(
                      {face.at(s), face.angle_at(s) + turn, *edge, face.region, false});
            }
      return gather_all(branches, space.communicator);
    }

    /// A datum on the tangent through a point, where two branches go straight on.
    class Profile
    {
    public:
      Profile(const Shapes &shapes, const Branch &ahead, const Branch &behind)
        : sides{{behind, ahead}}
      {
        for (const unsigned int side : {0, 1})
          if (shapes.count(sides[side].edge) > 0)
            formulas[side] = shapes.at(sides[side].edge);
      }

      /// Whether anything changes within a @p radius.
      bool
      may_break(const double radius) const
      {
        return formulas[0] != formulas[1] || sides[0].region != sides[1].region ||
               enclosure(0, 0, radius).rough || enclosure(0, 1, radius).rough;
      }

      /// The largest value within a @p radius, or more.
      double
      size(const double radius) const
      {
        double largest = 0;
        for (const unsigned int side : {0, 1})
          for (const unsigned int k : {0, 1})
            largest = std::max(largest, enclosure(side, k, radius).range.magnitude());
        return largest;
      }

      /// The third difference of both components, as x + iy. It is blind to a parabola,
      /// and goes as h^α for s^α on either side or both.
      std::complex<double>
      difference(const double h) const
      {
        constexpr std::array<double, 4> weights{{-1, 3, -3, 1}};
        const Branch                   &ahead = sides[1];
        std::complex<double>            sum;
        for (unsigned int i = 0; i < weights.size(); ++i)
          {
            const double              s    = (i - 1.3) * h;
            const unsigned int        side = s > 0 ? 1 : 0;
            const std::vector<double> values =
              Program({formulas[side][0], formulas[side][1]})
                .at({{ahead.point[0] + s * std::cos(ahead.angle),
                      ahead.point[1] + s * std::sin(ahead.angle)}},
                    sides[side].region);
            sum += weights[i] * std::complex(values[0], values[1]);
          }
        return sum;
      }

    private:
      Enclosure
      enclosure(const unsigned int side, const unsigned int k, const double radius) const
      {
        const Branch &branch = sides[side];
        Bounds::Box   box{};
        for (const unsigned int d : {0, 1})
          {
            const double half =
              radius * std::abs(d == 0 ? std::cos(branch.angle) : std::sin(branch.angle));
            box[d] = {branch.point[d] - half, branch.point[d] + half};
          }
        box[variables::region] = {branch.region, branch.region};
        return Bounds(formulas[side][k], 2).over(box);
      }

      std::array<Branch, 2>                    sides;
      std::array<std::array<Expression, 2>, 2> formulas;
    };

    /// Of the derivative of u.
    int
    order_of(const EdgeQuantity quantity)
    {
      return quantity == EdgeQuantity::displacement ? 0 :
             quantity == EdgeQuantity::slope        ? 1 :
                                                      2;
    }

    /// The α of s^α, or infinity if there is no break to speak of.
    double
    power_of_break(const Profile     &profile,
                   const Branch      &ahead,
                   const EdgeQuantity quantity,
                   const Space       &space)
    {
      if (!profile.may_break(reach * space.diameter))
        return HUGE_VAL;
      const auto difference = [&](const double h) {
        const std::complex<double> both = profile.difference(h * space.diameter);
        // On an edge, a jump of the normal traction leaves the stress bounded.
        return quantity == EdgeQuantity::traction &&
                   space.mesh.lines.count(ahead.edge) == 0 ?
                 std::abs(std::real(both * std::polar(1., -ahead.angle))) :
                 std::abs(both);
      };
      const double least = noticeable * profile.size(surroundings * space.diameter) *
                           std::pow(step, 2 - order_of(quantity));
      return difference(step) > least ?
               std::log2(difference(2 * step) / difference(step)) :
               HUGE_VAL;
    }

    std::optional<Singularity>
    singularity_between(const Branch      &ahead,
                        const Branch      &behind,
                        const Shapes      &shapes,
                        const EdgeQuantity quantity,
                        const Space       &space,
                        const Supports    &supports)
    {
      const double power =
        power_of_break(Profile(shapes, ahead, behind), ahead, quantity, space);
      const double exponent = order_of(quantity) + power;

      // Where the slope is held, r² θ follows a jump of the displacement's curvature. A
      // line holds it by symmetry.
      const bool has_logarithm = quantity != EdgeQuantity::displacement ||
                                 !(supports.at(ahead.edge)->fixes_slope() ||
                                   space.mesh.lines.count(ahead.edge) > 0);
      if (!(exponent < 2 + (has_logarithm ? exponent_tolerance : -exponent_tolerance)))
        return std::nullopt;
      return Singularity{ahead.point,
                         exponent < 2 - exponent_tolerance ?
                           std::max(exponent, Singularity::least_exponent) :
                           2,
                         power < 0.5 ? "a jump of an edge's data" :
                                       "a kink of an edge's data"};
    }
  } // namespace

  void
  add_edge_breaks(const EdgeItems          &items,
                  const EdgeQuantity        quantity,
                  const Space              &space,
                  const Supports           &supports,
                  std::vector<Singularity> &singularities)
  {
    const auto is_known = [&](const Position &point) {
      return std::any_of(
        singularities.begin(), singularities.end(), [&](const Singularity &known) {
          return distance(known.position, point) < reach * space.diameter;
        });
    };

    for (const auto &[time_factor, shapes] : shapes_by_time_factor(items))
      {
        // The breaks come before the vertices that merely lie near them.
        std::map<std::pair<bool, Position>, std::vector<Branch>> by_point;
        for (const Branch &branch : branches_of(shapes, space))
          by_point[{branch.is_vertex, branch.point}].push_back(branch);

        for (const auto &[point, branches] : by_point)
          for (auto a = branches.begin(); a != branches.end(); ++a)
            for (auto b = branches.begin(); b != a; ++b)
              if (goes_straight_on(a->angle, b->angle) && !is_known(a->point))
                if (const std::optional<Singularity> found =
                      singularity_between(*a, *b, shapes, quantity, space, supports))
                  singularities.push_back(*found);
      }
  }
} // namespace ledg::internal
