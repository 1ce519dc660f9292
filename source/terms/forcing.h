#ifndef ledg_terms_forcing_h
#define ledg_terms_forcing_h

#include "problem/formula.h"
#include "space/cell_quadrature.h"
#include "terms/load.h"

namespace ledg::internal
{
  /// The loads of the forcing g, up to @p end_time. Terms a(t) b(x) are projected once,
  /// with @p fine. The rest is evaluated in every stage, with @p rule. Both go on to
  /// smaller parts of cells where g has a jump or a narrow peak.
  Loads
  make_forcing(const CellQuadrature &fine,
               const Formula        &forcing,
               const Rule           &rule,
               double                end_time);
} // namespace ledg::internal

#endif
