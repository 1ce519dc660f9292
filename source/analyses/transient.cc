#include "analyses/time_history.h"
#include "base/stop_signals.h"
#include "base/text.h"
#include "base/work.h"
#include "input/memory.h"
#include "model/initial_state.h"
#include "model/instability.h"
#include "output/progress.h"
#include "output/recorder.h"
#include "output/warnings.h"
#include "postprocess/reaction_round_off.h"
#include "stepping/stability.h"
#include "stepping/step_plan.h"
#include "stepping/stepper.h"

namespace ledg::internal
{
  namespace
  {
    /// Analysis = transient, by Runge–Kutta steps on the mesh.
    class Transient : public TimeHistory
    {
    public:
      Transient(const DiscreteProblem &problem, const EarlierRun &earlier_run)
        : TimeHistory(problem, earlier_run)
      {
        require_modes("Initial conditions/Mode", settings.initial_mode);
        require_stability(settings, structure);

        // A resumed run plans its steps from the start too, so as to arrive at the same
        // ones.
        set_initial_state();
        check_formulas();
        release_freed_memory();
        plan.emplace(settings.step_request(space.smallest_cell), dynamics, state);
        release_freed_memory();
        progress.initial_energy = dynamics.energy(state).total();
        if (!std::isfinite(progress.initial_energy))
          settings.fail(dynamics.equation.nonlinearity ?
                          "Equation/Nonlinearity" :
                          "Initial conditions/Displacement",
                        "gives NaN or infinity in the energy of the initial state");

        if (is_resumed())
          {
            start = state;
            if (const std::optional<Schedule> chosen = resume(start))
              {
                plan->schedule         = *chosen;
                plan->needs_trial_runs = false;
              }
          }
        if (!plan->needs_trial_runs)
          follow_plan();
        if (!plan->refusal.empty())
          warnings.push_back(settings.places.at("Time/Step") +
                             " is above the stable limit");
      }

      void
      describe(const Console &console) const override
      {
        describe_steps(plan->needs_trial_runs ? plan->schedule : progress.schedule,
                       plan->method.description,
                       console);
        if (plan->needs_trial_runs)
          console.item("Note",
                       "Trial runs will show whether these steps are small enough.");
        if (!plan->advice.empty())
          console.item("Note", plan->advice);
        if (stays_at_rest())
          console.item("Note",
                       "Nothing will move: there are no initial conditions, and no "
                       "forcing.");
      }

      void
      solve(const RunFiles &files, const Console &console, Result &result) override
      {
        // Trial runs take the steps once more, and half as many beside them.
        foresee_work(plan->work() * (plan->needs_trial_runs ? 2.5 : 1));
        if (plan->needs_trial_runs)
          run_trials(console);
        // Only modal steps have this variable.
        progress.auxiliary.clear();

        Recorder recorder(problem, files, progress, model_error, warnings);
        if (!is_resumed())
          recorder.record(state, nullptr);
        if (!plan->refusal.empty())
          throw RunError(plan->refusal);
        if (observer)
          observer->plan(progress.schedule);
        observe(nullptr);
        if (progress.step < progress.schedule.last)
          march(recorder, console);
        recorder.catch_up();
        if (observer)
          observer->end_motion();

        report(recorder, result);
        // High modes weigh far more in the energy than in u.
        if (!observer)
          warn_if_unresolved(
            recorder.energies, 5 * tolerable_spring_share, "the motion", warnings);
      }

    private:
      void
      set_initial_state()
      {
        state = initial_state(settings, structure, warnings);
        const unsigned int n_spare =
          observer && observer->is_second_solve ? Observer::n_spare_modes : 0;
        add_initial_mode(settings, structure, state, [&] {
          return initial_shape(modes_up_to_initial(settings, structure, n_spare));
        });
      }

      void
      follow_plan()
      {
        start = State();
        follow(plan->schedule);
        if (!plan->warning.empty())
          warnings.push_back(plan->warning);
      }

