#ifndef ledg_accuracy_moving_forces_h
#define ledg_accuracy_moving_forces_h

#include "accuracy/discrete_problem.h"

#include <ledg/output/result.h>

#include <set>

namespace ledg::internal
{
  // No mesh follows a moving force. It may pass a place between two of the times at which
  // the solves are compared. These functions are called on all ranks.

  /// What a beam's cells take off a @p peak of the stress by rounding the kink under a
  /// moving force.
  double
  rounding_of_kinks(const DiscreteProblem &problem, const Peak &peak);

  /// What they take off a @p quantity at each probe, at any time.
  std::vector<double>
  rounding_at_probes(const DiscreteProblem &problem, Quantity quantity);

  /// A plate's probes within a cell of a moving force's path, on which the moments are
  /// unbounded.
  std::set<std::size_t>
  probes_on_paths(const DiscreteProblem &problem);

  /// Where the moving forces that still act are at the end.
  std::vector<Position>
  last_places(const Settings &settings);
} // namespace ledg::internal

#endif
