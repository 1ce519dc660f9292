#ifndef ledg_accuracy_unseen_errors_h
#define ledg_accuracy_unseen_errors_h

#include "accuracy/discrete_problem.h"

namespace ledg::internal
{
  // Relative errors that a solve and its check may share, so that their difference does
  // not show them.

  /// From a file's curves, which only come near the true ones.
  double
  error_of_geometry(const DiscreteProblem &problem);

  /// What the check's quadrature leaves of data that jump within the cells. The first
  /// solve's may by chance leave the same. Called on all ranks.
  double
  error_of_integration(const DiscreteProblem &problem);
} // namespace ledg::internal

#endif
