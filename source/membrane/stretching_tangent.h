#ifndef ledg_membrane_stretching_tangent_h
#define ledg_membrane_stretching_tangent_h

#include "membrane/stretching.h"

namespace ledg::internal
{
  /// The linear term of the stretching, at a state with these @p slopes. Its matrix is
  /// dense, so it keeps the membrane's unknowns as extra ones.
  std::shared_ptr<LinearTerm>
  make_stretching_tangent(std::shared_ptr<const Stretching> stretching,
                          Stretching::Slopes                slopes);
} // namespace ledg::internal

#endif
