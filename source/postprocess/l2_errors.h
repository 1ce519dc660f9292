#ifndef ledg_postprocess_l2_errors_h
#define ledg_postprocess_l2_errors_h

#include "input/settings.h"
#include "space/cell_quadrature.h"
#include "space/state.h"

namespace ledg::internal
{
  /// The L2 norms of the errors in "u", "w" and, in a transient run, "v". There are none
  /// without an exact solution. Called on all ranks.
  std::map<std::string, double>
  l2_errors(const Settings       &settings,
            const CellQuadrature &fine,
            double                time,
            const State          &state);
} // namespace ledg::internal

#endif
