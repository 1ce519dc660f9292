#ifndef ledg_bending_cell_stiffness_h
#define ledg_bending_cell_stiffness_h

#include "scheme/scheme.h"

namespace ledg::internal
{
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
