#ifndef ledg_postprocess_edge_breaks_h
#define ledg_postprocess_edge_breaks_h

#include "mesh/singularity.h"
#include "model/edge_checks.h"

namespace ledg::internal
{
  /// What a list of the section Boundary prescribes. A rotational spring is a moment.
  enum class EdgeQuantity
  {
    displacement,
    slope,
    moment,
    traction
  };

  /// Adds the points of a plate at which the @p items are not smooth enough for a
  /// continuous stress. If the n-th derivative of u goes as s^α along an edge, u goes as
  /// r^(n + α) beside it, and where that is 2, mostly as r² log r. A traction counts as a
  /// second derivative.
  ///
  /// Breaks that move are left out, and corners are left to
  /// refinement/growing_stresses.h. Called on all ranks.
  void
  add_edge_breaks(const EdgeItems &items,
                  EdgeQuantity     quantity,
                  double           end_time,
                  const Space     &space,
                  const Supports  &supports,
                  StressBreaks    &breaks);
} // namespace ledg::internal

#endif
