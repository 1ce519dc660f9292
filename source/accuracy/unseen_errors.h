#ifndef ledg_accuracy_unseen_errors_h
#define ledg_accuracy_unseen_errors_h

#include "accuracy/discrete_problem.h"

#include <set>

namespace ledg::internal
{
  // Errors that a solve and its check may share, so that their difference does
  // not show them.

  /// The relative error from a file's curves, which only come near the true ones.
  double
  error_of_geometry(const Space &space, const Supports &supports);

  /// The relative error that the check's quadrature leaves of data that jump within the
  /// cells. The first solve's may by chance leave the same. Called on all ranks.
  double
  error_of_integration(const Settings &settings, const CellQuadrature &fine);

  /// A beam's probes at which both solves blur the jump of the shear force at a point.
  struct BlurredProbes
  {
    /// Those that may share a cell with the point in the check too.
    std::set<std::size_t> too_near;
    /// Those on a side of whose cell the flux damps that jump.
    std::set<std::size_t> damped;
    /// Those in whose cell a moving force is at the end time.
    std::set<std::size_t> beside_moving;
  };

  /// Finds those probes. Called on all ranks.
  BlurredProbes
  probes_at_blurred_jumps(const DiscreteProblem &problem, bool check_halves_cells);
} // namespace ledg::internal

#endif