      void
      run_trials(const Console &console)
      {
        plan->run_trials(is_resumed() ? start : state, [this] {
          StopSignals::end_trial_if_received(space.communicator);
        });
        follow_plan();
        console.item("Time",
                     concat(progress.schedule.last,
                            " steps of ",
                            progress.schedule.step(),
                            ", after trial runs"));
      }

      bool
      stays_at_rest() const
      {
        const auto &f = dynamics.equation.nonlinearity;
        return dynamics.terms.loads.empty() && (!f || f->value(0) == 0) &&
               state.linfty_norm() == 0;
      }

      /// Solvers learn from step to step, and a checkpoint does not hold that. So they
      /// start afresh after so many steps, and the run stops only there. That is about a
      /// second's work.
      std::uint64_t
      steps_between_stops() const
      {
        return plan->method.is_explicit() ?
                 1 :
                 std::clamp<std::uint64_t>(300000 / space.n_global_unknowns, 1, 64);
      }

      void
      march(Recorder &recorder, const Console &console)
      {
        const Schedule                &schedule = progress.schedule;
        const std::unique_ptr<Stepper> stepper =
          make_stepper(plan->method, dynamics, schedule.step(), settings.tolerance);
        BlowUpWatch watch(
          dynamics, schedule.step(), plan->stable_radius, state.block(field::u));
        Progress display(console, progress.step, schedule.last, space.n_global_unknowns);

        const std::uint64_t period = steps_between_stops();
        recorder.watch_peaks(plan->peak_stride(schedule), state);
        while (progress.step < schedule.last)
          {
            if (progress.step % period == 0)
              stepper->forget();
            // A few steps are too few to interpolate between.
            if (progress.step % period == 0 && period >= 8)
              recorder.forget();

            stepper->advance(now(), state);
            ++progress.step;
            watch.check(now(), state.block(field::u));
            if (!recorder.record(state, stepper->acceleration()))
              watch.fail_not_finite(now());
            observe(stepper->acceleration());
            display.show(progress.step, now());
            if (progress.step == schedule.last || progress.step % period == 0)
              recorder.keep([this]() -> const State & { return state; });
          }
      }

      /// The @p known_acceleration may be null.
      void
      observe(const Field *known_acceleration)
      {
        if (is_observed())
          observe_step(snapshot_of(structure, now(), state),
                       known_acceleration != nullptr ?
                         *known_acceleration :
                         dynamics.acceleration(now(), state),
                       [this] { return reactions().all(now(), state, false); });
      }

      const Reactions &
      reactions()
      {
        return known_reactions ? *known_reactions : known_reactions.emplace(structure);
      }

      void
      report(const Recorder &recorder, Result &result)
      {
        const double   end      = progress.schedule.end;
        const Snapshot snapshot = snapshot_of(structure, end, state);
        report_steps(result);
        result.method       = settings.method;
        result.errors       = errors_of(end, snapshot);
        result.final_energy = dynamics.energy(state, end).total();

        const Field acceleration = dynamics.acceleration(end, state);
        reactions().report(
          reactions().all(end, state, false), end, &acceleration, result, warnings);
        // The midpoint rule and its kin damp no mode, however fast.
        const bool keeps_round_off =
          !plan->method.is_explicit() &&
          std::abs(plan->method.amplification({0, 1e6})) > 0.99;
        warn_about_round_off(reactions(),
                             end,
                             state.block(field::u),
                             keeps_round_off ? progress.schedule.last : 1,
                             result,
                             warnings);

        // The stepper's own acceleration has less of the stiff modes' errors.
        const bool is_sampled = recorder.acceleration && settings.n_samples > 0;
        postprocessor.report_probes(
          end, snapshot, is_sampled ? &*recorder.acceleration : &acceleration, result);
        state = snapshot.state();
      }

      std::optional<StepPlan>  plan;
      std::optional<Reactions> known_reactions;
      /// The initial state of a resumed run, until its steps are chosen.
      State start;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_transient(const DiscreteProblem &problem, const Analysis::EarlierRun &earlier_run)
  {
    return std::make_unique<Transient>(problem, earlier_run);
  }
} // namespace ledg::internal
