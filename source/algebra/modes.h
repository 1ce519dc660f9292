#ifndef ledg_algebra_modes_h
#define ledg_algebra_modes_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  /// A natural mode of vibration.
  struct Mode
  {
    /// Angular.
    double frequency;
    /// Its peak is 1.
    Field shape;
    /// Of that shape. It is 0 for a rigid motion.
    Energy energy;
    /// Whether it hardly bends; see SoftMode.
    bool is_soft = false;
  };

  /// The lowest modes of the bending term and the linear terms, without damping, in
  /// ascending order. If one grows, an InputError starts with the sentence @p
  /// if_unstable.
  std::vector<Mode>
  lowest_modes(const Dynamics    &linear,
               unsigned int       count,
               const std::string &if_unstable);

  /// Scales the peak of @p u to 1, also where that lies between the nodes.
  void
  normalize_shape(const Space &space, Field &u);
} // namespace ledg::internal

#endif
