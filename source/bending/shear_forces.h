#ifndef ledg_bending_shear_forces_h
#define ledg_bending_shear_forces_h

#include "bending/bending.h"
#include "space/cell_gradient.h"

namespace ledg::internal
{
  /// The divergence of D moduli κ within each cell of a chunk, at the nodes and by
  /// direction. That is minus the shear force.
  std::array<std::vector<double>, 3>
  moment_divergence(const Bending      &bending,
                    const CellGradient &gradient,
                    const State        &state,
                    const Chunk        &chunk);
} // namespace ledg::internal

#endif
