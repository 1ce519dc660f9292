#ifndef ledg_algebra_buckling_h
#define ledg_algebra_buckling_h

#include "algebra/modes.h"

namespace ledg::internal
{
  /// A shape in which the plate buckles.
  struct BucklingMode
  {
    /// On the tension.
    double factor;
    /// Its peak is 1.
    Field shape;
    /// Of that shape, without the tension's.
    Energy energy;
  };

  /// The modes with the lowest positive factors on @p tension, in ascending order. There
  /// may be fewer than @p count. @p linear is without the tension.
  std::vector<BucklingMode>
  buckling_modes(const Dynamics                    &linear,
                 const std::shared_ptr<LinearTerm> &tension,
                 unsigned int                       count);
} // namespace ledg::internal

#endif
