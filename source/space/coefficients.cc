#include "space/coefficients.h"

#include "base/collective.h"
#include "formula/calculus.h"

#include <deal.II/base/mpi.h>

namespace ledg::internal
{
  namespace
  {
    /// Up to this misfit, the nodes serve a smooth coefficient: their error then falls
    /// with the scheme's own order.
    constexpr double smooth_misfit = 1e-4;
    /// At a jump it does not, so only what the quadrature leaves may pass.
    constexpr double jump_misfit = 1e-7;
    /// Where a coefficient is below this share of its mean, misfits count against the
    /// latter.
    constexpr double tail_share = 1e-3;
  } // namespace

  std::map<std::size_t, double>
  sharp_cells(Projector                &projector,
              const NodalValues        &nodal,
              std::vector<std::string> &warnings)
  {
    const Space             &space   = nodal.space;
    const Formula           &formula = projector.parts.formula;
    const Coefficient        values  = nodal(formula);
    std::vector<double>      projected(space.n_unknowns);
    const Projector::Outcome outcome = projector.project(0, projected.data());
    if (!outcome.is_resolved())
      warnings.push_back(unresolved_text(formula, outcome.error));

    const bool                    smooth = is_smooth_in_space(formula.expression);
    const std::size_t             n      = space.unknowns_per_cell;
    std::map<std::size_t, double> misfits;
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      {
        double size   = tail_share * outcome.mass / space.volume;
        double misfit = 0;
        for (std::size_t i = cell * n; i < (cell + 1) * n; ++i)
          {
            size   = std::max({size, std::abs(values[i]), std::abs(projected[i])});
            misfit = std::max(misfit, std::abs(projected[i] - values[i]));
          }
        const bool has_jump = !smooth && projector.parts.is_cut(cell);
        if (misfit > (has_jump ? jump_misfit : smooth_misfit) * size)
          misfits[cell] = misfit / size;
      }
    return misfits;
  }

  WeightedMass
  integrate_coefficient(const CellQuadrature     &fine,
                        const NodalValues        &nodal,
                        const Formula            &formula,
                        std::vector<std::string> &warnings)
  {
    WeightedMass result{nodal(formula)};
    if (formula.expression.is_constant())
      return result;

    const Space                        &space = fine.space;
    Projector                           projector(fine, formula, {});
    const std::map<std::size_t, double> sharp = sharp_cells(projector, nodal, warnings);
    if (projector.outcome.mass == 0)
      warnings.push_back(vanishing_text(formula));

    const LagrangeBasis basis(rule_for_products(space.nodes).points);
    fail_together(space.communicator, [&] {
      for (const auto &[cell, misfit] : sharp)
        result.set_cell(space,
                        cell,
                        products_from_moments(
                          space.nodes, space.dim, projector.parts.moments(cell, basis)));
    });
    return result;
  }

  Extremes
  extremes_of(const CellQuadrature &fine, const Formula &formula)
  {
    if (formula.expression.is_constant())
      return {formula.expression.value(), formula.expression.value()};

    const Space                &space = fine.space;
    const std::vector<CellPart> cells = all_cells(space);
    // A feature must only come to light, which takes fewer parts than its integral.
    AdaptiveQuadrature parts(fine, formula, {1e-7, 500, 1e-3});
    parts.adapt(0, cells);

    Extremes own;
    fail_together(space.communicator, [&] {
      for (std::size_t c = 0; c < cells.size(); ++c)
        parts.for_each_part(
          c,
          AdaptiveQuadrature::Parts::smooth,
          [&](CellParts &rule, const std::vector<double> &values) {
            const auto [least, most] = std::minmax_element(values.begin(), values.end());
            own.most                 = std::max(own.most, *most);
            for (unsigned int d = 0; d < space.dim && *least < own.least; ++d)
              own.where_least[d] = rule.points()[d][least - values.begin()];
            own.least = std::min(own.least, *least);
          });
    });

    const auto lowest =
      dealii::Utilities::MPI::min_max_avg(own.least, space.communicator);
    MPI_Bcast(own.where_least.data(),
              own.where_least.size(),
              MPI_DOUBLE,
              static_cast<int>(lowest.min_index),
              space.communicator);
    return {lowest.min, max_over_ranks(own.most, space.communicator), own.where_least};
  }
} // namespace ledg::internal
