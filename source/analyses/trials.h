#ifndef ledg_analyses_trials_h
#define ledg_analyses_trials_h

#include "analyses/analysis.h"

namespace ledg::internal
{
  /// Solves an @p analysis of the @p setup. It writes into @p directory, unless that is
  /// empty. @p start is the work_done() before the analysis was made.
  Solution
  solve(const std::shared_ptr<const Setup> &setup,
        Analysis                           &analysis,
        const std::filesystem::path        &directory,
        const Console                      &console,
        double                              start);

  /// For variants of one problem.
  TrialMaker
  trials_of(const Parameters &parameters,
            const Extensions &extensions,
            MPI_Comm          communicator);
} // namespace ledg::internal

#endif
