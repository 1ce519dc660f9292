#ifndef ledg_accuracy_stated_errors_h
#define ledg_accuracy_stated_errors_h

#include "refinement/choice.h"

namespace ledg::internal
{
  /// Gives a @p run's result its errors, and adds the warnings that they call for. The
  /// check is that of the @p choice, or else a new one; and if that is too dear or fails,
  /// a rough one. A @p resumed run has seen only the end of its history, so a trial
  /// repeats the rest. Called on all ranks.
  void
  state_errors(Solution                 &run,
               const Choice             &choice,
               bool                      resumed,
               const TrialMaker         &make_trial,
               std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
