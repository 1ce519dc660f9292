#include "postprocess/edge_breaks.h"

#include "formula/program.h"
#include "formula/separation.h"
#include "model/data_features.h"
#include "postprocess/edge_branches.h"
#include "postprocess/singularities.h"

namespace ledg::internal
{
  namespace
  {
    // Over the plate's diameter:

    /// The step of the differences that measure a break. Its square is above round-off.
    constexpr double difference_step = 1e-5;
    /// Within this distance, the differences at one point feel a break at another.
    constexpr double difference_reach = 4 * difference_step;
    /// Within this, a datum's size is taken.
    constexpr double surroundings = 1e-2;

    /// A break counts if the second derivative of u, as the differences see it, jumps by
    /// about this share of the one that a datum of that size causes across the mesh. A
    /// pressure has a smaller part along a drawing's curves, which are polynomials.
    constexpr double noticeable_break = 1e-2;

    /// Whole exponents are measured to within this.
    constexpr double exponent_tolerance = 0.05;

    /// Formulas at one time.
    struct Datum
    {
      EdgeFormulas formulas;
      double       time = 0;
      /// Terms that are left out of them, and may undo a break.
      EdgeFormulas rest = {};
    };

    /// The shapes that go with each function of time, so that no short pulse is missed.
    /// If those leave a rest, the whole at some times too.
    std::vector<Datum>
    data_of(const EdgeItems &items, const double end_time)
    {
      std::map<Expression, EdgeFormulas> shapes;
      EdgeFormulas                       whole, rest;
      for (const auto &[edge, item] : items)
        for (std::size_t k = 0; k < item.values.size(); ++k)
          {
            const SeparatedFormula terms = separate_time(item.values[k].expression);
            for (std::size_t i = 0; i < terms.time_factors.size(); ++i)
              {
                Expression &shape = shapes[terms.time_factors[i]][edge].at(k);
                shape             = shape + terms.space_factors[i];
              }
            whole[edge].at(k) = whole[edge].at(k) + item.values[k].expression;
            if (!terms.remainder.is(0))
              rest[edge].at(k) = rest[edge].at(k) + terms.remainder;
          }

      std::vector<Datum> data;
      if (!rest.empty())
        for (const double time : trial_times(end_time))
          data.push_back({whole, time});
      for (const auto &[time_factor, formulas] : shapes)
        data.push_back({formulas, 0, rest});
      return data;
    }

    /// A datum on the circle of curvature at a point, where two branches go straight on.
    class Profile
    {
    public:
      Profile(const Datum &datum, const Branch &behind, const Branch &ahead)
        : sides{{behind, ahead}}
        , time(datum.time)
      {
        for (const unsigned int side : {0, 1})
          if (datum.formulas.count(sides[side].edge) > 0)
            formulas[side] = datum.formulas.at(sides[side].edge);
      }

      /// Whether the formulas switch within a @p radius.
      bool
      may_switch(const double radius) const
      {
        const std::vector<Bounds> switches = switches_of(formulas[0]);
        return formulas[0] != formulas[1] || sides[0].region != sides[1].region ||
               std::any_of(switches.begin(), switches.end(), [&](const Bounds &bounds) {
                 return bounds.over(box_around(0, radius)).has_break;
               });
      }

      /// Even a smooth formula may break at a periodic seam.
      bool
      may_break(const double radius) const
      {
        return sides[0].point != sides[1].point || may_switch(radius);
      }

      /// Of the values within a @p radius. Bounds show the terms that cancel in them,
      /// too.
      double
      size(const double radius) const
      {
        double largest = std::max(std::abs(at(-radius)), std::abs(at(radius)));
        for (const unsigned int side : {0, 1})
          for (const Expression &component : formulas[side])
            if (const double bound =
                  Bounds(component, 2).over(box_around(side, radius)).range.magnitude();
                std::isfinite(bound))
              largest = std::fmax(largest, bound);
        return largest;
      }

      /// The third difference. It is blind to a parabola, and goes as h^α for s^α on
      /// either side or both. It is off centre, so as to see both even and odd parts.
      std::complex<double>
      difference(const double h) const
      {
        return at(1.7 * h) - 3. * at(0.7 * h) + 3. * at(-0.3 * h) - at(-1.3 * h);
      }

      /// The one behind, and the one ahead.
      const std::array<Branch, 2> sides;

    private:
      /// Both components, as x + iy, so far ahead.
      std::complex<double>
      at(const double s) const
      {
        const unsigned int         side  = s > 0 ? 1 : 0;
        const Position            &point = sides[side].point;
        const double               turn  = s * sides[1].curvature;
        const std::complex<double> chord =
          std::polar(1., turn / 2) * (1 - turn * turn / 24) * s * sides[1].direction;
        Program program({formulas[side][0], formulas[side][1]});
        program.set_time(time);
        const std::vector<double> values = program.at(
          {{point[0] + chord.real(), point[1] + chord.imag()}}, sides[side].region);
        return {values[0], values[1]};
      }

