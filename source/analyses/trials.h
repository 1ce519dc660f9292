#ifndef ledg_analyses_trials_h
#define ledg_analyses_trials_h

#include "accuracy/trial.h"
#include "analyses/analysis.h"

namespace ledg::internal
{
  /// Solves an @p analysis of the @p problem, with its files in a @p directory if it has
  /// one. @p start is the work_done() before the analysis was made.
  Solution
  solve(const std::shared_ptr<const DiscreteProblem> &problem,
        Analysis                                     &analysis,
        const std::optional<std::filesystem::path>   &directory,
        const Console                                &console,
        double                                        start);

  /// What makes trial runs of variants of one problem.
  TrialMaker
  trials_of(const Parameters &parameters,
            const Extensions &extensions,
            MPI_Comm          communicator);
} // namespace ledg::internal

#endif
