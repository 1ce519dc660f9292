#ifndef ledg_refinement_growing_stresses_h
#define ledg_refinement_growing_stresses_h

#include "accuracy/trial.h"

namespace ledg::internal
{
  /// Finds the singularities that no list knows, by a trial on the coarse mesh with ever
  /// smaller cells towards each Candidate. Near one, u goes as r^λ, and so the change of
  /// the moments from r to r/2 goes as r^(λ - 2). If that does not shrink, they grow
  /// without bound.
  ///
  /// The jumps that it returns are those of Mxx + Myy, even where other moments grow.
  ///
  /// A drawing is meshed as the @p chosen discretization has it. The trial may do so much
  /// @p work. If that is not enough, or it fails, it adds a warning.
  StressBreaks
  find_growing_stresses(const Settings           &settings,
                        const Discretization     &chosen,
                        const TrialMaker         &make_trial,
                        double                    work,
                        std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
