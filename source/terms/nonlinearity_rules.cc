#include "terms/nonlinearity_rules.h"

#include "base/collective.h"
#include "formula/calculus.h"
#include "formula/separation.h"
#include "space/coefficients.h"
#include "space/recombination.h"
#include "space/sampler.h"

#include <ledg/base/errors.h>

#include <set>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    /// These rules are used in every stage, so they take fewer parts than a single
    /// integral.
    constexpr AdaptiveQuadrature::Effort effort{1e-6, 300, 8e-5};

    /// Functions of x alone that jump and peak wherever f does.
    std::vector<Expression>
    shapes_of(const SeparatedFormula &f)
    {
      std::vector<Expression> shapes = f.space_factors;
      if (f.remainder.is(0))
        return shapes;

      // Its value at some u has the products of the parts, which may be narrower than
      // each.
      shapes.push_back(
        substitute(f.remainder, {{Expression::variable(variables::t), 0.37}}));
      for (const Expression &part : hoist_steady_parts(f.remainder).steady_parts)
        shapes.push_back(part);
      return shapes;
    }

    /// Gathers the points of a cell's parts. If f is a sum of a(x) g(u), it keeps only
    /// enough to integrate each a times the polynomials of twice the degree.
    class RuleBuilder
    {
    public:
      RuleBuilder(const Space &space, const SeparatedFormula &f)
        : space(space)
        , is_separable(f.remainder.is(0))
        , factors(f.space_factors)
        , product_nodes(rule_for_products(space.nodes).points)
      {}

      void
      add(CellParts &part)
      {
        for (std::size_t p = 0; p < part.weights().size(); ++p)
          {
            Point &point = points.emplace_back();
            for (std::size_t d = 0; d < point.x.size(); ++d)
              point.x[d] = part.points()[d] != nullptr ? part.points()[d][p] : 0;
            point.unit   = part.unit_point(p);
            point.weight = part.weights()[p];
          }
        if (points.size() > most_points)
          thin_out();
      }

      /// Leaves the builder empty.
      CellRule
      take()
      {
        thin_out();
        CellRule rule;
        for (const auto &[x, unit, weight] : std::exchange(points, {}))
          {
            for (std::size_t d = 0; d < x.size(); ++d)
              rule.coordinates[d].push_back(x[d]);
            rule.weights.push_back(weight);
            for (const double shape : shape_values(space.nodes.points, unit, space.dim))
              rule.shapes.push_back(shape);
          }
        return rule;
      }

    private:
      /// Beyond so many, the points are thinned out on the way, to bound the memory.
      static constexpr std::size_t most_points = 20000;

      struct Point
      {
        /// With the region.
        std::array<double, 4> x{};
        Position              unit{};
        double                weight = 0;
      };

      /// Keeps a few of the points, with weights that give the same integrals.
      void
      thin_out()
      {
        if (!is_separable || points.empty())
          return;
        std::vector<double> values;
        std::vector<double> weights;
        for (const auto &[x, unit, weight] : points)
          {
            const std::vector<double> polynomials =
              shape_values(product_nodes, unit, space.dim);
            for (const double factor : factors.at({{x[0], x[1], x[2]}}, x[3]))
              for (const double polynomial : polynomials)
                values.push_back(factor * polynomial);
            weights.push_back(weight);
          }
        if (first_not_finite(values.data(), values.size()) < values.size())
          {
            is_separable = false;
            return;
          }
        recombine(values, weights);

        std::vector<Point> kept;
        for (std::size_t p = 0; p < points.size(); ++p)
          if (weights[p] > 0)
            kept.push_back({points[p].x, points[p].unit, weights[p]});
        points = std::move(kept);
      }

      const Space        &space;
      bool                is_separable;
      Program             factors;
      std::vector<double> product_nodes;
      std::vector<Point>  points;
    };
  } // namespace

  CellRules
  rules_for_nonlinearity(const CellQuadrature     &fine,
                         const NodalValues        &nodal,
                         const Formula            &f,
                         std::vector<std::string> &warnings)
  {
    const Space           &space  = fine.space;
    const SeparatedFormula pieces = separate_time(substitute(
      f.expression,
      {{Expression::variable(variables::u), Expression::variable(variables::t)}}));

    // The cuts follow the sum of f's shapes, each of about the size 1.
    std::set<std::size_t> cells;
    Expression            guide;
    for (const Expression &part : shapes_of(pieces))
      try
        {
          Projector projector(fine, {part, f.text, f.place}, effort);
          const std::map<std::size_t, double> sharp =
            sharp_cells(projector, nodal, warnings);
          for (const auto &[cell, misfit] : sharp)
            cells.insert(cell);
          if (on_any_rank(!sharp.empty(), space.communicator))
            guide = guide + part * (space.volume / projector.outcome.mass);
        }
      catch (const InputError &)
        {
          // A part may be NaN where a condition discards it. That condition is a part
          // too.
        }
    if (guide.is(0))
      return {};

    Projector projector(fine, {guide, f.text, f.place}, effort);
    projector.project(0, std::vector<double>(space.n_unknowns).data());
    CellRules   rules;
    RuleBuilder builder(space, pieces);
    fail_together(space.communicator, [&] {
      for (const std::size_t cell : cells)
        {
          projector.parts.for_each_part(
            cell,
            AdaptiveQuadrature::Parts::all,
            [&](CellParts &part, const std::vector<double> & /*values*/) {
              builder.add(part);
            });
          rules[cell] = builder.take();
        }
    });
    return rules;
  }
} // namespace ledg::internal
