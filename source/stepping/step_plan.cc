#include "stepping/step_plan.h"

#include "base/collective.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "space/costs.h"
#include "stepping/stability.h"
#include "stepping/step_doubling.h"

#include <iomanip>
#include <numeric>

namespace ledg::internal
{
  namespace
  {

    /// Covers what the power iteration falls short by, and leaves some room for f to
    /// stiffen.
    constexpr double safety = 0.85;

    /// An error at which a given step clearly does not follow the motion.
    constexpr double gross_error = 0.25;

    /// `auto` takes at least so many steps. Explicit ones are cheap.
    constexpr std::uint64_t fewest_explicit_steps = 1000;
    constexpr std::uint64_t fewest_implicit_steps = 20;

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

  StepPlan::StepPlan(StepRequest asked, const Dynamics &dynamics, const State &start)
    : request(std::move(asked))
    , method(request.method)
    , schedule(request.schedule_for(request.step.value_or(1)))
    , dynamics(dynamics)
  {
    if (method.is_explicit())
      find_stable_step(start.block(field::u));

    if (request.end_time == 0 || !refusal.empty() ||
        (request.step && request.has_exact_solution))
      schedule.nominal_step = request.step.value_or(std::min(safe_step, 1.));
    else if (Forecast forecast(dynamics, start, request.end_time); request.step)
      judge_given_step(forecast);
    else
      choose_step(forecast, start.block(field::u));
    advise();
  }

  void
  StepPlan::advise()
  {
    const auto   n_steps = static_cast<double>(schedule.last);
    const double seconds = n_steps * static_cast<double>(method.b.size()) * sweep_seconds;
    const bool stability_limits = method.is_explicit() && schedule.step() > safe_step / 5;
    const bool takes_long       = n_steps > 1e4 && (seconds > 30 || n_steps > 1e6);
    if (stability_limits && takes_long)
      advice = concat("These steps will take ",
                      duration(seconds),
                      " or more. Time/Method = implicit is stable with far larger ones.");
  }

  // An implicit stage takes about two iterations.
  double
  StepPlan::work() const
  {
    const double sweep = dynamics.bending->sweep_cost();
    const double stage =
      method.is_explicit() ? sweep : 2 * (sweep + Costs(dynamics.space).solution());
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
    const bool is_fast = !request.step && taken.step() < safe_step / 2 &&
                         taken.last > 2 * fewest_explicit_steps;
    return is_fast ? 2 : 8;
  }

