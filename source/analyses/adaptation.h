#ifndef ledg_analyses_adaptation_h
#define ledg_analyses_adaptation_h

#include "analyses/analysis.h"

namespace ledg::internal
{
  /// Finds a mesh and a degree on which the estimate meets Discretization/Accuracy; for a
  /// transient run, that of its lowest modes. If none does, it gives the best, and adds a
  /// warning that says why.
  Adaptation
  adapt(Parameters                parameters,
        Extensions                extensions,
        MPI_Comm                  communicator,
        const Console            &console,
        std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
