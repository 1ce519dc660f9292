#ifndef ledg_algebra_load_path_h
#define ledg_algebra_load_path_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Raises the loads from 0, and the term @p tension with them unless it is null. At
  /// each factor it goes downhill in the energy, and so ends on a stable branch. @p
  /// observe sees the path. Steps change u by a share of itself, or of the deflection @p
  /// scale. Throws a RunError if there is no equilibrium.
  State
  follow_load(const Dynamics                                           &dynamics,
              const std::shared_ptr<LinearTerm>                        &tension,
              double                                                    scale,
              const std::function<void(double factor, const Field &u)> &observe,
              std::vector<std::string>                                 &warnings);

  /// The stable equilibrium under the whole load that lies downhill from a @p guess, if
  /// one is found.
  std::optional<State>
  settle_from(const Dynamics                    &dynamics,
              const std::shared_ptr<LinearTerm> &tension,
              double                             scale,
              const Field                       &guess);
} // namespace ledg::internal

#endif
