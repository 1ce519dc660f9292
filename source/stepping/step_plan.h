#ifndef ledg_stepping_step_plan_h
#define ledg_stepping_step_plan_h

#include "stepping/forecast.h"
#include "stepping/step_request.h"

namespace ledg::internal
{
  /// The time steps that the input, the operator's spectrum and the motion call for. See
  /// "Time steps" in doc/method.md.
  class StepPlan
  {
  public:
    /// Plans the motion from @p start. It keeps a reference to the @p dynamics.
    StepPlan(StepRequest asked, const Dynamics &dynamics, const State &start);

    /// A guess at the work of all the steps; see base/work.h.
    double
    work() const;

    /// Runs the problem until its steps prove small enough, for a plan that
    /// `needs_trial_runs`. @p check_in is called between steps.
    void
    run_trials(const State &start, const std::function<void()> &check_in);

    /// How many steps may pass between two looks for peaks; see Recorder::watch_peaks().
    /// @p taken is the run's schedule.
    unsigned int
    peak_stride(const Schedule &taken) const;

    const StepRequest request;
    const Method      method;
    Schedule          schedule;
    /// See Method::stable_radius(). Infinite for implicit methods.
    double stable_radius = HUGE_VAL;
    /// Whether nonlinear terms or moving loads may need more steps than were foreseen.
    bool needs_trial_runs = false;

    /// Why the given step is unstable, if it is.
    std::string refusal;
    /// For an explicit run that will take long.
    std::string advice;
    /// If the steps are too large for the motion.
    std::string warning;

  private:
    /// Sets the stable radius and the safe step, and tries a given step.
    void
    find_stable_step(const Field &u);

    /// Warns if the given step clearly cannot follow the motion.
    void
    judge_given_step(Forecast &forecast);

    /// Takes the steps that meet the accuracy, as far as those are affordable.
    void
    choose_step(Forecast &forecast, const Field &u);

    /// The steps that the @p forecast calls for, at least the @p fewest. It refines the
    /// forecast until that resolves them.
    std::uint64_t
    resolve_steps(Forecast &forecast, std::uint64_t fewest) const;

    /// About the fewest steps from @p n on whose foretold error is within @p accuracy.
    std::uint64_t
    steps_for(const Forecast &forecast, double accuracy, std::uint64_t n) const;

    /// A guess at the relative error that f(u) adds to the @p linear motion from @p u.
    double
    error_from_nonlinearity(const Forecast::Prediction &linear, const Field &u) const;

    /// Takes at least @p n steps, and where it costs little, so many that frames and
    /// samples fall on steps.
    void
    set_step_count(std::uint64_t n);

    /// Warns of a run with this @p error that would need about @p n_needed steps.
    void
    warn_of_shortfall(double error, double n_needed);

    /// Sets the `advice`.
    void
    advise();

    const Dynamics &dynamics;
    double          safe_step     = HUGE_VAL;
    double          sweep_seconds = 0;
    /// Beyond this, `auto` warns rather than take more.
    std::uint64_t most_steps = 0;
  };
} // namespace ledg::internal

#endif
