#ifndef ledg_analyses_time_history_h
#define ledg_analyses_time_history_h

#include "analyses/analysis.h"
#include "output/checkpoint.h"

namespace ledg::internal
{
  /// What the two transient analyses share: where a run stands, and how it resumes.
  class TimeHistory : public Analysis
  {
  protected:
    /// Starts at the first step, without a schedule.
    TimeHistory(const DiscreteProblem &problem, const EarlierRun &earlier_run);

    /// Whether the run goes on from a checkpoint.
    bool
    is_resumed() const;

    /// Reads the checkpoint of the run from @p start into the `progress` and the `state`.
    /// Returns its schedule, if Step = auto would come to that again.
    std::optional<Schedule>
    resume(const State &start);

    /// Goes on from the present step as the @p wanted schedule does.
    void
    follow(const Schedule &wanted);

    /// The time of the present step.
    double
    now() const;

    /// Prints a @p schedule, with the text of its @p method, and where the run resumes.
    void
    describe_steps(const Schedule    &schedule,
                   const std::string &method,
                   const Console     &console) const;

    /// Whether the observer wants to see the present step.
    bool
    is_observed() const;

    /// Shows it that step. It asks for the @p reactions only near the end.
    void
    observe_step(const Snapshot                     &snapshot,
                 const Field                        &acceleration,
                 const std::function<NamedForces()> &reactions);

    /// The initial mode's shape, among the lowest @p modes. A second solve takes the
    /// first one's.
    Field
    initial_shape(const std::vector<Mode> &modes);

    /// Sets what the @p result says of the steps, the first energy and the peaks.
    void
    report_steps(Result &result) const;

    /// All that a checkpoint holds besides the state.
    Checkpoint progress;

  private:
    const std::optional<std::filesystem::path> checkpoint;
  };
} // namespace ledg::internal

#endif
