#ifndef ledg_space_cell_gradient_h
#define ledg_space_cell_gradient_h

#include "space/space.h"

namespace ledg::internal
{
  /// The gradient of a field within each cell, at the nodes.
  class CellGradient
  {
  public:
    /// Computes the inverse Jacobians at the nodes.
    explicit CellGradient(const Space &space);

    /// The derivatives by direction, from a chunk's @p values.
    std::array<std::vector<double>, 3>
    operator()(const Chunk &chunk, const double *values) const;

  private:
    const Space &space;
    LineMatrix   slopes;
    /// ∂ξᵢ/∂xⱼ at [i][j]. A box needs none.
    std::array<std::array<std::vector<double>, 3>, 3> inverse;
  };
} // namespace ledg::internal

#endif
