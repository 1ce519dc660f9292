#ifndef ledg_terms_stiffness_damping_h
#define ledg_terms_stiffness_damping_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Rayleigh's term β K v, for the stiffness K of the bending term and the linear terms
  /// of @p elastic.
  std::shared_ptr<LinearTerm>
  make_stiffness_damping(const Dynamics &elastic);
} // namespace ledg::internal

#endif
