#include "accuracy/check.h"

#include "accuracy/second_solve.h"
#include "base/activity.h"
#include "space/sizes.h"

#include <numeric>

namespace ledg::internal
{
  namespace
  {
    /// A NaN would drop out of the comparison's maxima.
    bool
    is_finite(const Solution &solution)
    {
      const Result &result = solution.result;
      double        sum =
        std::reduce(result.frequencies.begin(), result.frequencies.end()) +
        std::reduce(result.buckling_factors.begin(), result.buckling_factors.end());
      for (const Reading &reading : solution.observations.readings)
        {
          sum += std::abs(std::reduce(reading.spread.begin(), reading.spread.end()));
          for (const auto *quantities :
               {&reading.at_probes, &reading.near_probes, &reading.near_peak})
            for (const auto &[name, values] : *quantities)
              sum += std::abs(std::reduce(values.begin(), values.end()));
          for (const auto &[name, force] : reading.reactions)
            sum += force;
        }
      for (const auto &[name, force] : result.reactions)
        sum += force;
      for (const auto &[name, peak] : result.largest)
        sum += peak.value;
      return std::isfinite(sum);
    }
  } // namespace

  CheckRun
  check_against(const Variant &variant, const TrialMaker &make_trial, const double work)
  {
    const Activity activity("checking the errors");
    CheckRun       check;
    check.failure = attempt(
      work, [&] { check.solution.emplace(make_trial(variant).solve()).problem.reset(); });
    if (check.solution && !is_finite(*check.solution))
      return {std::nullopt, Failure{false, "its values are not finite"}};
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
      first.problem->structure.has_own_mesh && first.problem->space.degree == max_degree;
    if (richer.work > work || is_same_space)
      return {std::nullopt, Failure{true, OverBudget().what()}};
    CheckRun check     = check_against(richer.variant, make_trial, work);
    check.is_rough     = !richer.is_rich_enough || n_degrees < 2;
    check.halves_cells = !first.problem->structure.has_own_mesh;
    check.sees_layers  = richer.sees_layers;
    return check;
  }

  double
  usual_allowance(const Solution &first)
  {
    constexpr double few_times = 3;
    return std::max(default_work_limit, few_times * first.work);
  }

  double
  allowance_for_check(const Solution &first)
  {
    const Settings &settings = first.problem->settings;
    return settings.work_limit.value_or(settings.accuracy ? HUGE_VAL :
                                                            usual_allowance(first));
  }
} // namespace ledg::internal
