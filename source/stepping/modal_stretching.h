#ifndef ledg_stepping_modal_stretching_h
#define ledg_stepping_modal_stretching_h

#include "stepping/modal_potential.h"
#include "terms/stretching.h"

namespace ledg::internal
{
  /// The stretching energy of the modes, at a cost that does not grow with the mesh.
  ///
  /// The membrane forces are linear in q ⊗ q, and depend on only a few times as many of
  /// its combinations as there are modes. The Gaussian curvature at well-chosen points
  /// gives those; or where the edges take part, the squares of slopes do. Points are
  /// added until trial motions, also of the highest modes alone, have their forces within
  /// @p tolerance. @p error gets what was reached.
  std::shared_ptr<ModalPotential>
  make_modal_stretching(const ModalBasis &basis,
                        const Stretching &stretching,
                        double            tolerance,
                        double           &error);
} // namespace ledg::internal

#endif
