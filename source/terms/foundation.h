#ifndef ledg_terms_foundation_h
#define ledg_terms_foundation_h

#include "terms/term.h"

namespace ledg::internal
{
  /// A coefficient's values at this rank's nodes, or one value for all.
  struct Coefficient
  {
    double              uniform = 0;
    std::vector<double> nodal   = {};
  };

  /// k u + μ v.
  std::shared_ptr<LinearTerm>
  make_foundation(const Space &space, Coefficient stiffness, Coefficient damping = {});
} // namespace ledg::internal

#endif
