#include "accuracy/check.h"

#include "accuracy/second_solve.h"
#include "base/activity.h"
#include "space/sizes.h"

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
    const bool        is_same_space =
      first.problem->has_own_mesh && first.problem->space.degree == max_degree;
    if (richer.work > work || is_same_space)
      return {std::nullopt, Failure{true, OverBudget().what()}};
    CheckRun check = check_against(richer.variant, make_trial, work);
    check.is_rough = !richer.is_rich_enough || n_degrees < 2;
    return check;
  }

  double
  usual_allowance(const Solution &first)
  {
    constexpr double few_times = 3;
    return std::max(few_seconds, few_times * first.work);
  }

  double
  allowance_for_check(const Solution &first)
  {
    const Settings &settings = first.problem->settings;
    return settings.work_limit.value_or(settings.accuracy ? HUGE_VAL :
                                                            usual_allowance(first));
  }
} // namespace ledg::internal
