#ifndef ledg_model_initial_projection_h
#define ledg_model_initial_projection_h

#include "model/structure.h"
#include "space/projector.h"

namespace ledg::internal
{
  /// Puts the initial formulas into the space, as Discretization/Initial projection asks.
  class InitialProjection
  {
  public:
    /// Takes the kind of projection from the @p settings. It keeps a reference to the @p
    /// structure. Throws an InputError if the mesh does not allow the projection.
    InitialProjection(const Settings &settings, const Structure &structure);

    /// Sets the field @p f of a @p state. Where a few points cannot tell what the formula
    /// does, the L2 projection serves whatever was asked for.
    Projector::Outcome
    project(const Formula &formula, unsigned int f, State &state) const;

    /// Sets the field @p f, and warns if the mesh cannot hold the formula.
    void
    project_and_check(const Formula            &formula,
                      unsigned int              f,
                      State                    &state,
                      std::vector<std::string> &warnings) const;

    /// Sets the curvature to that of the formula @p u, piece by piece. Returns false if
    /// that is singular.
    bool
    project_curvature(const Formula &u, State &state) const;

  private:
    /// Sets a field's @p values by interpolation, or by Radau's projection.
    void
    project_smooth(const Formula &formula, unsigned int f, double *values) const;

    const Settings::Projection kind;
    const Structure           &structure;
    const CellQuadrature      &fine;
  };
} // namespace ledg::internal

#endif
