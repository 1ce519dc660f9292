#ifndef ledg_modal_modal_stretching_h
#define ledg_modal_modal_stretching_h

#include "membrane/stretching.h"
#include "modal/modal_potential.h"

namespace ledg::internal
{
  /// The potential of the modes' stretching, at a cost that does not grow with the mesh.
  ///
  /// The membrane forces are linear in q ⊗ q, and depend on only about ten times as many
  /// of its combinations as there are modes. The squares of the slopes at well-chosen
  /// points give those. Points are added until trial motions, also of the highest modes
  /// alone, have their forces within @p tolerance. @p error gets what was reached.
  std::shared_ptr<ModalPotential>
  make_modal_stretching(const ModalBasis &basis,
                        const Stretching &stretching,
                        double            tolerance,
                        double           &error);
} // namespace ledg::internal

#endif
