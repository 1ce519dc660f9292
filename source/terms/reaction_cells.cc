#include "terms/reaction_cells.h"

#include "base/collective.h"
#include "formula/calculus.h"
#include "formula/separation.h"
#include "space/coefficients.h"

#include <ledg/base/errors.h>

#include <set>

namespace ledg::internal
{
  namespace
  {
    /// These rules are used in every stage, so they take fewer parts than a single
    /// integral.
    constexpr AdaptiveQuadrature::Effort effort{1e-6, 300, 8e-5};

    /// Functions of x alone that jump and peak wherever f(u, x) does.
    std::vector<Expression>
    shapes_of(const Expression &f)
    {
      const Expression t = Expression::variable(variables::t);
      SeparatedFormula pieces =
        separate_time(substitute(f, {{Expression::variable(variables::u), t}}));
      if (pieces.remainder.is(0))
        return pieces.space_factors;

      // Its value at some u has the products of the parts, which may be narrower than
      // each.
      std::vector<Expression> shapes = std::move(pieces.space_factors);
      shapes.push_back(substitute(pieces.remainder, {{t, 0.37}}));
      for (const Expression &part : hoist_steady_parts(pieces.remainder).steady_parts)
        shapes.push_back(part);
      return shapes;
    }
  } // namespace

  CellRules
  rules_for_reaction(const CellQuadrature     &fine,
                     const NodalValues        &nodal,
                     const Formula            &f,
                     std::vector<std::string> &warnings)
  {
    const Space &space = fine.space;

    // The cuts follow the sum of f's shapes, each of about the size 1.
    std::set<std::size_t> cells;
    Expression            guide;
    for (const Expression &part : shapes_of(f.expression))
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
    CellRules rules;
    fail_together(space.communicator, [&] {
      for (const std::size_t cell : cells)
        projector.parts.for_each_part(
          cell,
          AdaptiveQuadrature::Parts::all,
          [&](CellParts &part, const std::vector<double> &values) {
            CellRule &rule = rules[cell];
            for (std::size_t d = 0; d < rule.coordinates.size(); ++d)
              if (const double *x = part.points()[d]; x != nullptr)
                rule.coordinates[d].insert(
                  rule.coordinates[d].end(), x, x + values.size());
            rule.weights.insert(
              rule.weights.end(), part.weights().begin(), part.weights().end());
            for (std::size_t p = 0; p < values.size(); ++p)
              for (const double shape :
                   shape_values(space.nodes.points, part.unit_point(p), space.dim))
                rule.shapes.push_back(shape);
          });
    });
    return rules;
  }
} // namespace ledg::internal
