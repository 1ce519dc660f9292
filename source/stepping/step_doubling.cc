#include "stepping/step_doubling.h"

#include "base/activity.h"
#include "base/text.h"
#include "stepping/stability.h"
#include "stepping/stepper.h"

namespace ledg::internal
{
  StepDoubling::Finding
  StepDoubling::compare(const std::uint64_t n_steps) const
  {
    const Activity activity(concat("trying ", 2 * n_steps, " steps"));
    const double   step = end_time / static_cast<double>(n_steps);
    struct Run
    {
      State                    state;
      std::unique_ptr<Stepper> stepper;
      BlowUpWatch              watch;
    };
    const auto run_with = [&](const double size) {
      return Run{start,
                 make_stepper(method, dynamics, size, tolerance),
                 {dynamics, size, stable_radius, start.block(field::u)}};
    };
    Run coarse = run_with(step);
    Run fine   = run_with(step / 2);

    // The finer run's error is the difference over 2^p - 1. Rough data or a kink of f
    // lower the order, so p counts as 2 at most.
    const double gain       = method.order == 1 ? 1 : 3;
    Field        difference = start.block(field::u);
    double       peak       = dynamics.norm(difference);
    double       last_size  = 0;
    double       largest    = 0;
    double       last       = 0;
    const auto   error      = [&] {
      // The end of a motion that dies down is judged by itself, down to 3% of the peak.
      return peak > 0 ?
                      std::max(largest / peak, last / std::max(last_size, 0.03 * peak)) / gain :
                      0;
    };
    for (std::uint64_t i = 0; i < n_steps; ++i)
      {
        const double time = static_cast<double>(i) * step;
        try
          {
            coarse.stepper->advance(time, coarse.state);
            coarse.watch.check(time + step, coarse.state.block(field::u));
            for (const double half : {0., step / 2})
              fine.stepper->advance(time + half, fine.state);
            fine.watch.check(time + step, fine.state.block(field::u));
          }
        catch (const std::runtime_error &)
          {
            // The run itself will meet the cause, and report it.
            return {error(), time};
          }
        check_in();
        // About 500 looks suffice, of which one is at the end.
        if ((n_steps - 1 - i) % (1 + n_steps / 500) != 0)
          continue;

        difference        = fine.state.block(field::u);
        const double size = dynamics.norm(difference);
        difference -= coarse.state.block(field::u);
        peak                   = std::max(peak, size);
        largest                = std::max(largest, dynamics.norm(difference));
        const bool is_near_end = time > 0.9 * end_time;
        if (is_near_end)
          {
            last_size = std::max(last_size, size);
            last      = dynamics.norm(difference);
          }
        // At the very start, the motion is too small for a share of it to tell.
        const bool has_started = time > 0.02 * end_time;
        const bool have_parted = largest > 0.3 * peak && std::isfinite(largest);
        if (has_started && have_parted)
          break;
      }
    return {error(), std::nullopt};
  }
} // namespace ledg::internal
