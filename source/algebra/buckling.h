#ifndef ledg_algebra_buckling_h
#define ledg_algebra_buckling_h

#include "algebra/modes.h"

namespace ledg::internal
{
  /// The lowest positive factors on @p tension at which the plate buckles, each in the
  /// place of a mode's frequency. There may be fewer than @p count. @p linear is without
  /// the tension.
  std::vector<Mode>
  buckling_modes(const Dynamics                    &linear,
                 const std::shared_ptr<LinearTerm> &tension,
                 unsigned int                       count);
} // namespace ledg::internal

#endif
