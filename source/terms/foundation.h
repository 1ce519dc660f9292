#ifndef ledg_terms_foundation_h
#define ledg_terms_foundation_h

#include "terms/term.h"

namespace ledg::internal
{
  /// The term k u + μ v, for the @p stiffness k and the @p damping μ.
  std::shared_ptr<LinearTerm>
  make_foundation(const Space &space, WeightedMass stiffness, WeightedMass damping = {});
} // namespace ledg::internal

#endif
