#ifndef ledg_model_bending_term_h
#define ledg_model_bending_term_h

#include "bending/bending.h"
#include "model/extensions.h"

namespace ledg::internal
{
  // From the settings to the parts of the paper's scheme: the space, the flux, the
  // springs, and the operator that evaluates them.

  /// The polynomials on the mesh of the @p settings, or on a program's own.
  Space
  space_for(const Settings   &settings,
            const Extensions &extensions,
            MPI_Comm          communicator);

  /// The flux that Discretization/Flux names.
  std::shared_ptr<const Flux>
  flux_for(const Settings &settings);

  /// The given stabilization, or else the least with which this mesh converges at full
  /// order.
  Stabilization
  stabilization_for(const Settings &settings, const Mesh &mesh);

  /// The fastest operator that is accurate enough for the analysis.
  std::shared_ptr<Bending>
  bending_for(const Settings &settings, const Space &space, const Scheme &scheme);
} // namespace ledg::internal

#endif
