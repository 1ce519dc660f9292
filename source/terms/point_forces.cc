#include "terms/point_forces.h"

#include "base/text.h"
#include "space/bounding_box.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// A point force whose coordinates are formulas in t.
    class MovingForce : public Load
    {
    public:
      MovingForce(const Space &space, const PointItem &force, const double left_share)
        : space(space)
        , force(force)
        , left_share(left_share)
        , locator(space)
        , program({force.coordinates[0],
                   force.coordinates[1],
                   force.coordinates[2],
                   force.value.expression})
      {}

      void
      set_time(const double time) override
      {
        program.set_time(time);
        const Position point{
          {program.uniform_value(0), program.uniform_value(1), program.uniform_value(2)}};
        if (!std::isfinite(point[0] + point[1] + point[2] + program.uniform_value(3)))
          force.value.reject_at(concat("t = ", time));
        shares = locator.shares_at(point, left_share);
      }

      void
      add(const Chunk &chunk, const double factor, double *out) override
      {
        if (!shares)
          return;
        for (const auto &[cell, weights, unit] : *shares)
          if (cell >= chunk.first_cell && cell < chunk.first_cell + chunk.n_cells)
            for (std::size_t i = 0; i < weights.size(); ++i)
              out[(cell - chunk.first_cell) * weights.size() + i] +=
                factor * program.uniform_value(3) * weights[i] / space.mass(cell)[i];
      }

      /// The cells see it as a bump of their own size.
      std::vector<Expression>
      movements() const override
      {
        const double size = space.mean_cell_size();
        Expression   exponent;
        for (unsigned int d = 0; d < space.dim; ++d)
          exponent =
            exponent -
            Expression(Operation::power,
                       {(Expression::variable(d) - force.coordinates[d]) / size, 2.});
        return {force.value.expression * is_near() *
                Expression(Operation::exp, {exponent})};
      }

      /// Its norm changes with every cell that it passes.
      std::optional<Expression>
      strength() const override
      {
        const Expression t = Expression::variable(variables::t);
        const Expression arch(Operation::sin,
                              {M_PI * (t - arrival) / (departure - arrival)});
        return force.value.expression * arch * Expression(Operation::less, {arrival, t}) *
               Expression(Operation::less, {t, departure});
      }

      /// Finds its first `arrival` on the mesh, and its last `departure`. Returns false
      /// if it is never there.
      bool
      find_passage(const double end_time)
      {
        std::vector<Bounds> path;
        path.reserve(space.dim);
        for (unsigned int d = 0; d < space.dim; ++d)
          path.emplace_back(force.coordinates[d], 1);

        // Each is halved down to round-off, where the path calls for that.
        constexpr int          n_spans       = 2000;
        constexpr unsigned int most_halvings = 40;
        for (int i = 0; i < n_spans; ++i)
          search(
            path, {end_time * i / n_spans, end_time * (i + 1) / n_spans}, most_halvings);
        return departure > arrival;
      }

    private:
      /// 1 while it is in the box around the mesh, and else 0.
      Expression
      is_near() const
      {
        const Bounds::Box box    = bounding_box(space);
        Expression        inside = 1.;
        for (unsigned int d = 0; d < space.dim; ++d)
          inside = inside *
                   Expression(Operation::less, {box[d].low, force.coordinates[d]}) *
                   Expression(Operation::less, {force.coordinates[d], box[d].high});
        return inside;
      }

      /// Widens the passage by a @p span of time, if it is on the mesh then. The span is
      /// halved until its @p path lies off the mesh, or is shorter than the cells.
      void
      search(const std::vector<Bounds> &path,
             const Interval            &span,
             const unsigned int         depth)
      {
        const Bounds::Box mesh = bounding_box(space);
        Bounds::Box       during;
        during[variables::t] = span;
        double length        = 0;
        for (unsigned int d = 0; d < space.dim; ++d)
          {
            const Interval reach = path[d].over(during).range;
            if (reach.high < mesh[d].low || reach.low > mesh[d].high)
              return;
            length = std::max(length, reach.width());
          }

        const double middle = (span.low + span.high) / 2;
        const bool   is_short =
          length < std::max(space.smallest_cell, 1e-3 * space.diameter) / 2;
        set_time(middle);
        // The passage need be known only to an eighth of the mesh.
        if (shares && length < space.diameter / 8)
          {
            arrival   = std::min(arrival, span.low);
            departure = std::max(departure, span.high);
          }
        else if (depth > 0 && !is_short && ++n_searches < most_searches)
          {
            search(path, {span.low, middle}, depth - 1);
            search(path, {middle, span.high}, depth - 1);
          }
      }

      /// A path may cross the mesh, or pass it by, any number of times.
      static constexpr unsigned int most_searches = 100000;
      unsigned int                  n_searches    = 0;

      const Space                               &space;
      PointItem                                  force;
      double                                     left_share;
      Locator                                    locator;
      Program                                    program;
      std::optional<std::vector<Locator::Share>> shares;
      double                                     arrival   = HUGE_VAL;
      double                                     departure = 0;
    };
  } // namespace

  void
  add_shapes_of_forces(const Probes                  &points,
                       const std::vector<Expression> &forces,
                       ShapeLoad                     &load)
  {
    const Space &space = points.space;
    // Forces that vary alike make one shape.
    std::map<Expression, std::vector<double>> patterns;
    for (std::size_t p = 0; p < forces.size(); ++p)
      if (!forces[p].is(0))
        {
          const bool steady = forces[p].is_constant();
          patterns.try_emplace(steady ? 1. : forces[p], forces.size()).first->second[p] =
            steady ? forces[p].value() : 1;
        }
    for (const auto &[amplitude, pattern] : patterns)
      {
        std::vector<double> shape(space.n_unknowns);
        points.spread(pattern, 1, space.whole(), shape.data());
        load.add_shape(amplitude, std::move(shape));
      }
  }

  std::shared_ptr<Load>
  make_moving_force(const Space     &space,
                    const PointItem &force,
                    const double     left_share,
                    const double     end_time)
  {
    auto load = std::make_shared<MovingForce>(space, force, left_share);
    if (load->find_passage(end_time))
      return load;
    throw InputError(force.value.place + ": the moving force '" + force.value.text +
                     "' lies outside the mesh all the time");
  }
} // namespace ledg::internal
