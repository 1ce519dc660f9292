#include "refinement/mode_count.h"

#include "accuracy/check.h"
#include "accuracy/second_solve.h"
#include "accuracy/target.h"
#include "base/activity.h"
#include "base/text.h"

namespace ledg::internal
{
  void
  choose_mode_count(const Settings           &settings,
                    const TrialMaker         &make_trial,
                    const double              tolerance,
                    Discretization           &discretization,
                    std::vector<std::string> &warnings)
  {
    const Activity activity("choosing the modes");
    Target         target(settings);
    target.relative = tolerance;

    // In u, by the last comparison.
    double                  error   = 0;
    bool                    goes_on = true;
    std::optional<Solution> fewer;
    const auto              try_more = [&] {
      if (!fewer)
        fewer = make_trial({discretization}).solve();
      goes_on = has_more_modes(*fewer);
      if (!goes_on)
        return;
      Solution     more   = make_trial(with_more_modes(*fewer)).solve();
      const Errors errors = compare(*fewer, more);
      error               = errors.relative;
      goes_on = fewer->observations.lacks_modes || target.excess(errors) > 1;
      if (goes_on)
        discretization.n_modes = more_modes(*fewer);
      fewer = std::move(more);
    };

    // However dear the run is, its few default modes are tested once. What fails here
    // fails again in the run itself, which says why.
    if (attempt(settings.work_limit.value_or(HUGE_VAL), try_more))
      return;
    attempt(settings.work_limit.value_or(default_work_limit), [&] {
      while (goes_on)
        try_more();
    });
    if (error > large_error && !settings.estimates_error)
      warnings.push_back(concat(settings.places.at("Modes/Count"),
                                ": the last modes that were tried still changed u by ",
                                percent(std::min(error, 1.)),
                                ". Give a larger one, on a mesh that resolves it."));
  }

  // The upper half of a mesh's modes are its own, and not the plate's.
  bool
  has_more_modes(const Solution &solution)
  {
    const unsigned int n_modes = more_modes(solution);
    return n_modes > solution.result.modes &&
           2 * n_modes <= solution.problem->space.n_global_unknowns;
  }
} // namespace ledg::internal
