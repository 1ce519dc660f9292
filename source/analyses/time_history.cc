#include "analyses/time_history.h"

#include "base/text.h"
#include "output/resume.h"

namespace ledg::internal
{
  TimeHistory::TimeHistory(const DiscreteProblem &problem, const EarlierRun &earlier_run)
    : Analysis(problem, earlier_run)
    , checkpoint(earlier_run.checkpoint)
  {
    static_cast<Discretization &>(progress) = problem.discretization;
  }

  bool
  TimeHistory::is_resumed() const
  {
    return checkpoint.has_value();
  }

  std::optional<Schedule>
  TimeHistory::resume(const State &start)
  {
    progress = resume_from(*checkpoint, settings, structure, start, state, warnings);
    return has_chosen_steps(progress, settings) ? std::optional(progress.schedule) :
                                                  std::nullopt;
  }

  void
  TimeHistory::follow(const Schedule &wanted)
  {
    continue_with(settings, structure, wanted, progress);
  }

  double
  TimeHistory::now() const
  {
    return progress.schedule.time(progress.step);
  }

  void
  TimeHistory::describe_steps(const Schedule    &schedule,
                              const std::string &method,
                              const Console     &console) const
  {
    console.item("Time",
                 concat(schedule.last,
                        " steps of ",
                        schedule.step(),
                        " to t = ",
                        schedule.end,
                        ", ",
                        method));
    if (is_resumed())
      console.item("Resumed", concat("at step ", progress.step, ", t = ", now()));
  }

  bool
  TimeHistory::is_observed() const
  {
    return observer && observer->wants(progress.step);
  }

  void
  TimeHistory::observe_step(const Snapshot                     &snapshot,
                            const Field                        &acceleration,
                            const std::function<NamedForces()> &reactions)
  {
    Reading &reading =
      observer->look_at_step(progress.step,
                             now(),
                             snapshot,
                             postprocessor.at_probes(now(), snapshot, &acceleration));
    if (reading.is_near_end)
      reading.reactions = reactions();
  }

  Field
  TimeHistory::initial_shape(const std::vector<Mode> &modes)
  {
    return observer ? observer->initial_mode(modes, settings.initial_mode) :
                      modes[settings.initial_mode - 1].shape;
  }

  void
  TimeHistory::report_steps(Result &result) const
  {
    result.steps          = progress.schedule.last;
    result.time_step      = progress.schedule.step();
    result.initial_energy = progress.initial_energy;
    result.largest        = progress.largest;
  }
} // namespace ledg::internal
