#include "accuracy/stated_errors.h"

#include "accuracy/error_warnings.h"
#include "accuracy/second_solve.h"
#include "base/stop_signals.h"

namespace ledg::internal
{
  namespace
  {
    /// A rough check may be no better than the run, and then agrees with it here and
    /// there by chance. So no probe's u or largest value counts as closer than the whole
    /// field. The largest stress may come at a frequency that is quiet in u.
    void
    spread_error(const Errors &errors, Result &result)
    {
      for (auto &[name, uncertainty] : result.uncertainty.largest)
        uncertainty = std::max(uncertainty,
                               (name == "u" ? errors.of_largest_u : errors.relative) *
                                 std::abs(result.largest.at(name).value));
      if (const auto u = result.largest.find("u"); u != result.largest.end())
        for (double &uncertainty : result.uncertainty.probes)
          uncertainty =
            std::max(uncertainty, errors.of_largest_u * std::abs(u->second.value));
    }

    /// Gives a resumed run the readings of an unbroken one, but for its own last. Returns
    /// false if that is too dear.
    bool
    repeat_history(Solution &run, const TrialMaker &make_trial)
    {
      const CheckRun whole = check_against(
        {run.problem->discretization}, make_trial, allowance_for_check(run));
      if (!whole.solution)
        return false;
      Reading last = run.observations.readings.back();
      // The resumed part may have had its peak elsewhere.
      last.near_peak   = whole.solution->observations.readings.back().near_peak;
      run.observations = whole.solution->observations;
      run.observations.readings.back() = last;
      run.work                         = whole.solution->work;
      return true;
    }

    /// Whether the @p check of a trial serves the @p run that repeats it. Round-off could
    /// lead that to another of two equal peaks.
    bool
    serves(const CheckRun &check, const Solution &run)
    {
      return !check.solution || check.solution->observations.sampling.near_peak ==
                                  run.observations.sampling.near_peak;
    }

    /// The best that is cheap enough. What a try has spent in vain, the next one lacks.
    CheckRun
    find_check(const Solution           &run,
               const Findings           &findings,
               const TrialMaker         &make_trial,
               std::vector<std::string> &warnings)
    {
      const double end   = work_done() + allowance_for_check(run);
      CheckRun     check = findings.check && serves(*findings.check, run) ?
                             *findings.check :
                             check_in_richer_space(run, make_trial, end - work_done());
      if (check.failure && !check.failure->is_over_budget)
        warnings.push_back("the errors are rough, and the results in doubt, for the "
                           "problem fails on a finer mesh: " +
                           check.failure->message);
      if (!check.solution && run.problem->space.degree > 1)
        check = check_in_richer_space(run, make_trial, end - work_done(), 1);
      if (check.solution)
        return check;

      // A run must have some figure, whatever its Work limit.
      check          = check_against(poorer_space(run),
                            make_trial,
                            std::max(allowance_for_check(run), usual_allowance(run)));
      check.is_rough = true;
      return check;
    }
  } // namespace

  void
  state_errors(Solution                 &run,
               const Findings           &findings,
               const bool                resumed,
               const TrialMaker         &make_trial,
               std::vector<std::string> &warnings)
  {
    CheckRun check;
    try
      {
        const bool has_whole_history = !resumed || repeat_history(run, make_trial);
        check                        = find_check(run, findings, make_trial, warnings);
        check.is_rough |= !has_whole_history;
      }
    catch (const Stopped &)
      {
        check.failure = {false, "it was stopped by a signal"};
      }
    if (!check.solution)
      return warnings.push_back("the errors are unknown, for their check failed: " +
                                check.failure->message);

    const Errors errors    = compare(run, *check.solution);
    Result      &result    = run.result;
    result.estimated_error = errors.relative;
    if (!result.steps)
      result.estimated_errors = errors.each;
    result.uncertainty      = errors.uncertainty;
    result.errors_are_rough = check.is_rough;
    if (check.is_rough)
      spread_error(errors, result);

    warn_about_errors(run,
                      check,
                      errors,
                      resumed ? "A resumed run keeps its mesh." : findings.obstacle,
                      warnings);
  }
} // namespace ledg::internal
