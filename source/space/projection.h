#ifndef ledg_space_projection_h
#define ledg_space_projection_h

#include "problem/formula.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  // The projections make the unknowns of a field from a formula at t = 0.

  /// The L2 projection, with this quadrature. At the nodes, that is interpolation.
  void
  project(const CellQuadrature &quadrature, const Formula &formula, double *field);

  /// The Gauss-Radau projection. Along each direction of a box, it keeps the moments
  /// below the degree, and the value at the cell's @p end, which is 0 or 1.
  void
  project_radau(const Space   &space,
                const Rule    &rule,
                double         end,
                const Formula &formula,
                double        *field);

  /// The L2 distance between each of the @p formulas at a @p time and its field, over all
  /// ranks.
  std::vector<double>
  l2_distances(const CellQuadrature              &quadrature,
               const std::vector<Formula>        &formulas,
               double                             time,
               const std::vector<const double *> &fields);
} // namespace ledg::internal

#endif
