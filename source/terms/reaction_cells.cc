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
  } // namespace

  CellRules
  rules_for_reaction(const CellQuadrature     &fine,
                     const NodalValues        &nodal,
                     const Formula            &f,
                     std::vector<std::string> &warnings)
  {
    const Space     &space   = fine.space;
    const Expression t_for_u = substitute(
      f.expression,
      {{Expression::variable(variables::u), Expression::variable(variables::t)}});

    // The cuts follow the sum of f's parts without u, each of about the size 1.
    std::set<std::size_t> cells;
    Expression            guide;
    for (const Expression &part : hoist_steady_parts(t_for_u).steady_parts)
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
