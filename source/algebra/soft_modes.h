#ifndef ledg_algebra_soft_modes_h
#define ledg_algebra_soft_modes_h

#include "algebra/stiffness.h"

namespace ledg::internal
{
  /// Modes count as soft below this share of Stiffness::scale. The lowest that bends, a
  /// cantilever's, lies at 12 times the scale.
  constexpr double soft_share = 1e-2;

  /// The rigid motions, which follow from the supports, and then the other soft modes in
  /// ascending order. They are orthonormal in the kinetic energy. It needs the factors
  /// from Stiffness::factor_below_spectrum().
  ///
  /// A matrix's round-off may outweigh such a mode's stiffness. The operator's does not,
  /// so its residuals drive the iteration, and the factors only precondition it.
  std::vector<SoftMode>
  find_soft_modes(Stiffness &stiffness);

  /// Lets the @p stiffness solve for equilibria, however softly the plate is held.
  /// Returns false if some motion stores no energy at all. It leaves the factors of a
  /// small shift.
  bool
  prepare_for_statics(Stiffness &stiffness);
} // namespace ledg::internal

#endif
