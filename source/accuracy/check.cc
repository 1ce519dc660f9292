#include "accuracy/check.h"

#include "accuracy/second_solve.h"
#include "base/activity.h"

namespace ledg::internal
{
  CheckRun
  check_against(const Variant &variant, const TrialMaker &make_trial, const double work)
  {
    const Activity activity("checking the errors");
    CheckRun       check;
    check.failure = attempt(
      work, [&] { check.solution.emplace(make_trial(variant).solve()).problem.reset(); });
    return check;
  }

  CheckRun
  check_in_richer_space(const Solution    &first,
                        const TrialMaker  &make_trial,
                        const double       work,
                        const unsigned int n_degrees)
  {
    const RicherSpace richer(first, n_degrees);
    if (richer.work > work)
      return {std::nullopt, Failure{true, OverBudget().what()}};
    CheckRun check = check_against(richer.variant, make_trial, work);
    check.is_rough = !richer.is_rich_enough || n_degrees < 2;
    return check;
  }

  double
  allowance_for_check(const Solution &first)
  {
    constexpr double few_times = 3;
    const Settings  &settings  = first.problem->settings;
    return settings.work_limit.value_or(
      settings.accuracy ? HUGE_VAL : std::max(few_seconds, few_times * first.work));
  }
} // namespace ledg::internal
