#ifndef ledg_algebra_statics_h
#define ledg_algebra_statics_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  /// The equilibrium under the load at t = 0, by Newton's method from u = 0. Throws an
  /// InputError if nothing holds the plate, and a RunError if no equilibrium is found.
  State
  solve_statics(const Dynamics &dynamics);
} // namespace ledg::internal

#endif
