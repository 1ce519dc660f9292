#ifndef ledg_accuracy_stated_errors_h
#define ledg_accuracy_stated_errors_h

#include "accuracy/check.h"

namespace ledg::internal
{
  /// What the choice of a discretization has found out about it.
  struct Findings
  {
    /// Its check, if that has been tried.
    std::optional<CheckRun> check;
    /// Why the target was not met, in a sentence.
    std::string obstacle;
  };

  /// Gives a @p run's result its errors, and adds the warnings that they call for; see
  /// "The check" in doc/accuracy.md. The check is that of the @p findings, or else a new
  /// one; and if that is too dear or fails, a rough one. A @p resumed run has seen only
  /// the end of its history, so a trial repeats the rest. Called on all ranks.
  void
  state_errors(Solution                 &run,
               const Findings           &findings,
               bool                      resumed,
               const TrialMaker         &make_trial,
               std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
