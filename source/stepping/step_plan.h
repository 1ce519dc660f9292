#ifndef ledg_stepping_step_plan_h
#define ledg_stepping_step_plan_h

#include "analyses/setup.h"
#include "stepping/forecast.h"
#include "stepping/schedule.h"

namespace ledg::internal
{
  /// Time/Step, if it is not auto.
  double
  given_step(const Setup &setup);

  /// Up to the end time.
  Schedule
  schedule_for(const Settings &settings, double step);

  /// The time steps that the parameters, the operator's spectrum and the motion call for.
  class StepPlan
  {
  public:
    StepPlan(const Setup &setup, const State &start);

    /// For another method than that of the parameters.
    StepPlan(const Setup &setup, const State &start, const std::string &method_name);

    /// A guess at that of all the steps; see base/work.h.
    double
    work() const;

    /// If `needs_trial_runs`, runs the problem until its steps prove small enough.
    /// @p check_in is called between steps.
    void
    run_trials(const State &start, const std::function<void()> &check_in);

    /// See Recorder::watch_peaks(). @p taken is the run's schedule.
    unsigned int
    peak_stride(const Schedule &taken) const;

    Method   method;
    Schedule schedule;
    /// See Method::stable_radius(). Infinite for implicit methods.
    double stable_radius;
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

    void
    judge_given_step(Forecast &forecast);

    void
    choose_step(Forecast &forecast, const Field &u);

    /// At least @p n, and where it costs little, so that frames and samples fall on
    /// steps.
    void
    take_steps(std::uint64_t n);

    /// For a run with this @p error that would need about @p n_needed steps.
    void
    warn_of_shortfall(double error, double n_needed);

    const Setup &setup;
    double       safe_step     = std::numeric_limits<double>::infinity();
    double       sweep_seconds = 0;
    /// Beyond this, `auto` warns rather than take more.
    std::uint64_t most_steps = 0;
  };
} // namespace ledg::internal

#endif
