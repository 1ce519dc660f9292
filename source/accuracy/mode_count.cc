#include "accuracy/mode_count.h"

#include "accuracy/check.h"
#include "accuracy/second_solve.h"
#include "accuracy/target.h"
#include "base/activity.h"

namespace ledg::internal
{
  void
  choose_mode_count(const Settings   &settings,
                    const TrialMaker &make_trial,
                    const double      share,
                    Discretization   &discretization)
  {
    const Activity activity("choosing the modes");
    const Target   target(settings);
    discretization.n_modes = std::max(settings.n_modes, settings.initial_mode);
    // What fails here fails again in the run itself, which says why.
    attempt(few_seconds, [&] {
      for (;;)
        {
          const Solution fewer = make_trial({discretization}).solve();
          if (!has_more_modes(fewer))
            return;
          const Solution more = make_trial(with_more_modes(fewer)).solve();
          if (!fewer.observations.lacks_modes &&
              target.excess(compare(fewer, more)) <= share)
            return;
          discretization.n_modes = more_modes(fewer);
        }
    });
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
