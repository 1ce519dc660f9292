#include "analyses/step_plan.h"

#include "base/collective.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "stepping/stability.h"

#include <iomanip>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    constexpr const char *entry = "Time/Step";

    /// Covers what the power iteration falls short by, and leaves some room for f to
    /// stiffen.
    constexpr double safety = 0.85;

    std::uint64_t
    count_steps(const Settings &settings, const double step)
    {
      if (settings.end_time / step > 1e15)
        settings.fail(entry,
                      concat("the run would need ",
                             settings.end_time / step,
                             " steps of ",
                             step,
                             ". Use Time/Method = implicit, with a larger step."));
      return Schedule::count(settings.end_time, step);
    }

    double
    given_step(const Setup &setup)
    {
      const Formula &formula = *setup.settings.step;
      const double   step =
        substitute(formula.expression,
                   {{Expression::variable(0), setup.space.smallest_cell}})
          .value();
      if (!(step > 0 && std::isfinite(step)))
        setup.settings.fail(entry, concat("must be positive, but is ", step));
      return step;
    }

    /// Where it costs little, frames and samples fall exactly on steps.
    double
    automatic_step(const Settings &settings, const double safe_step)
    {
      if (settings.end_time == 0)
        return std::min(safe_step, 1.);
      constexpr std::uint64_t fewest  = 1000;
      const std::uint64_t     samples = std::max(1U, settings.n_samples);
      const std::uint64_t     frames  = std::max(1U, settings.n_frames);
      std::uint64_t           n =
        std::max({count_steps(settings, safe_step), fewest, samples, frames});
      const auto rounded_up = [&](const std::uint64_t multiple) {
        return (n + multiple - 1) / multiple * multiple;
      };
      if (n > fewest)
        n = 10 * rounded_up(std::lcm(samples, frames)) <= 11 * n ?
              rounded_up(std::lcm(samples, frames)) :
              rounded_up(samples);
      return settings.end_time / static_cast<double>(n);
    }

    Schedule
    schedule_for(const Settings &settings, const double step)
    {
      return {0, count_steps(settings, step), 0, settings.end_time, step};
    }
  } // namespace

  StepPlan::StepPlan(const Setup &setup, const Field &u)
    : method(setup.settings.method)
    , stable_radius(std::numeric_limits<double>::infinity())
  {
    const Settings &settings = setup.settings;
    if (settings.step)
      schedule = schedule_for(settings, given_step(setup));
    if (settings.step && !method.is_explicit())
      return;

    const Stopwatch clock;
    Spectrum        spectrum(setup.dynamics);
    const double    sweep_seconds =
      max_over_ranks(clock.seconds(), setup.space.communicator) / Spectrum::n_sweeps;
    const double stiffest_f =
      slope_range(settings.equation, range_of(setup.space, u), 65)[1];
    const double radius = std::sqrt(spectrum.radius * spectrum.radius +
                                    stiffest_f / settings.equation.density);
    const double span   = radius * settings.end_time;

    if (!method.is_explicit())
      settings.fail(entry,
                    concat(std::setprecision(3),
                           "Method = ",
                           settings.method,
                           " needs a step, because only accuracy limits it. "
                           "Take about 1/20 of the shortest period that matters (1/100 "
                           "for a method of order 2), and halve it to check. "
                           "The explicit limit here is ",
                           Method("explicit").stable_radius(span) / radius,
                           "."));

    stable_radius = method.stable_radius(span);
    if (stable_radius < 0.05)
      settings.fail("Time/Method",
                    settings.method + " amplifies undamped vibrations at every step size "
                                      "that would finish. Use explicit.");

    const double limit = stable_radius / radius;
    if (!settings.step)
      schedule = schedule_for(settings, automatic_step(settings, safety * limit));

    // The limit assumes the worst direction in the complex plane, so try a larger step
    // out.
    const auto n_steps = static_cast<double>(schedule.last);
    if (settings.step && schedule.step() > safety * limit)
      if (const double growth = spectrum.growth(method, schedule.step());
          n_steps * std::log(growth) > 0.02)
        refusal = concat(std::setprecision(3),
                         "The run is unstable from t = 0: ",
                         settings.places.at(entry),
                         " = ",
                         schedule.step(),
                         " is too large, and the fastest mode grows by ",
                         100 * (growth - 1),
                         "% in every step. A stable step is ",
                         safety * limit,
                         ". Set Step = auto, or Method = implicit.");

    const double seconds = n_steps * static_cast<double>(method.b.size()) * sweep_seconds;
    if (n_steps > 1e4 && (seconds > 30 || n_steps > 1e6))
      advice = concat("These steps will take ",
                      duration(seconds),
                      " or more. Time/Method = implicit is stable with far larger ones.");
  }
} // namespace ledg::internal
