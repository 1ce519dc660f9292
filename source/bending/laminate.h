#ifndef ledg_bending_laminate_h
#define ledg_bending_laminate_h

#include "problem/material.h"
#include "scheme/moduli.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// Sets the corrections of the @p moduli, whose D is over the @p typical one, in the @p
  /// cells within which the material jumps or peaks. Called on all ranks.
  ///
  /// Across a jump with the normal n, only κₙₙ jumps, and Mₙₙ does not. So a cell is
  /// taken for a laminate: the compliance is integrated across its layers, and the
  /// stiffness along them. The biharmonic model has only the former.
  void
  integrate_laminates(const CellQuadrature                &fine,
                      const Material                      &material,
                      double                               typical,
                      unsigned int                         n_components,
                      const std::map<std::size_t, double> &cells,
                      Moduli                              &moduli);
} // namespace ledg::internal

#endif
