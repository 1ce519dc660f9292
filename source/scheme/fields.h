#ifndef ledg_scheme_fields_h
#define ledg_scheme_fields_h

namespace ledg::internal
{
  /// The fields of the first-order system. The curvature tensor κ is stored as κ : T for
  /// T = I, which gives w, and for Kirchhoff plates also diag(1, -1) and antidiag(1, 1).
  namespace field
  {
    constexpr unsigned int u      = 0;
    constexpr unsigned int v      = 1;
    constexpr unsigned int w      = 2;
    constexpr unsigned int saddle = 3; ///< u_xx - u_yy
    constexpr unsigned int twist  = 4; ///< 2 u_xy
  }                                    // namespace field

  constexpr unsigned int max_fields = 5;
} // namespace ledg::internal

#endif