  void
  StepPlan::find_stable_step(const Field &u)
  {
    const Stopwatch clock;
    FastestMode     fastest(dynamics);
    sweep_seconds = max_over_ranks(clock.seconds(), dynamics.space.communicator) /
                    FastestMode::n_sweeps;
    // f' adds to the square of the highest frequency.
    const double stiffest_f =
      slope_range(dynamics.equation, range_of(dynamics.space, u), 65)[1];
    const double radius =
      std::sqrt(fastest.radius * fastest.radius + stiffest_f / dynamics.equation.density);

    stable_radius = method.stable_radius(radius * request.end_time);
    // The useful methods have a radius above 1.
    if (stable_radius < 0.05)
      throw InputError(request.place_of_method + ": " + request.method +
                       " amplifies undamped vibrations at every step size "
                       "that would finish. Use explicit.");
    safe_step = safety * stable_radius / radius;

    // The limit assumes the worst direction in the complex plane, so try a larger step
    // out. It may let a mode grow by 2% in the whole run.
    if (request.step && schedule.step() > safe_step)
      if (const double growth = fastest.growth(method, schedule.step());
          static_cast<double>(schedule.last) * std::log(growth) > 0.02)
        refusal = concat(std::setprecision(3),
                         "The run is unstable from t = 0: ",
                         request.place_of_step,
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

    const bool  moves_supports = supports_change(dynamics.terms.loads);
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
      warning = concat(request.place_of_step,
                       " = ",
                       schedule.step(),
                       " cannot follow ",
                       cause,
                       ". Set Step = auto.");
  }

  void
  StepPlan::choose_step(Forecast &forecast, const Field &u)
  {
    const double        accuracy = request.accuracy;
    const double        end      = request.end_time;
    const std::uint64_t fewest   = std::max<std::uint64_t>(
      {request.count_steps(std::min({safe_step, request.longest_step, end})),
       method.is_explicit() ? fewest_explicit_steps : fewest_implicit_steps,
         request.n_samples,
         request.n_frames});
    const std::uint64_t n_needed = resolve_steps(forecast, fewest);

    // Rough data hold a little of every mode, and to follow all of those may take for
    // ever. So the steps are limited to some minutes' work, or else to several times
    // those for an error of 2%.
    const double n_implicit =
      std::min(3e5, 1e8 / static_cast<double>(dynamics.space.n_global_unknowns));
    const auto n_affordable =
      static_cast<std::uint64_t>(n_implicit * (method.is_explicit() ? 30 : 1));
    most_steps =
      std::max(n_affordable, 8 * steps_for(forecast, std::max(accuracy, 0.02), fewest));

    const std::uint64_t n_for_pulses =
      request.count_steps(std::clamp(forecast.shortest_pulse / 2, 1e-12 * end, end));
    set_step_count(std::min(std::max(n_needed, n_for_pulses), most_steps));
    const Forecast::Prediction prediction = forecast.predict(method, schedule.last);
    if (n_needed > most_steps && prediction.total > 2 * accuracy)
      warn_of_shortfall(prediction.total, static_cast<double>(n_needed));

    // Both guesses are crude, so they must be far below the accuracy.
    const Loads &loads    = dynamics.terms.loads;
    const bool loads_move = std::any_of(loads.begin(), loads.end(), [](const auto &load) {
      return !load->movements().empty();
    });
    const bool loads_may_matter =
      loads_move && (!method.is_explicit() || prediction.forcing > accuracy / 1000);
    const bool f_may_matter =
      !(error_from_nonlinearity(prediction, u) < accuracy / 30) || request.f_varies;
    needs_trial_runs = warning.empty() && (f_may_matter || loads_may_matter ||
                                           dynamics.equation.is_von_karman);
  }

  std::uint64_t
  StepPlan::resolve_steps(Forecast &forecast, const std::uint64_t fewest) const
  {
    std::uint64_t n = fewest;
    if (method.is_explicit())
      {
        // Too few lines err on the safe side, so more are tried only if that has cost
        // steps.
        constexpr unsigned int fewest_lines = 16;
        constexpr unsigned int most_lines   = 256;
        for (unsigned int n_lines = fewest_lines; n_lines <= most_lines; n_lines *= 2)
          {
            forecast.resolve_highest(n_lines);
            n = steps_for(forecast, request.accuracy, fewest);
            if (n <= fewest)
              break;
          }
        return n;
      }

    // The errors come from periods of a few steps. Each look resolves a factor of 30
    // around those, and is repeated while they have moved far below it.
    constexpr unsigned int n_lines = 30;
    const auto few_steps = [&] { return 5 * request.end_time / static_cast<double>(n); };
    for (double time = HUGE_VAL; few_steps() < time / 8 && n < 1e9;)
      {
        time = std::max(few_steps(), std::isinf(time) ? 0 : time / n_lines);
        forecast.resolve_around(time, n_lines);
        n = steps_for(forecast, request.accuracy, fewest);
      }
    return n;
  }

  // By doubling, and then bisection to within 5%.
  std::uint64_t
  StepPlan::steps_for(const Forecast &forecast,
                      const double    accuracy,
                      std::uint64_t   n) const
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

  // f shifts frequencies and makes overtones. A method of order p follows the third
  // harmonic ω with the error ω T (ω Δt)^p / (p + 1)!, and f has its share of the
  // stiffness in that. With a kink, it leaves any method order 2.
  double
  StepPlan::error_from_nonlinearity(const Forecast::Prediction &linear,
                                    const Field                &u) const
  {
    const auto [least, most] = range_of(dynamics.space, u);
    const double largest_u =
      std::max({-least, most, 3 * linear.size / std::sqrt(dynamics.space.volume)});
    const double stiffness =
      nonlinear_stiffness(dynamics.equation, largest_u) / dynamics.equation.density;
    if (!(stiffness > 0))
      return 0;

    const double       share = stiffness / (linear.main_eigenvalue + stiffness);
    const double       omega = 3 * std::sqrt(linear.main_eigenvalue + stiffness);
    const unsigned int order =
      request.f_is_smooth ? method.order : std::min(method.order, 2U);
    return share * omega * request.end_time * std::pow(omega * schedule.step(), order) /
           std::tgamma(order + 2);
  }

  void
  StepPlan::run_trials(const State &start, const std::function<void()> &check_in)
  {
    const StepDoubling  doubling{dynamics,
                                method,
                                start,
                                request.end_time,
                                request.tolerance,
                                stable_radius,
                                check_in};
    const std::uint64_t planned = schedule.last;
    const std::uint64_t most    = std::min(most_steps, 300 * planned);
    needs_trial_runs            = false;

    // Half of the planned steps serve as the coarse run, if they are stable.
    std::uint64_t n = 2 * schedule.step() < safe_step ? (planned + 1) / 2 : planned;
    std::optional<double> earlier_failure;
    for (;;)
      {
        const auto [error, failure] = doubling.compare(n);
        // What fails at the same time with smaller steps is no fault of theirs.
        constexpr double same_time = 0.05;
        if (failure && earlier_failure &&
            std::abs(*failure - *earlier_failure) < same_time * *failure)
          return set_step_count(std::max(planned, n / 4));
        if (!failure && error <= request.accuracy)
          {
            const double of_coarse_run =
              std::ldexp(error, static_cast<int>(method.order));
            return set_step_count(
              n >= planned && of_coarse_run <= request.accuracy ? n : 2 * n);
          }

        // The order tells how many more it takes, with a margin. Far from the target it
        // does not hold yet, so the growth has bounds.
        constexpr double margin               = 1.3;
        constexpr double least_growth         = 1.5;
        constexpr double most_growth          = 8;
        constexpr double growth_after_failure = 4;
        const double     by_order =
          margin * std::pow(error / request.accuracy, 1. / std::min(method.order, 4U));
        const double growth = failure ? growth_after_failure :
                                        std::clamp(by_order, least_growth, most_growth);
        if (2 * n >= most)
          {
            set_step_count(2 * n);
            if (!failure)
              warn_of_shortfall(error, 2 * growth * static_cast<double>(n));
            return;
          }
        earlier_failure = failure;
        n = std::min(static_cast<std::uint64_t>(growth * static_cast<double>(n)),
                     (most + 1) / 2);
      }
  }

  void
  StepPlan::set_step_count(std::uint64_t n)
  {
    const std::uint64_t samples = std::max(1U, request.n_samples);
    const std::uint64_t both =
      std::lcm<std::uint64_t>(samples, std::max(1U, request.n_frames));
    // The frames may cost a tenth more.
    const bool suits_frames = 10 * rounded_up(n, both) <= 11 * n;
    if (n != fewest_explicit_steps)
      n = rounded_up(n, suits_frames ? both : samples);
    n        = rounded_up(n, request.step_multiple);
    schedule = request.schedule_for(request.end_time / static_cast<double>(n));
  }

  void
  StepPlan::warn_of_shortfall(const double error, const double n_needed)
  {
    warning = concat(std::setprecision(2),
                     request.place_of_accuracy,
                     " is not met: the steps may leave an error of ",
                     percent(std::min(error, 1.)),
                     " in u. To meet it would take a Time/Step of ",
                     request.end_time / n_needed,
                     " or less. Smoother data, a method of higher order, or a shorter "
                     "run need fewer steps.");
  }
} // namespace ledg::internal
