#ifndef ledg_model_locking_h
#define ledg_model_locking_h

#include "model/edge_checks.h"

namespace ledg::internal
{
  // A polynomial that is held on a part of a cell or a face is held on all of it. So a
  // very stiff patch acts as a larger one, however well it is integrated. These warn of
  // that, and are called on all ranks.

  /// Warns of such a patch in a foundation's @p stiffness.
  void
  check_foundation_patches(const CellQuadrature     &fine,
                           const Scheme             &scheme,
                           const Formula            &stiffness,
                           std::vector<std::string> &warnings);

  /// Warns of such a patch in the @p springs along edges.
  void
  check_spring_patches(const CellQuadrature     &fine,
                       const Scheme             &scheme,
                       const EdgeItems          &springs,
                       bool                      rotational,
                       std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
