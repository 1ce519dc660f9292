#ifndef ledg_algebra_relaxation_h
#define ledg_algebra_relaxation_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Moves u, by about as much as its projection errs, so that its discrete curvature
  /// comes close to the one in @p state: it is the elliptic projection, for all that is
  /// of the size of a cell. It needs no solver, and so serves meshes of any size.
  /// @p support_force is the force, over ρ, of the springs at supports that have moved,
  /// or null.
  void
  relax_displacement(const Dynamics &dynamics, const Field *support_force, State &state);

  /// A frequency that is below those of a projection's errors.
  double
  cell_frequency(const Dynamics &dynamics);
} // namespace ledg::internal

#endif
