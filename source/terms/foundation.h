#ifndef ledg_terms_foundation_h
#define ledg_terms_foundation_h

#include "problem/coefficient.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// k u + μ v.
  std::shared_ptr<LinearTerm>
  make_foundation(const Space &space, Coefficient stiffness, Coefficient damping = {});
} // namespace ledg::internal

#endif
