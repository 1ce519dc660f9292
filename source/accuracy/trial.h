#ifndef ledg_accuracy_trial_h
#define ledg_accuracy_trial_h

#include "accuracy/observer.h"

#include <ledg/output/result.h>

namespace ledg::internal
{

  /// The two adjustments, one after the other. The @p first may be empty.
  Adjustment
  compose(const Adjustment &first, const Adjustment &second);

  /// How one solve departs from the parameter file.
  struct Variant
  {
    Discretization discretization;
    /// Changes the settings after that. It may be empty.
    Adjustment adjust = {};
    /// Of the solve that this one is to be compared with.
    std::optional<Sampling> sampling = {};
  };

  /// A finished solve, with the problem that it keeps alive.
  struct Solution
  {
    std::shared_ptr<const DiscreteProblem> problem;
    Result                                 result;
    Observations                           observations;
    /// See base/work.h.
    double work = 0;
  };

  /// A solve that writes no files, and is set up but not yet done. Its discretization may
  /// have gained the cells that a jump of the material calls for, and the choice of a
  /// method.
  struct TrialRun
  {
    std::shared_ptr<const DiscreteProblem> problem;
    std::function<Solution()>              solve;
  };

  /// Sets up a trial run of a variant. The analyses provide it.
  using TrialMaker = std::function<TrialRun(const Variant &)>;

  /// Why a task did not come to its end.
  struct Failure
  {
    bool        is_over_budget = false;
    std::string message;
  };

  /// Runs a @p task within a limit on its @p work, and catches what a solver may throw. A
  /// stop by a signal passes.
  std::optional<Failure>
  attempt(double work, const std::function<void()> &task);
} // namespace ledg::internal

#endif
