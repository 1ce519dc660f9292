#include "model/initial_projection.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "space/projection.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  using Projection = Settings::Projection;

  InitialProjection::InitialProjection(const Settings  &settings,
                                       const Structure &structure)
    : kind(settings.projection)
    , structure(structure)
    , fine(structure.fine_quadrature)
  {
    if (kind == Projection::radau && !structure.space.mesh.box)
      settings.fail("Discretization/Initial projection", "radau needs Mesh/Shape = box");
  }

  Projector::Outcome
  InitialProjection::project(const Formula     &formula,
                             const unsigned int f,
                             State             &state) const
  {
    // It asks only whether any cell has a jump or a narrow peak.
    constexpr AdaptiveQuadrature::Effort glance{3e-2, 0, 3e-2};
    double                              *values = state.block(f).begin();
    if (kind == Projection::l2 ||
        Projector(fine, formula, glance).project(0, values).refined)
      return Projector(fine, formula, {}).project(0, values);
    project_smooth(formula, f, values);
    return {};
  }

  void
  InitialProjection::project_smooth(const Formula     &formula,
                                    const unsigned int f,
                                    double            *values) const
  {
    const Space &space = fine.space;
    if (kind == Projection::gauss)
      return internal::project(CellQuadrature(space, space.nodes), formula, values);
    if (f == field::u)
      return internal::project(fine, formula, values);

    // Radau's projection is exact at the end of the cell from which the flux reads.
    const FaceLaw::Matrix &coupling  = structure.scheme().interior.coupling;
    const bool             upper_end = f == field::v ? coupling[trace::v][trace::v] > 0 :
                                                       coupling[trace::w][trace::w] >= 0;
    project_radau(space, fine.rule, upper_end ? 1 : 0, formula, values);
  }

  void
  InitialProjection::project_and_check(const Formula            &formula,
                                       const unsigned int        f,
                                       State                    &state,
                                       std::vector<std::string> &warnings) const
  {
    const Projector::Outcome outcome = project(formula, f, state);
    if (!outcome.is_resolved())
      return warnings.push_back(unresolved_text(formula, outcome.error));
    if (!outcome.refined)
      return;

    // The share of ∫ formula² that the projection keeps, to a percent or so.
    constexpr double least_kept = 0.8;
    Field            square     = state.block(f);
    Field            one        = square;
    one                         = 1;
    Projector(fine,
              formula.derived(formula.expression * formula.expression, "the square"),
              {1e-3, 0, 1e-2})
      .project(0, square.begin());
    const double kept = std::pow(structure.dynamics.norm(state.block(f)), 2) /
                        fine.space.product(square.begin(), one.begin());
    if (kept < least_kept)
      warnings.push_back(concat(formula.place,
                                ": it is too narrow for the mesh, which holds only ",
                                percent(kept),
                                " of its square. Use more cells."));
  }

  bool
  InitialProjection::project_curvature(const Formula &u, State &state) const
  {
    const std::array parts = curvature_of(u.expression, fine.space.dim);
    try
      {
        for (unsigned int f = field::w; f < state.n_blocks(); ++f)
          if (!project(u.derived(parts[f - field::w], "the curvature"), f, state)
                 .is_resolved())
            return false;
      }
    catch (const InputError &)
      {
        return false;
      }
    return true;
  }
} // namespace ledg::internal
