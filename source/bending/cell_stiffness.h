#ifndef ledg_bending_cell_stiffness_h
#define ledg_bending_cell_stiffness_h

#include "scheme/scheme.h"

namespace ledg::internal
{
  /// The plain average of D at the nodes of one of this rank's cells, over the typical D.
  inline double
  relative_stiffness(const Scheme &scheme, const std::size_t cell)
  {
    if (!scheme.moduli)
      return 1;
    const std::size_t n   = scheme.moduli->nodes_per_cell;
    double            sum = 0;
    for (std::size_t i = 0; i < n; ++i)
      sum += scheme.moduli->stiffness[cell * n + i];
    return sum / static_cast<double>(n);
  }

  /// The order of a cell's own stiffness against a jump of u, per area of a face, or for
  /// a @p slope, against a jump of that. The cell has the extent @p h, and @p stiffness
  /// times the typical D.
  inline double
  cell_stiffness(const Scheme      &scheme,
                 const unsigned int degree,
                 const double       h,
                 const double       stiffness,
                 const bool         slope = false)
  {
    const double inverse_length = (degree + 1) * (degree + 1) / h;
    const double bending        = stiffness * scheme.rigidity * inverse_length;
    const double tension        = scheme.rigidity * scheme.interior.membrane_spring / h;
    return slope ? bending : bending * inverse_length / h + tension;
  }
} // namespace ledg::internal

#endif
