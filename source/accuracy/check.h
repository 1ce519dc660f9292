#ifndef ledg_accuracy_check_h
#define ledg_accuracy_check_h

#include "accuracy/trial.h"
#include "base/work.h"

namespace ledg::internal
{
  /// The work that a run may spend on its own accuracy without being asked.
  constexpr double default_work_limit = 4 * work_per_second;

  /// A second solve, or why there is none.
  struct CheckRun
  {
    /// Without its problem.
    std::optional<Solution> solution;
    std::optional<Failure>  failure;
    /// Whether its space is not rich enough to be trusted.
    bool is_rough = false;
    /// Whether it has smaller cells at points and narrow data, and for all MissedLayers.
    bool halves_cells = false;
    bool sees_layers  = false;
  };

  /// Solves a @p variant within so much @p work.
  CheckRun
  check_against(const Variant &variant, const TrialMaker &make_trial, double work);

  /// Solves in the RicherSpace, within so much @p work. It takes two degrees to be sure,
  /// for symmetry may leave one without effect.
  CheckRun
  check_in_richer_space(const Solution   &first,
                        const TrialMaker &make_trial,
                        double            work,
                        unsigned int      n_degrees = 2);

  /// The work of a few seconds, or a few times that of the @p first solve.
  double
  usual_allowance(const Solution &first);

  /// The work that a check may take: Discretization/Work limit; or all that it needs for
  /// an Accuracy; and else the usual.
  double
  allowance_for_check(const Solution &first);
} // namespace ledg::internal

#endif
