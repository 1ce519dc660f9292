#include "stepping/step_plan.h"

#include "base/collective.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "space/costs.h"
#include "stepping/stability.h"
#include "stepping/step_doubling.h"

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

    /// An error at which a given step clearly does not follow the motion.
    constexpr double gross_error = 0.25;

    constexpr std::uint64_t fewest_explicit_steps = 1000;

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

    /// About the fewest steps from @p n on whose foretold error is within @p accuracy.
    std::uint64_t
    steps_for(const Forecast &forecast,
              const Method   &method,
              const double    accuracy,
              std::uint64_t   n)
    {
      const auto suffice = [&](const std::uint64_t count) {
        return !(forecast.predict(method, count).total > accuracy) || count > 1e12;
      };
      if (suffice(n))
        return n;
      for (n *= 2; !suffice(n);)
        n *= 2;
      for (std::uint64_t cut = n / 4; 20 * cut > n; cut /= 2)
        n -= suffice(n - cut) ? cut : 0;
      return n;
    }

    /// The steepest chord of f - f'(0) u, for |u| up to @p reach.
    double
    nonlinear_stiffness(const Equation &equation, const double reach)
    {
      constexpr int n        = 64;
      const double  h        = reach / n;
      double        steepest = 0;
      for (int i = -n; equation.nonlinearity && reach > 0 && i < n; ++i)
        {
          const Nonlinearity &f = *equation.nonlinearity;
          steepest              = std::max(steepest,
                              std::abs((f.value(h * (i + 1)) - f.value(h * i)) / h -
                                       equation.slope_of_f(0)));
        }
      return steepest;
    }
  } // namespace

  double
  given_step(const Setup &setup)
  {
    const Formula &formula = *setup.settings.step;
    const double   step    = substitute(formula.expression,
                                   {{Expression::variable(0), setup.space.smallest_cell}})
                          .value();
    if (!(step > 0 && std::isfinite(step)))
      setup.settings.fail(entry, concat("must be positive, but is ", step));
    return step;
  }

  Schedule
  schedule_for(const Settings &settings, const double step)
  {
    return {0, count_steps(settings, step), 0, settings.end_time, step};
  }

  StepPlan::StepPlan(const Setup &setup, const State &start)
    : StepPlan(setup, start, setup.settings.method)
  {}

  StepPlan::StepPlan(const Setup       &setup,
                     const State       &start,
                     const std::string &method_name)
    : method(method_name)
    , stable_radius(std::numeric_limits<double>::infinity())
    , setup(setup)
  {
    const Settings &settings = setup.settings;
    schedule = schedule_for(settings, settings.step ? given_step(setup) : 1);
    if (method.is_explicit())
      find_stable_step(start.block(field::u));

    // With an exact solution, a run measures its own error.
    if (settings.end_time == 0 || !refusal.empty() ||
        (settings.step && settings.exact[field::u]))
      schedule.nominal_step =
        settings.step ? schedule.nominal_step : std::min(safe_step, 1.);
    else if (Forecast forecast(setup.dynamics, start, settings.end_time); settings.step)
      judge_given_step(forecast);
    else
      choose_step(forecast, start.block(field::u));

    const auto   n_steps = static_cast<double>(schedule.last);
    const double seconds = n_steps * static_cast<double>(method.b.size()) * sweep_seconds;
    if (method.is_explicit() && schedule.step() > safe_step / 5 && n_steps > 1e4 &&
        (seconds > 30 || n_steps > 1e6))
      advice = concat("These steps will take ",
                      duration(seconds),
                      " or more. Time/Method = implicit is stable with far larger ones.");
  }

  // An implicit stage takes about two iterations.
  double
  StepPlan::work() const
  {
    const double sweep = setup.dynamics.bending->sweep_cost();
    const double stage =
      method.is_explicit() ? sweep : 2 * (sweep + Costs(setup.space).solution());
    return static_cast<double>(schedule.last * method.b.size()) * stage;
  }

  // In eight stable explicit steps, what the mesh resolves turns by less than 0.3
  // radians, and the largest motions by far less. Where accuracy has called for smaller
  // steps, the motion is faster than that.
  unsigned int
  StepPlan::peak_stride(const Schedule &taken) const
  {
    if (!method.is_explicit())
      return 0;
    const bool is_fast = !setup.settings.step && taken.step() < safe_step / 2 &&
                         taken.last > 2 * fewest_explicit_steps;
    return is_fast ? 2 : 8;
  }

  void
  StepPlan::find_stable_step(const Field &u)
  {
    const Settings &settings = setup.settings;
    const Stopwatch clock;
    FastestMode     fastest(setup.dynamics);
    sweep_seconds =
      max_over_ranks(clock.seconds(), setup.space.communicator) / FastestMode::n_sweeps;
    const double stiffest_f =
      slope_range(setup.equation, range_of(setup.space, u), 65)[1];
    const double radius =
      std::sqrt(fastest.radius * fastest.radius + stiffest_f / setup.equation.density);

    stable_radius = method.stable_radius(radius * settings.end_time);
    if (stable_radius < 0.05)
      settings.fail("Time/Method",
                    settings.method + " amplifies undamped vibrations at every step size "
                                      "that would finish. Use explicit.");
    safe_step = safety * stable_radius / radius;

    // The limit assumes the worst direction in the complex plane, so try a larger step
    // out.
    if (settings.step && schedule.step() > safe_step)
      if (const double growth = fastest.growth(method, schedule.step());
          static_cast<double>(schedule.last) * std::log(growth) > 0.02)
        refusal = concat(std::setprecision(3),
                         "The run is unstable from t = 0: ",
                         settings.places.at(entry),
                         " = ",
                         schedule.step(),
                         " is too large, and the fastest mode grows by ",
                         100 * (growth - 1),
                         "% in every step. A stable step is ",
                         safe_step,
                         ". Set Step = auto, or Method = implicit.");
  }

  void
  StepPlan::judge_given_step(Forecast &forecast)
  {
    // The cheap look errs on the safe side.
    forecast.resolve_highest(12);
    Forecast::Prediction prediction = forecast.predict(method, schedule.last);
    if (prediction.ringing > gross_error)
      {
        if (method.is_explicit())
          forecast.resolve_highest(64);
        else
          forecast.resolve_around(2 * schedule.step(), 12);
        prediction = forecast.predict(method, schedule.last);
      }

    const bool  moves_supports = supports_change(setup.dynamics.terms.loads);
    std::string cause;
    if (forecast.shortest_pulse < schedule.step() * (1 - 1e-6))
      cause = concat("a pulse of the forcing",
                     moves_supports ? " or the supports" : "",
                     ", which lasts ",
                     forecast.shortest_pulse,
                     moves_supports ? "" : ". Its impulse is kept, but not its shape");
    else if (prediction.forcing > gross_error)
      cause = "the forcing";
    else if (prediction.ringing > gross_error)
      cause = "the motion: u may be off by " + percent(std::min(prediction.ringing, 1.));
    if (!cause.empty())
      warning = concat(setup.settings.places.at(entry),
                       " = ",
                       schedule.step(),
                       " cannot follow ",
                       cause,
                       ". Set Step = auto.");
  }

  void
  StepPlan::choose_step(Forecast &forecast, const Field &u)
  {
    const Settings     &settings = setup.settings;
    const double        accuracy = settings.time_accuracy;
    const double        end      = settings.end_time;
    const std::uint64_t fewest   = std::max<std::uint64_t>(
      {count_steps(settings, std::min({safe_step, settings.longest_step, end})),
       method.is_explicit() ? fewest_explicit_steps : 20U,
         settings.n_samples,
         settings.n_frames});

    std::uint64_t n = fewest;
    if (method.is_explicit())
      for (unsigned int n_lines = 16; n_lines == 16 || (n > fewest && n_lines <= 256);
           n_lines *= 2)
        {
          forecast.resolve_highest(n_lines);
          n = steps_for(forecast, method, accuracy, fewest);
        }
    else
      for (double time = HUGE_VAL;
           5 * end / static_cast<double>(n) < time / 8 && n < 1e9;)
        {
          time =
            std::max(5 * end / static_cast<double>(n), std::isinf(time) ? 0 : time / 30);
          forecast.resolve_around(time, 30);
          n = steps_for(forecast, method, accuracy, fewest);
        }

    // Rough data hold a little of every mode, and to follow all of those may take for
    // ever.
    const double affordable =
      std::min(3e5, 1e8 / static_cast<double>(setup.space.n_global_unknowns)) *
      (method.is_explicit() ? 30 : 1);
    most_steps = std::max<std::uint64_t>(
      static_cast<std::uint64_t>(affordable),
      8 * steps_for(forecast, method, std::max(accuracy, 0.02), fewest));
    take_steps(std::min(
      std::max(
        n,
        count_steps(settings, std::clamp(forecast.shortest_pulse / 2, 1e-12 * end, end))),
      most_steps));

    const Forecast::Prediction prediction = forecast.predict(method, schedule.last);
    if (n > most_steps && prediction.total > 2 * accuracy)
      warn_of_shortfall(prediction.total, static_cast<double>(n));

    // f shifts frequencies and makes overtones. With a kink, it leaves any method
    // order 2.
    const auto [least, most] = range_of(setup.space, u);
    const double reach =
      std::max({-least, most, 3 * prediction.size / std::sqrt(setup.space.volume)});
    const double stiffness =
      nonlinear_stiffness(setup.equation, reach) / setup.equation.density;
    const double       pace  = 3 * std::sqrt(prediction.main_square + stiffness);
    const unsigned int order = !settings.has_own_nonlinearity &&
                                   is_smooth_in_space(settings.nonlinearity.expression) ?
                                 method.order :
                                 std::min(method.order, 2U);
    const double       risk =
      stiffness > 0 ? stiffness / (prediction.main_square + stiffness) * pace * end *
                        std::pow(pace * schedule.step(), order) / std::tgamma(order + 2) :
                            0;
    const auto &loads = setup.dynamics.terms.loads;
    const bool  moves = std::any_of(loads.begin(), loads.end(), [](const auto &load) {
      return !load->movements().empty();
    });
    needs_trial_runs =
      warning.empty() &&
      (!(risk < accuracy / 30) || varies_in_space(settings.nonlinearity.expression) ||
       setup.equation.is_von_karman ||
       (moves && (!method.is_explicit() || prediction.forcing > accuracy / 1000)));
  }

  void
  StepPlan::run_trials(const State &start, const std::function<void()> &check_in)
  {
    const Settings     &settings = setup.settings;
    const StepDoubling  doubling{setup.dynamics,
                                method,
                                start,
                                settings.end_time,
                                settings.tolerance,
                                stable_radius,
                                check_in};
    const std::uint64_t first = schedule.last;
    const std::uint64_t most  = std::min(most_steps, 300 * first);

    // Half of the planned steps serve as the coarse run, if they are stable.
    std::uint64_t         n = 2 * schedule.step() < safe_step ? (first + 1) / 2 : first;
    std::optional<double> earlier_failure;
    for (needs_trial_runs = false;;)
      {
        const auto [error, failure] = doubling.compare(n);
        // What fails at the same time with smaller steps is no fault of theirs.
        if (failure && earlier_failure &&
            std::abs(*failure - *earlier_failure) < 0.05 * *failure)
          return take_steps(std::max(first, n / 4));
        if (!failure && error <= settings.time_accuracy)
          return take_steps(n >= first &&
                                std::ldexp(error, static_cast<int>(method.order)) <=
                                  settings.time_accuracy ?
                              n :
                              2 * n);

        const double growth =
          failure ? 4 :
                    std::clamp(1.3 * std::pow(error / settings.time_accuracy,
                                              1. / std::min(method.order, 4U)),
                               1.5,
                               8.);
        if (2 * n >= most)
          {
            take_steps(2 * n);
            return failure ?
                     void() :
                     warn_of_shortfall(error, 2 * growth * static_cast<double>(n));
          }
        earlier_failure = failure;
        n = std::min(static_cast<std::uint64_t>(growth * static_cast<double>(n)),
                     (most + 1) / 2);
      }
  }

  void
  StepPlan::take_steps(std::uint64_t n)
  {
    const Settings     &settings = setup.settings;
    const std::uint64_t samples  = std::max(1U, settings.n_samples);
    const std::uint64_t both =
      std::lcm<std::uint64_t>(samples, std::max(1U, settings.n_frames));
    if (n != fewest_explicit_steps)
      n =
        10 * rounded_up(n, both) <= 11 * n ? rounded_up(n, both) : rounded_up(n, samples);
    n        = rounded_up(n, settings.step_multiple);
    schedule = schedule_for(settings, settings.end_time / static_cast<double>(n));
  }

  void
  StepPlan::warn_of_shortfall(const double error, const double n_needed)
  {
    warning = concat(std::setprecision(2),
                     setup.settings.places.at("Time/Accuracy"),
                     " is not met: the steps may leave an error of ",
                     percent(std::min(error, 1.)),
                     " in u. To meet it would take a Time/Step of ",
                     setup.settings.end_time / n_needed,
                     " or less. Smoother data, a method of higher order, or a shorter "
                     "run need fewer steps.");
  }
} // namespace ledg::internal