      Bounds::Box
      box_around(const unsigned int side, const double radius) const
      {
        const Branch &branch = sides[side];
        const auto    around = [&](const double middle, const double slope) {
          const double half =
            radius * (std::abs(slope) + radius * std::abs(branch.curvature));
          return Interval{middle - half, middle + half};
        };
        return {{around(branch.point[0], branch.direction.real()),
                 around(branch.point[1], branch.direction.imag()),
                 {},
                 {branch.region, branch.region},
                 {time, time}}};
      }

      std::array<std::array<Expression, 2>, 2> formulas;
      double                                   time;
    };

    /// Of the derivative of u.
    int
    order_of(const EdgeQuantity quantity)
    {
      if (quantity == EdgeQuantity::displacement)
        return 0;
      return quantity == EdgeQuantity::slope ? 1 : 2;
    }

    /// The α of s^α, or infinity if there is no break to speak of. Only the part along
    /// the edge counts, if @p is_tangential.
    double
    power_of_break(const Profile     &profile,
                   const EdgeQuantity quantity,
                   const bool         is_tangential,
                   const double       diameter)
    {
      const auto difference = [&](const double h) {
        const std::complex<double> both = profile.difference(h * diameter);
        return is_tangential ? std::abs(std::real(both / profile.sides[1].direction)) :
                               std::abs(both);
      };
      const double least = noticeable_break * profile.size(surroundings * diameter) *
                           std::pow(difference_step, 2 - order_of(quantity));
      return difference(difference_step) > least ?
               std::log2(difference(2 * difference_step) / difference(difference_step)) :
               HUGE_VAL;
    }

    std::string
    cause_for(const double power)
    {
      if (power > 2 - exponent_tolerance)
        return "a jump of a support's curvature";
      return power < 0.5 ? "a jump of an edge's data" : "a kink of an edge's data";
    }

    /// Without the round-off in a 0.
    Position
    tidied(Position point, const Space &space)
    {
      for (double &x : point)
        x = std::abs(x) < 1e-9 * space.diameter ? 0 : x;
      return point;
    }

    bool
    is_listed(const Position                 &point,
              const std::vector<Singularity> &list,
              const Space                    &space)
    {
      return std::any_of(list.begin(), list.end(), [&](const Singularity &known) {
        return distance(known.position, point) < difference_reach * space.diameter;
      });
    }

    void
    add_break(const Profile     &profile,
              const EdgeQuantity quantity,
              const Space       &space,
              const Supports    &supports,
              StressBreaks      &breaks)
    {
      const Branch &ahead = profile.sides[1];
      if (is_listed(ahead.point, breaks.unbounded, space) ||
          !profile.may_break(difference_reach * space.diameter))
        return;
      const double power    = power_of_break(profile, quantity, false, space.diameter);
      const double exponent = order_of(quantity) + power;
      if (!(exponent < 2 + exponent_tolerance))
        return;
      const Position point = tidied(ahead.point, space);
      if (exponent < 2 - exponent_tolerance)
        return breaks.unbounded.push_back(
          {point, std::max(exponent, Singularity::least_exponent), cause_for(power)});

      // Without a logarithm, r² θ follows a jump of an edge's pressure, and one of the
      // displacement's curvature where the slope is held. A line holds it by symmetry.
      const bool is_line    = space.mesh.lines.count(ahead.edge) > 0;
      bool       is_bounded = false;
      if (quantity == EdgeQuantity::traction)
        is_bounded =
          !is_line && power_of_break(profile, quantity, true, space.diameter) > 0.5;
      if (quantity == EdgeQuantity::displacement)
        is_bounded = is_line || supports.at(ahead.edge)->fixes_slope();
      std::vector<Singularity> &list = is_bounded ? breaks.jumps : breaks.unbounded;
      if (!is_listed(point, list, space))
        list.push_back({point, 2, cause_for(power)});
    }
  } // namespace

  void
  add_edge_breaks(const EdgeItems   &items,
                  const EdgeQuantity quantity,
                  const double       end_time,
                  const Space       &space,
                  const Supports    &supports,
                  StressBreaks      &breaks)
  {
    // The rest of a datum may undo a break where it switches too.
    const auto counts = [&](const Datum &datum, const Branch &a, const Branch &b) {
      return goes_straight_on(std::arg(a.direction), std::arg(b.direction)) &&
             (datum.rest.empty() ||
              !Profile({datum.rest}, b, a).may_switch(difference_reach * space.diameter));
    };
    for (const Datum &datum : data_of(items, end_time))
      for (const std::vector<Branch> &branches : find_branches(datum.formulas, space))
        for (auto a = branches.begin(); a != branches.end(); ++a)
          for (auto b = branches.begin(); b != a; ++b)
            if (counts(datum, *a, *b))
              add_break(Profile(datum, *b, *a), quantity, space, supports, breaks);
  }
} // namespace ledg::internal
