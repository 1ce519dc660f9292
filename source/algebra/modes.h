#ifndef ledg_algebra_modes_h
#define ledg_algebra_modes_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  struct Mode
  {
    /// Angular.
    double frequency;
    /// Its largest value at the nodes is 1.
    Field shape;
  };

  /// The lowest modes of small, undamped motion about u = 0, in ascending order.
  std::vector<Mode>
  lowest_modes(const Dynamics &dynamics, unsigned int count);
} // namespace ledg::internal

#endif
